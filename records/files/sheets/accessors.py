"""Reads and writes a column's values in a record's subfields, leaving all else as it is."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple, Protocol

from records.files.sheets.cells import tidy
from records.files.units import name_and_dates
from records.format import facts
from records.format.conventions import conventions
from records.format.definition import FieldDefinition
from records.format.description import Description, Edition, Field
from records.format.editions import definition
from records.format.public import hidden_codes
from records.format.relators import RELATOR_TERMS

_AUTHORITY_CODES = "01"


class ColumnAccessor(Protocol):
    """The interface for getting one column's values from a record, and for setting them."""

    def read(self, description: Description) -> list[str]: ...

    def write(self, description: Description, values: Sequence[str]) -> Description: ...


class SubfieldAddress(NamedTuple):
    """A tag and a subfield code. Without `indicators`, it means any field of the usual kind."""

    tag: str
    code: str
    indicators: str = ""


class Subfields:
    """The accessor for one subfield: all its occurrences if they `repeat`, or else the first.

    A value that `shares` goes into a field with other columns' values, as 852 $d does.
    """

    def __init__(
        self, old: str, new: str = "", marc: str = "", *, repeat: bool = False, shares: bool = True
    ) -> None:
        """Take the addresses in 2012, 2017 and MARC 21, written as `852 d` or `520 X_ a`."""
        written: dict[Edition, str] = {
            "2012": old,
            "2017": new or old,
            "marc21": marc or new or old,
        }
        self._addresses = {edition: _address(text) for edition, text in written.items()}
        self.repeat, self.shares = repeat, shares

    def read(self, description: Description) -> list[str]:
        address = self._addresses[description.edition]
        values = [
            self.text(field, at)
            for field in description.all(address.tag)
            if _holds(description.edition, address, field.indicators)
            for at, (code, text) in enumerate(field.subfields)
            if code == address.code and text.strip()
        ]
        return values if self.repeat else values[:1]

    def text(self, field: Field, at: int) -> str:
        return tidy(field.subfields[at][1])

    def with_text(self, field: Field, at: int, text: str) -> Field:
        subfields = list(field.subfields)
        subfields[at] = subfields[at][0], text
        return field.with_subfields(subfields)

    def write(self, description: Description, values: Sequence[str]) -> Description:
        """Set the values. Those already there stay; new ones take the places of those gone."""
        edition = description.edition
        address = self._addresses[edition]
        fields, new = list(description.fields), list(values)
        found = [
            (index, at)
            for index, field in enumerate(fields)
            if field.tag == address.tag and _holds(edition, address, field.indicators)
            for at, (code, text) in enumerate(field.subfields)
            if code == address.code and text.strip()
        ]
        gone = []
        for index, at in found if self.repeat else found[:1]:
            if (text := self.text(fields[index], at)) in new:
                new.remove(text)
            else:
                gone.append((index, at))
        successors = self._successors([self.text(fields[i], at) for i, at in gone], new)
        for (index, at), text in reversed(list(zip(gone, successors, strict=True))):
            fields[index] = self._changed(edition, fields[index], at, text)
        if gone:
            emptied = {index for index, _ in gone if not fields[index].subfields}
            description = description.with_fields(
                field for index, field in enumerate(fields) if index not in emptied
            )
        for text in new:
            description = self._added(description, address, text)
        return description

    def _successors(self, old: Sequence[str], new: list[str]) -> list[str]:
        """Return for each old value the most similar new one, and remove that from `new`."""
        successors = [""] * len(old)
        pairs = sorted(
            (-_likeness(before, after), at, after)
            for at, before in enumerate(old[:50])
            for after in new[:50]
        )
        for _, at, after in pairs:
            if not successors[at] and after in new:
                successors[at] = after
                new.remove(after)
        return successors

    def _changed(self, edition: Edition, field: Field, at: int, text: str) -> Field:
        entry = definition(edition).of(field)
        if not (entry and entry.heading and field.subfields[at][0] == "a"):
            others = field.subfields[:at] + field.subfields[at + 1 :]
            return self.with_text(field, at, text) if text else field.with_subfields(others)
        # The rest of a heading is about its name. So is the number of its authority record.
        if _likeness(self.text(field, at), text) < 0.6:
            bare = field.with_subfields([("a", "")] if text else [])
            return self.with_text(bare, 0, text) if text else bare
        field = self.with_text(field, at, text)
        return field.with_subfields(s for s in field.subfields if s[0] not in _AUTHORITY_CODES)

    def _added(self, description: Description, address: SubfieldAddress, text: str) -> Description:
        edition = description.edition
        entry, indicators = _entry(edition, address)
        order = list(entry.subfields) if entry else []
        later = order[order.index(address.code) + 1 :] if address.code in order else []
        is_single = entry is not None and not entry.repeatable
        for index, field in enumerate(description.fields if self.shares or is_single else ()):
            if field.tag != address.tag or not _holds(edition, address, field.indicators):
                continue
            if is_single or not field.get(address.code):
                subfields = [s for s in field.subfields if s[0] != address.code or s[1].strip()]
                at = next((i for i, s in enumerate(subfields) if s[0] in later), len(subfields))
                subfields.insert(at, (address.code, ""))
                fields = list(description.fields)
                fields[index] = self.with_text(field.with_subfields(subfields), at, text)
                return description.with_fields(fields)
        field = Field(address.tag, indicators, ((address.code, ""),))
        return description.with_added(self.with_text(field, 0, text))


