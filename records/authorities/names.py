"""An authority's name and identifier, and how they stand in the heading fields of a record."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache

from records.format.definition import FieldDefinition
from records.format.description import Description, Edition, Field, Subfield
from records.format.editions import definition
from records.format.facts import gnd_number
from records.format.sorting import without_marks

Name = tuple[Subfield, ...]

# The subfields of a name, as in a MARC 21 authority record.
NAME_CODES = {
    "person": "abcdq", "body": "abgn", "meeting": "aendcg", "place": "agxz", "subject": "agxz",
}  # fmt: skip
GND_PREFIX = "(DE-588)"
LOCAL_PREFIX = "(HAN-AUT)"
IDENTIFIER_LENGTH = 40

_SUBDIVISIONS = "xz"
_ARTICLE = re.compile("^\x98([^\x9c]*)\x9c")
_PLACE_OF_ORIGIN = "752"  # has the place in $d


def name_in(field: Field, kind: str) -> Name:
    """The name in a heading field, without role, title, part and identifier."""
    subfields = field.subfields[: _title_start(field)]
    if field.tag == _PLACE_OF_ORIGIN:
        subfields = tuple(("a" if code == "d" else code, text) for code, text in subfields)
    tidied = ((code, _tidied(text)) for code, text in subfields if code in set(NAME_CODES[kind]))
    return tuple(subfield for subfield in tidied if subfield[1])


def _tidied(text: str) -> str:
    text = _ARTICLE.sub(r"<<\1>>", unicodedata.normalize("NFC", text))
    text = text.replace("\x98", "").replace("\x9c", "").replace("\0", "␀")
    return " ".join(text.split()).rstrip(" ,")


def _title_start(field: Field) -> int:
    """From $t on, $g and $n describe the work."""
    codes = [code for code, _ in field.subfields]
    return codes.index("t") if "t" in codes else len(codes)


def name_text(kind: str, name: Name) -> str:
    """As the browse lists have it."""
    if kind == "person":
        return ", ".join(text for _, text in name)
    return ". ".join(text for _, text in _folded(name, "abe"))


def _folded(name: Iterable[Subfield], allowed: Collection[str]) -> list[Subfield]:
    """A part for which a field has no subfield joins the part before it, so that none is lost."""
    parts: list[Subfield] = []
    in_brackets = False
    for code, text in name:
        if code in allowed or not parts:
            parts.append((code, text))
            in_brackets = False
            continue
        last_code, last = parts.pop()
        if code in _SUBDIVISIONS:
            last = f"{last} / {text}"
        else:
            last = f"{last[:-1]} : {text})" if in_brackets else f"{last} ({text})"
        in_brackets = code not in _SUBDIVISIONS
        parts.append((last_code, last))
    return parts


def fitted(name: Name, entry: FieldDefinition) -> Name:
    """The name in the subfields that this field has."""
    if entry.tag == _PLACE_OF_ORIGIN and "a" not in entry.subfields:
        name = tuple(("d" if code == "a" else code, text) for code, text in name)
    parts: list[Subfield] = []
    for code, text in _folded(name, entry.subfields):
        known = entry.subfields.get(code)
        text = text if known and known.nonfiling else without_marks(text)
        earlier = next((at for at, part in enumerate(parts) if part[0] == code), None)
        if earlier is not None and known and not known.repeatable:
            parts[earlier] = code, f"{parts[earlier][1]}, {text}"
        else:
            parts.append((code, text))
    return tuple(parts)


def with_name(field: Field, entry: FieldDefinition, kind: str, name: Name) -> Field:
    """The field under another name. All else stays, a cataloguer's subdivisions included."""
    new = fitted(name, entry)
    codes = set("d" if field.tag == _PLACE_OF_ORIGIN else NAME_CODES[kind]) - set(_SUBDIVISIONS)
    head, title = field.subfields[: _title_start(field)], field.subfields[_title_start(field) :]
    at = next((at for at, (code, _) in enumerate(head) if code in codes), 0)
    rest = [each for each in head[at:] if each[0] not in codes and each not in new]
    return field.with_subfields((*head[:at], *new, *rest, *title))


def identifier_in(subfield: Subfield) -> str:
    """In one spelling, whether the subfield has the GND's number or its URI."""
    code, text = subfield
    if code not in ("0", "1"):
        return ""
    if number := gnd_number(Field("", subfields=(subfield,))):
        text = GND_PREFIX + number
    elif not text.lstrip().startswith(LOCAL_PREFIX):
        return ""
    return text.strip()[:IDENTIFIER_LENGTH]


@cache
def heading_tags(edition: Edition) -> frozenset[str]:
    return frozenset(e.tag for e in definition(edition).fields.values() if e.heading in NAME_CODES)


def identifiers(description: Description) -> list[str]:
    """Those of the authorities that a record is linked to."""
    tags = heading_tags(description.edition).intersection(description.by_tag)
    subfields = (each for tag in tags for field in description.all(tag) for each in field.subfields)
    return sorted({identifier_in(each) for each in subfields if each[0] in "01"} - {""})


def following(kind: str, name: Name, known: Sequence[str], description: Description) -> Description:
    """Every heading with one of the `known` identifiers gets the name, and the first of them.

    Of headings that become alike in this way, one is kept.
    """
    entries = definition(description.edition)
    fields = []
    was_changed: dict[Field, bool] = {}
    for field in description:
        entry = entries.of(field)
        # A state or a town may be entered as a body.
        suits = entry and (entry.heading == kind or (entry.heading, kind) == ("body", "place"))
        if not (entry and suits and any(identifier_in(each) in known for each in field.subfields)):
            fields.append(field)
            continue
        new = with_name(field, entry, kind, name)
        new = new.with_subfields(_with_identifier(new.subfields, known))
        likeness = new.with_subfields(s for s in new.subfields if identifier_in(s) not in known)
        if likeness not in was_changed or not (was_changed[likeness] or new != field):
            fields.append(new)
        was_changed[likeness] = was_changed.get(likeness, False) or new != field
    return description.with_fields(fields)


def _with_identifier(subfields: Name, known: Sequence[str]) -> Iterator[Subfield]:
    has_current = any(identifier_in(each) == known[0] for each in subfields)
    for subfield in subfields:
        if identifier_in(subfield) not in known[1:]:
            yield subfield
        elif not has_current:
            has_current = True
            yield "0" if known[0].startswith(LOCAL_PREFIX) else subfield[0], known[0]
