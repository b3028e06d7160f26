"""Where "Save and next" leads: to the next unit, or at the end of a series to a new one.

The new one has the boxes of the form that was saved, and the text of its pinned fields. Both go
through the address as heads: `9019_` is tag and indicators, and codes may follow, as in `260__ac`.
"""

import re
from collections.abc import Collection, Iterator
from urllib.parse import urlencode

from django.urls import reverse

from records.access import Viewer
from records.cataloguing.linking import ANY_LINK_CODES, counted_up, next_sort_form
from records.editor.forms import LINK_TAGS, packed
from records.editor.new_record import OWN_TAGS, with_shelfmark
from records.editor.page import EditorPage, own_or_none
from records.editor.worksheet import with_blanks_of
from records.format import facts
from records.format.description import CONTROL_TAGS, Description, Field, format_number
from records.format.editions import definition
from records.format.facts import HIDING_FIELD
from records.format.protection import unit_of
from records.format.sort_dates import with_years
from records.format.status import DRAFT, with_work_status
from records.hierarchy import hierarchy
from records.models import Record

# Kinds of material and roles, which the next unit most likely shares.
_SHARED = {"245": "h", "351": "c", "700": "e4", "710": "e4", "906": "abcdefghij"}
# The editor works these out for the next record itself, so they cannot be pinned.
UNPINNED_TAGS = frozenset({*CONTROL_TAGS, *OWN_TAGS, *LINK_TAGS, "852", "909"})
# These hold two statements, place and date, which are pinned one by one.
PINNED_BY_SUBFIELD = ("260", "264")
_HEAD = re.compile(r"([0-9]{3})([0-9A-Z_]{2})([a-z0-9]{0,40})")
_MOST_HEADS = 100


def next_unit(viewer: Viewer, record: Record) -> int | None:
    """Return the number of the next unit below the same parent that the viewer may change."""
    parent = facts.parent_number(record.description)
    if parent is None:
        return None
    changeable = viewer.own_records().exclude(institution__in=viewer.trainee_of, work_status="")
    later = iter(hierarchy().children(changeable, parent).values_list("number", flat=True))
    return next(later, None) if record.number in later else None


def next_address(viewer: Viewer, page: EditorPage, saved: int) -> str:
    """Return the address of the editor that opens after `page` was saved as this record."""
    query = {"pinned": " ".join(heads_in(page.pinned))}
    record = own_or_none(viewer, saved)
    if record and (number := next_unit(viewer, record)):
        address = reverse("record-edit", args=[number])
    else:
        address = reverse("record-new")
        query = {"after": format_number(saved), **query, "boxes": _boxes(page)}
    return f"{address}?{urlencode({k: v for k, v in query.items() if v})}".removesuffix("?")


def heads_in(text: str) -> list[str]:
    return list(dict.fromkeys(filter(_HEAD.fullmatch, text.split())))[:_MOST_HEADS]


def _head(field: Field) -> str:
    return field.tag + packed(field.indicators)


def _boxes(page: EditorPage) -> str:
    """Return the heads of a form's rows in order, with the codes of those that have a blank."""
    heads = (
        _head(field) + (codes if not all(map(str.strip, field.all(codes))) else "")
        for field in page.worksheet.fields
        for codes in ["".join(dict(field.subfields))]
    )
    found = heads_in(" ".join(heads))
    return " ".join(found) if any(head[5:] for head in found) else ""


def sibling_after(record: Record, boxes: str = "", pinned: str = "") -> Description:
    """Return the record's fields emptied, with parent and archive kept and numbers counted up."""
    before = record.description
    carried = dict.fromkeys(_carried_over(before, heads_in(pinned)))
    sibling = Description(list(carried), None, before.edition)
    if sibling.control("008"):
        sibling = with_years(sibling, None)
    if shelfmark := facts.active_shelfmark(before):
        parent = facts.parent_link(before)
        bound = parent is not None and parent.field.tag == "773"
        text = shelfmark.text if bound else counted_up(shelfmark.text)
        sibling = with_shelfmark(
            sibling, (shelfmark.country, shelfmark.archive, shelfmark.location, text)
        )
    unit = unit_of(before)
    if unit.own.draft:
        sibling = with_work_status(sibling, DRAFT)
    if unit.own.hiding or unit.waits:
        sibling = sibling.with_added(HIDING_FIELD)
    return _with_boxes(sibling, heads_in(boxes))


def _carried_over(before: Description, pinned: Collection[str]) -> Iterator[Field]:
    parent = facts.parent_link(before)
    for field in before:
        entry = definition(before.edition).of(field)
        if parent and field is parent.field:
            _, numbering, order = ANY_LINK_CODES[field.tag]
            following = {numbering: counted_up, order: next_sort_form}
            yield field.with_subfields(
                (code, following[code](text) if code in following else text)
                for code, text in field.subfields
            )
        elif field.tag in ("FMT", "LDR", "008", "040"):
            yield field
        elif field.tag in UNPINNED_TAGS:
            continue
        elif _head(field) in pinned:
            yield field
        elif entry:
            shared = _SHARED.get(field.tag, "")
            known = (s for s in field.subfields if s[0] in entry.subfields and s[0] not in "01")
            blanks = dict.fromkeys(
                (code, text if code in shared or _head(field) + code in pinned else "")
                for code, text in known
            )
            if blanks:
                yield field.with_subfields(blanks)


def _with_boxes(sibling: Description, heads: list[str]) -> Description:
    """Add the boxes that were left blank, and so were not saved, each in its place."""
    fields = list(sibling)
    at = next((at for at, field in enumerate(fields) if field.tag not in CONTROL_TAGS), len(fields))
    for head in heads:
        box = Field(head[:3], head[3:5].replace("_", " "))
        entry = definition(sibling.edition).of(box)
        known = entry.subfields if entry else {}
        box = box.with_subfields((c, "") for c in head[5:] if c in known and c not in "01")
        same = next((at for at, field in enumerate(fields) if _head(field) == head[:5]), None)
        if same is not None:
            fields[same], at = with_blanks_of(box, fields[same]), same + 1
        elif box.subfields:
            fields.insert(at, box)
            at += 1
    return sibling.with_fields(fields)