class Persons(Subfields):
    """The accessor for a name with its dates, shown as `Muster, Anna (1889-1974)`."""

    def text(self, field: Field, at: int) -> str:
        name, dates = super().text(field, at), tidy(field.get("d"))
        return f"{name} ({dates})" if dates else name

    def with_text(self, field: Field, at: int, text: str) -> Field:
        known = tidy(field.get("d"))
        if known and text.endswith(f" ({known})"):
            return super().with_text(field, at, text.removesuffix(f" ({known})"))
        name, dates = name_and_dates(text)
        field = super().with_text(field, at, name)
        if dates:
            return field.with_subfield("d", dates)
        return field.with_subfields(each for each in field.subfields if each[0] != "d")


class PersonsInRole:
    """The accessor for names in a role such as `rcp`: in 901, or in later editions 700 with $4."""

    def __init__(self, relator: str) -> None:
        self._relator = relator
        indicator = next(key for key, code in facts.ROLE_RELATORS["901"].items() if code == relator)
        self._special = Persons(f"901 {indicator}_ a", repeat=True, shares=False)
        self._added = Persons("700 a", repeat=True, shares=False)

    def read(self, description: Description) -> list[str]:
        if conventions(description.edition).has_role_fields:
            return self._special.read(description)
        return self._added.read(description.with_fields(filter(self._is_own, description)))

    def write(self, description: Description, values: Sequence[str]) -> Description:
        if conventions(description.edition).has_role_fields:
            return self._special.write(description, values)
        own = self._added.write(description.with_fields(filter(self._is_own, description)), values)
        description = description.with_fields(f for f in description if not self._is_own(f))
        role = ("e", RELATOR_TERMS[self._relator]), ("4", self._relator)
        for field in own:
            named = field if self._is_own(field) else field.with_subfields(field.subfields + role)
            description = description.with_added(named)
        return description

    def _is_own(self, field: Field) -> bool:
        return field.tag == "700" and self._relator in facts.relators(field)


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one[:200], other[:200], autojunk=False).ratio()


def _address(text: str) -> SubfieldAddress:
    tag, *indicators, code = text.split()
    return SubfieldAddress(tag, code, "".join(indicators).replace("_", " "))


@lru_cache(maxsize=1024)
def _entry(edition: Edition, address: SubfieldAddress) -> tuple[FieldDefinition | None, str]:
    """Return the field's definition, and the indicators of a new one."""
    entry = definition(edition).of(Field(address.tag, address.indicators or "  "))
    if address.indicators or entry is None:
        return entry, address.indicators or "  "
    usual = (" " if " " in each else next(iter(each), " ") for each in (entry.ind1, entry.ind2))
    return entry, "".join(usual)


@lru_cache(maxsize=4096)
def _holds(edition: Edition, address: SubfieldAddress, indicators: str) -> bool:
    """Return whether a field with these indicators is the column's: of its kind, and as public."""
    if address.indicators:
        return indicators == address.indicators
    entry, usual = _entry(edition, address)
    own, theirs = (Field(address.tag, each, ((address.code, ""),)) for each in (usual, indicators))
    return (
        definition(edition).of(theirs) is entry
        and hidden_codes(edition, own) == hidden_codes(edition, theirs)
        and not (address.tag == "852" and indicators[0] in "AE")
    )
