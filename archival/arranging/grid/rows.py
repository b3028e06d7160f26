"""Turning the cells of a grid row into a record's fields, and tracing findings back to cells."""

from collections import Counter
from collections.abc import Iterator, Sequence

from archival.arranging.grid.columns import GridColumn
from records.editor.worksheet import Worksheet, tidy
from records.format import facts
from records.format.description import Description, Field
from records.format.editions import definition
from records.format.findings import Finding
from records.format.mends import mends
from records.format.rules.dating import NO_SORT_DATE
from records.format.vocabulary import Vocabularies

_FOLLOW_THE_DATE = ("008", "046", "593")


def description_from_cells(
    start: Description, cells: Sequence[tuple[GridColumn, str]], vocabularies: Vocabularies
) -> Description:
    """Return `start` with the cells filled in. A repeated column fills a further field."""
    fields = list(start)
    met: Counter[GridColumn] = Counter()
    for column, text in cells:
        places = [at for at, field in enumerate(fields) if _takes(start, field, column)]
        if met[column] >= len(places):
            blank = Field(column.tag, column.indicators, ((column.code, ""),))
            fields = list(start.with_fields(fields).with_added(blank))
            places = [at for at, field in enumerate(fields) if _takes(start, field, column)]
        at = places[met[column]]
        met[column] += 1
        if text.strip():
            fields[at] = fields[at].with_subfield(column.code, text)
    wanted = (field for field in fields if not _is_unused(start, field))
    cleaned = start.with_fields(Worksheet.of(wanted).cleaned().fields)
    return dated(cleaned, vocabularies)


def cell_of(
    finding: Finding, description: Description, cells: Sequence[tuple[GridColumn, str]]
) -> int | None:
    """Return the index of the cell that a finding is about, or None."""
    field = None if finding.position is None else description.fields[finding.position]
    texts = {text for _, text in field.subfields} if field else set()

    def candidates() -> Iterator[tuple[bool, bool, int]]:
        for at, (column, text) in enumerate(cells):
            if column.tag == finding.tag and (finding.subfield == column.code or not field):
                yield tidy(text) not in texts, finding.subfield != column.code, at
            elif column.tag == finding.tag and tidy(text) in texts and not finding.subfield:
                yield False, True, at
            elif finding.tag in _FOLLOW_THE_DATE and _is_date(column) and text.strip():
                yield True, True, at

    # False sorts first: prefer a cell with the field's text, then one for the finding's subfield.
    _, _, best = min(candidates(), default=(True, True, None))
    return best


def _is_date(column: GridColumn) -> bool:
    return column.tag in ("260", "264") and column.code == "c"


def _takes(start: Description, field: Field, column: GridColumn) -> bool:
    if field.tag != column.tag:
        return False
    if field.tag in ("490", "773"):
        return True
    entry = definition(start.edition).of(field)
    only_one = entry is not None and entry.key == entry.tag and not entry.repeatable
    return only_one or field.indicators == column.indicators


def _is_unused(start: Description, field: Field) -> bool:
    """Return whether the field is a template's heading that has a role, but was given no name."""
    entry = definition(start.edition).of(field)
    return bool(entry and entry.heading) and field in start.fields and not field.get("a")


def dated(description: Description, vocabularies: Vocabularies) -> Description:
    """Return the record with the sort date and the years of 008 that its date calls for."""
    if not (facts.date_wording(description) or facts.sort_dates(description)):
        return description
    fixed = description.first("008")
    for mend in mends(description, vocabularies):
        in_008 = mend.position is not None and description.fields[mend.position] is fixed
        if mend.rule == NO_SORT_DATE.name or (in_008 and not mend.rule):
            return mend.description
    return description
