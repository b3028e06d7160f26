"""The MARC 21 export as the tests call it."""

from datetime import datetime

from records.crosswalks.marc21 import ExportContext, to_marc21
from records.files.formats import read_file
from records.files.reading import Entry
from records.files.tagged import format_field
from records.format.public import public_view
from tests.samples import vocabularies

ISIL = "CH-000001-5"


def exported(description, reports=None, **given):
    """The record as this audience gets it. What is reported is added to `reports`."""
    usual = {
        "vocabularies": vocabularies(),
        "isil": ISIL,
        "changed_at": datetime(2026, 3, 4, 5, 6, 7),
    }
    context = ExportContext(**usual | given)
    told = [] if reports is None else reports
    shown = description if context.staff else public_view(description)
    return to_marc21(shown, context, lambda number, message: told.append(str(message)))


def lines(record, *tags):
    return [format_field(field) for field in record if field.tag in tags or not tags]


def records_in(path):
    with read_file(path) as reading:
        yield from (item.description for item in reading if isinstance(item, Entry))
