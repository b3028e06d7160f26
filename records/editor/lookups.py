"""The editor's look-up list (F3): finding headings, authorities and parents, and applying one.

`options_for` fills the list. The `with_…` functions return a field with the chosen option in it.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import msgspec
from django.utils.translation import gettext, ngettext

from records.access import Viewer
from records.authorities import lookup as authorities
from records.authorities.names import GND_PREFIX, NAME_CODES, fitted, identifier_in
from records.authorities.operations import with_identifiers
from records.cataloguing.linking import LINK_CODES, link_to
from records.cataloguing.refusals import Refused
from records.editor.forms import lookup_of, own_index, title_codes
from records.editor.unit_picker import unit_options
from records.editor.worksheet import with_blanks_of
from records.format.definition import FieldDefinition
from records.format.description import Edition, Field, Subfield, parse_number
from records.models import Record
from records.search import browsing

Option = dict[str, Any]

_LISTED = 20
# The subfields that a heading consists of. The others, such as a role, belong to the record.
_HEADING_CODES = {
    "person": "abcdq01",
    "body": "ab01",
    "meeting": "acdenq01",
    "place": "ad01",
    "subject": "avxyz01",
    "title": "agkmnoprs01",
}


def options_for(
    viewer: Viewer, entry: FieldDefinition, code: str, text: str, number: int | None
) -> list[Option]:
    """Return the options that match `text`. The script posts an option's `action` to `redraw`."""
    kind = "title" if code and code in title_codes(entry) else lookup_of(entry)[0]
    if kind == "parent":
        units = unit_options(viewer, text, outside=number)  # else the link would close a cycle
        return [{**unit, "action": {"parent": unit["number"]}} for unit in units]
    if kind == "index":
        return list(_index_entries(viewer, own_index(entry), text))
    return list(_headings(viewer, entry, kind, code, text)) if kind else []


def _index_entries(viewer: Viewer, index: str, text: str) -> Iterator[Option]:
    """Yield the lines of a browse index that start with `text`."""
    start = browsing.start_key(text)
    for line in browsing.lines_from(viewer, index, start, _LISTED):
        if line.key.startswith(start):
            action = {"title": line.text, "code": "a"}
            yield {"name": line.shown_text, "note": _count(line.records), "action": action}


def _count(records: int) -> str:
    return ngettext("%(number)s record", "%(number)s records", records) % {"number": records}


def _headings(
    viewer: Viewer, entry: FieldDefinition, kind: str, code: str, text: str
) -> Iterator[Option]:
    """Yield the headings in use, then the other authorities, then the offer to add one."""
    takes_authority = kind == entry.heading and kind in NAME_CODES and "0" in entry.subfields
    suggested = authorities.suggest(kind, text, _LISTED) if takes_authority else []
    unused = {each.subfields[-1][1]: each.text for each in suggested}
    for found in browsing.suggest(viewer, kind, text, _LISTED):
        count = _count(found.count)
        links = set(map(identifier_in, found.subfields)) - {""}
        same = [own for own, name in unused.items() if name == found.text and links <= {own}]
        if len(same) == 1:
            yield _authority(same[0], unused.pop(same[0]), count)
        elif kind == entry.heading:
            action = {"heading": msgspec.json.encode(found.subfields).decode()}
            yield {"name": found.text, "note": count, "action": action}
        else:
            _, title = found.subfields[0]
            action = {"title": title, "code": code}
            yield {"name": found.text, "note": count, "action": action}
    yield from (_authority(identifier, name) for identifier, name in unused.items())
    if takes_authority and text:
        yield {
            "name": gettext("Add “%(name)s” to the authority file") % {"name": text},
            "note": gettext("all cataloguers will see it"),
            "action": {"new_authority": text},
            "deliberate": True,
        }


def _authority(identifier: str, name: str, count: str = "") -> Option:
    is_gnd = identifier.startswith(GND_PREFIX)
    source = f"GND {identifier.removeprefix(GND_PREFIX)}" if is_gnd else gettext("Authority file")
    note = " · ".join(filter(None, (source, count)))
    return {"name": name, "note": note, "action": {"authority": identifier}}


def with_authority(
    entry: FieldDefinition, field: Field, identifier: str, edition: Edition
) -> Field:
    """Return the field with an authority's name, and its identifier in $0."""
    authority = with_identifiers([identifier]).filter(kind=entry.heading).first()
    if authority is None:
        raise Refused(gettext("That authority no longer exists."))
    subfields = (*fitted(authority.name, entry), ("0", authority.identifier))
    return with_blanks_of(field, authorities.linked(field, subfields, edition))


def with_new_authority(
    viewer: Viewer, entry: FieldDefinition, field: Field, name: str, edition: Edition
) -> Field:
    """Add `name` to the authority file, and return the field linked to the new authority.

    `name` is the text of the list's search box, which starts out as the field's own text.
    """
    code = lookup_of(entry)[1]
    if field.get(code) not in ("", name):  # the dates and the number are somebody else's
        field = with_heading(entry, field, [(code, name)])
    return authorities.create_from_field(viewer, field.with_subfield(code, name), edition)


def with_heading(entry: FieldDefinition, field: Field, heading: Sequence[Subfield]) -> Field:
    """Return the field with this heading in place of its own. Title, role and part stay."""
    own = _HEADING_CODES.get(entry.heading, "")
    renamed = (
        {"a": lookup_of(entry)[1], "d": lookup_of(entry)[1]} if entry.heading == "place" else {}
    )
    given = [(renamed.get(code, code), text) for code, text in heading]
    given = [(code, text) for code, text in given if code in entry.subfields and code in own]
    rest = [(code, text) for code, text in field.subfields if code not in own]
    names, links = ([s for s in given if s[0].isdigit() == digit] for digit in (False, True))
    return with_blanks_of(field, field.with_subfields((*names, *rest, *links)))


def with_parent(viewer: Viewer, field: Field, parent: Record) -> Field:
    """Return a 490 or 773 linked to `parent`. Numbering typed for another parent is replaced."""
    link = link_to(viewer, parent, field.tag)
    name, numbering, order = LINK_CODES[field.tag]
    same = not field.get("w") or parse_number(field.get("w")) == parent.number
    for code in (name, numbering, order, "w"):
        stays = same and code in (numbering, order) and field.get(code)
        if not stays and (link.get(code) or field.all(code)):
            field = field.with_subfield(code, link.get(code))
    return field
