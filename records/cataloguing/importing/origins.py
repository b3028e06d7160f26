"""Identifies imported records that bring none of our system numbers.

Such a record gets an origin, by which a second import of the file finds it again, and names, by
which other records link to it.
"""

import hashlib
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from records.files.formats import Reading
from records.files.reading import Entry
from records.format import facts
from records.format.conventions import MARC21
from records.format.description import Description, Field, encode_fields, format_number
from records.format.public import LINKING_TAGS
from records.models.institution import name_key

BY_CONTENT = "content:"
_NO_AGENCY = "(local)"
_ALEPH = "(Aleph)"
# These prefixes name no system, so two files may use one number for different things.
_VAGUE = (_NO_AGENCY, _ALEPH, "(MAB)")


class ImportIdentity(NamedTuple):
    """The origin and the names of one incoming record.

    `origin` stays with the stored record. `names` are what a $w may call it, in its `file`.

    Two archives may have lists that begin alike, so the `archive` that the user names is part of
    the origin.
    """

    origin: str
    names: tuple[str, ...]
    file: int


def name_in(text: str) -> str:
    """Return the name in a $w or 035 $a, as `(DE-101)123`. It is empty if there is no prefix."""
    return "".join(text.split()) if text.lstrip().startswith("(") else ""


def is_universal(name: str) -> bool:
    """Return whether the name's prefix names a system, so that it means the same in any file."""
    return not name.startswith(_VAGUE)


def names_of(description: Description) -> tuple[str, ...]:
    names = (name_in(field.get("a")) for field in description.all("035"))
    return tuple(dict.fromkeys(filter(None, names)))


class OriginAssigner:
    """Gives an `ImportIdentity` to each record of one file. They must come in the file's order."""

    def __init__(self, reading: Reading, archive: str) -> None:
        self.reading = reading
        self._archive = name_key(archive)
        self._file = hash(reading.path)
        self._alike: Counter[str] = Counter()
        self._contents: dict[str, int] = {}

    def from_elsewhere(self, description: Description) -> tuple[Description, ImportIdentity]:
        """Return another catalogue's MARC 21 record ready for import, and its identity.

        Its own number moves to 035, and each $w gets a prefix.
        """
        agency = description.control("003").strip()
        prefix = f"({agency})" if agency else _NO_AGENCY
        own = description.control("001").strip()
        numbers = [own if own.startswith("(") else prefix + own] if own else []
        if description.number and own != (digits := format_number(description.number)):
            numbers.append(_ALEPH + digits)
        # In Aleph a bare $w is a system number; in other files it is a 001.
        bare = numbers[-1].partition(")")[0] + ")" if description.number else prefix
        aleph = description.number is not None
        description = Description([_prefixed(f, bare, aleph) for f in description], None, MARC21)
        for number in numbers:
            if name_in(number) not in names_of(description):
                description = description.with_added(Field("035", "  ", (("a", number),)))
        origin = self._by_number(name_in(numbers[0]), description) if numbers else ""
        origin = origin or self._by_content(description.fields)
        return description, ImportIdentity(origin, names_of(description), self._file)

    def provisional(self, entry: Entry) -> ImportIdentity:
        """Return the identity of a HAN record that may link by numbers of the file's own."""
        name = name_in(entry.identifier)
        origin = ""
        if entry.description.number is None:
            origin = _short(name) or self._by_content(entry.description.fields)
        if origin and name and self._archive:
            origin += f"@{_digest(self._archive)}"
        return ImportIdentity(origin, (name,) if name else (), self._file)

    def _by_number(self, name: str, description: Description) -> str:
        """Return an origin made of this number, or nothing if another record had it before."""
        if not is_universal(name):
            name += ":" + _digest(facts.title(description))
        content = hash(description.fields)
        is_same = self._contents.setdefault(name, content) == content
        return _short(name) if is_same else ""

    def _by_content(self, fields: Iterable[Field]) -> str:
        # Readers that make an 008 start it with today's date.
        undated = [Field.control("008", f.value[6:]) if f.tag == "008" else f for f in fields]
        digest = _digest(encode_fields(undated))
        self._alike[digest] += 1
        return f"{BY_CONTENT}{digest}:{self._alike[digest]}"


def _prefixed(field: Field, prefix: str, padded: bool) -> Field:
    """Prefix each bare number in $w, which would lead to whichever of our records has it."""
    if field.tag not in LINKING_TAGS or not field.all("w"):
        return field
    subfields = []
    for code, text in field.subfields:
        number = text.strip()
        if code == "w" and number and not number.startswith("("):
            subfields.append((code, prefix + (number.zfill(9) if padded else number)))
        else:
            subfields.append((code, text))
    return field.with_subfields(subfields)


def _short(name: str) -> str:
    """Return the name, or its digest if it is too long for the database to index."""
    return name if len(name) < 200 else _digest(name)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="surrogatepass")).hexdigest()[:32]
