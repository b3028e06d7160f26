"""Reading and writing an authority's name and identifier in the heading fields of a record."""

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
# MARC 21 puts these control characters around an article that sorting skips; HAN has <<…>>.
_ARTICLE = re.compile("^\x98([^\x9c]*)\x9c")
_PLACE_OF_ORIGIN = "752"  # this field has the place in $d, not in $a


def name_in(field: Field, kind: str) -> Name:
    """Return the name in a heading field, without role, title, part and identifier."""
    subfields = field.subfields[: _title_start(field)]
    if field.tag == _PLACE_OF_ORIGIN:
        subfields = tuple(("a" if code == "d" else code, text) for code, text in subfields)
    tidied = ((code, _tidied(text)) for code, text in subfields if code in set(NAME_CODES[kind]))
    return tuple((code, text) for code, text in tidied if text)


def starts_with_a(name: Name) -> bool:
    """Return whether the name starts with $a, as that of every authority must."""
    return [code for code, _ in name[:1]] == ["a"]


def _tidied(text: str) -> str:
    text = _ARTICLE.sub(r"<<\1>>", unicodedata.normalize("NFC", text))
    text = text.replace("\x98", "").replace("\x9c", "").replace("\0", "␀")
    return " ".join(text.split()).rstrip(" ,")


def _title_start(field: Field) -> int:
    """Return the position of $t. From there on, $g and $n describe the work, not the name."""
    codes = [code for code, _ in field.subfields]
    return codes.index("t") if "t" in codes else len(codes)


def name_text(kind: str, name: Name) -> str:
    """Return a name as one line of text, as the browse indexes show it."""
    if kind == "person":
        return ", ".join(text for _, text in name)
    return ". ".join(text for _, text in _folded(name, "abe"))


def _folded(name: Iterable[Subfield], allowed: Collection[str]) -> list[Subfield]:
    """Return the name with only the `allowed` codes.

    A part with another code joins the part before it, so that none is lost.
    """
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
    """Return the name rearranged into the subfields that the field `entry` defines."""
    if entry.tag == _PLACE_OF_ORIGIN and "a" not in entry.subfields:
        name = tuple(("d" if code == "a" else code, text) for code, text in name)
    parts: list[Subfield] = []
    for code, text in _folded(name, entry.subfields):
        known = entry.subfields.get(code)
        text = text if known and known.nonfiling else without_marks(text)
        earlier = next((at for at, (other, _) in enumerate(parts) if other == code), None)
        if earlier is not None and known and not known.repeatable:
            _, earlier_text = parts[earlier]
            parts[earlier] = code, f"{earlier_text}, {text}"
        else:
            parts.append((code, text))
    return tuple(parts)


def with_name(field: Field, entry: FieldDefinition, kind: str, name: Name) -> Field:
    """Return the field with another name. All else stays, even a cataloguer's subdivisions."""
    new = fitted(name, entry)
    codes = set("d" if field.tag == _PLACE_OF_ORIGIN else NAME_CODES[kind]) - set(_SUBDIVISIONS)
    head, title = field.subfields[: _title_start(field)], field.subfields[_title_start(field) :]
    at = next((at for at, (code, _) in enumerate(head) if code in codes), 0)
    rest = [
        (code, text) for code, text in head[at:] if code not in codes and (code, text) not in new
    ]
    return field.with_subfields((*head[:at], *new, *rest, *title))


def identifier_in(subfield: Subfield) -> str:
    """Return the authority's identifier in a $0 or $1, or an empty string.

    A GND number is returned as `(DE-588)…`, whether the subfield has it so or as a URI.
    """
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
    """Return the identifiers of the authorities that a record is linked to."""
    tags = heading_tags(description.edition).intersection(description.by_tag)
    subfields = (each for tag in tags for field in description.all(tag) for each in field.subfields)
    return sorted({identifier_in((code, text)) for code, text in subfields if code in "01"} - {""})


def with_headings_updated(
    kind: str, name: Name, known: Sequence[str], description: Description
) -> Description:
    """Return the record with one authority's headings brought up to date.

    `known` are the authority's identifiers, the present one first. Every heading with one of them
    gets `name` and the present identifier. Of headings that become alike in this way, one is kept.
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
    """Yield the subfields, with the current identifier once in place of the former ones."""
    current, *former = known
    has_current = any(identifier_in(each) == current for each in subfields)
    for code, text in subfields:
        if identifier_in((code, text)) not in former:
            yield code, text
        elif not has_current:
            has_current = True
            yield "0" if current.startswith(LOCAL_PREFIX) else code, current
