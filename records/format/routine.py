"""What the system writes into a record each time it is saved.

That is the vocabulary's spelling of terms, the system's positions in leader and 008, the sort date
of a corrected wording, a CAT field that logs the change, and the codes in 006, 007 and 008 that the
terms in 906 and 907 stand for. The last is the format's "906/907 routine". See "What saving writes"
in docs/rules.md.
"""

import re
from collections.abc import Mapping
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from records.format.description import Description, Field
from records.format.editions import definition
from records.format.fixed import FIXED_LENGTH, LEADER_LENGTH, overwritten
from records.format.sort_dates import following
from records.format.vocabulary import Vocabularies

_CODE = re.compile(r"(00[78])/(\d\d)=(\S)")
_CATALOGUING_LEVEL = "40"
_FILL = "|"
_LENGTHS_OF_007 = {"a": 8, "c": 14, "d": 6, "g": 9, "h": 13, "k": 6, "m": 23, "s": 14, "v": 9}
# 006 repeats 008/18-34 after a code for the material. Where a subfield of 907 allows
# several such codes, the routine writes the first.
_SHIFT_TO_006 = 17
_LENGTH_OF_006 = 18
_KINDS_IN_006 = {
    "a": "at", "b": "s", "c": "ef", "d": "cd", "e": "ji", "f": "at", "g": "m", "h": "g", "i": "kg",
    "j": "or",
}  # fmt: skip
_NO_FESTSCHRIFT = {30: "0"}


def prepare_for_saving(
    description: Description,
    vocabularies: Vocabularies,
    *,
    previous: Description | None,
    cataloguer: str,
    now: datetime,
) -> Description:
    """Return the record as it is to be stored. `previous` is its stored form, if it has one."""
    description = _with_spelt_terms(description, previous, vocabularies)
    description = _with_system_positions(description, previous, now)
    description = following(description, previous)
    if description.edition != "marc21":
        description = _with_nonbook_codes(description, previous, vocabularies)
    return with_next_cat(description, previous, cataloguer, now)


def with_next_cat(
    description: Description, previous: Description | None, cataloguer: str, now: datetime
) -> Description:
    """Return the record with the CAT fields of `previous`, and one more for this change.

    Any other CAT in `description` is dropped, so that an edit cannot change the log.
    """
    # A CAT that names DSV05 marks a record as HAN when it is imported again.
    database = "MARC21" if description.edition == "marc21" else "DSV05"
    values = (cataloguer, _CATALOGUING_LEVEL, f"{now:%Y%m%d}", database, f"{now:%H%M}")
    new = Field("CAT", "  ", tuple(zip("abclh", values, strict=True)))
    earlier = previous.all("CAT") if previous else ()
    if earlier and description.all("CAT") == earlier:
        fields = list(description.fields)
        fields.insert(len(fields) - len(_after_cat(description)), new)
        return description.with_fields(fields)
    fields = [field for field in description.fields if field.tag != "CAT"]
    # Aleph puts some fields after the CATs, and they stay there.
    following = {field.tag for field in _after_cat(previous)} if previous and earlier else ()
    at = len(fields)
    while at and fields[at - 1].tag in following:
        at -= 1
    return description.with_fields((*fields[:at], *earlier, new, *fields[at:]))


def _after_cat(description: Description) -> tuple[Field, ...]:
    at = len(description.fields)
    while description.fields[at - 1].tag != "CAT":
        at -= 1
    return description.fields[at:]


def _with_spelt_terms(
    description: Description, previous: Description | None, vocabularies: Vocabularies
) -> Description:
    """Give new and changed terms the vocabulary's spelling. Stored terms keep theirs."""
    entries = definition(description.edition)
    fields = list(description.fields)
    for position, field in enumerate(fields):
        if not field.subfields or field.tag == "CAT":
            continue
        stored = previous.all(field.tag) if previous else ()
        if field in stored or (entry := entries.of(field)) is None:
            continue
        subfields = list(field.subfields)
        for at, (code, text) in enumerate(subfields):
            key = entry.subfields[code].vocabulary if code in entry.subfields else ""
            term = vocabularies[key].find(text) if key in vocabularies else None
            if term and not any((code, text) in old.subfields for old in stored):
                subfields[at] = (code, term.value)
        fields[position] = field.with_subfields(subfields)
    return description.with_fields(fields)


def _with_system_positions(
    description: Description, previous: Description | None, now: datetime
) -> Description:
    leader = description.control("LDR")
    if leader and (previous is None or leader != previous.control("LDR")):
        status = (previous.control("LDR")[5:6] if previous else "") or "n"
        leader = leader.ljust(LEADER_LENGTH)
        # In MARC 21, positions 08, 18 and 19 are the cataloguer's.
        standard = description.edition == "marc21"
        control, rules = (leader[8], leader[18:20]) if standard else (" ", "u ")
        leader = f"00000{status}{leader[6:8]}{control}a2200000{leader[17]}{rules}4500"
        description = _with_control(description, "LDR", leader)
    if fixed := description.control("008"):
        entered = (previous.control("008")[:6] if previous else "") or f"{now:%y%m%d}"
        if not fixed.startswith(entered):
            description = _with_control(description, "008", overwritten(fixed, 0, entered))
    return description


def _with_control(description: Description, tag: str, value: str) -> Description:
    old = description.first(tag)
    if old is None or old.value == value:
        return description
    new = Field.control(tag, value)
    return description.with_fields(new if field is old else field for field in description)


class _GeneratedField(NamedTuple):
    """An 006 or 007 that a term calls for: its kinds for position 00, and its other codes."""

    tag: str
    kinds: str
    codes: Mapping[int, str]

    def field(self) -> Field:
        length = _LENGTH_OF_006 if self.tag == "006" else _LENGTHS_OF_007.get(self.kinds, 2)
        value = self.kinds[0].ljust(length, _FILL)
        if self.tag == "007" and length > 2:
            value = overwritten(value, 2, " ")
        for position, code in self.codes.items():
            value = overwritten(value, position, code)
        return Field.control(self.tag, value)

    def is_met_by(self, field: Field) -> bool:
        return (
            field.tag == self.tag
            and field.value.startswith(tuple(self.kinds))
            and all(field.value[at : at + 1] == code for at, code in self.codes.items())
        )

    def is_all_of(self, field: Field) -> bool:
        """Return whether the field says no more than this, and so holds no cataloguer's work."""
        return self.is_met_by(field) and all(
            code in (" ", _FILL) or at in self.codes for at, code in enumerate(field.value[1:], 1)
        )


def _with_nonbook_codes(
    description: Description, previous: Description | None, vocabularies: Vocabularies
) -> Description:
    codes, wanted = _nonbook_codes(description, vocabularies)
    old_codes, once_wanted = _nonbook_codes(previous, vocabularies) if previous else ({}, [])

    fixed = description.control("008")
    if fixed and (codes or old_codes):
        for at, code in old_codes.items():
            if fixed[at : at + 1] == code:
                fixed = overwritten(fixed, at, " ")
        for at, code in codes.items():
            fixed = overwritten(fixed.ljust(FIXED_LENGTH), at, code)
        description = _with_control(description, "008", fixed)

    if gone := [generated for generated in once_wanted if generated not in wanted]:
        description = description.with_fields(
            field for field in description if not any(old.is_all_of(field) for old in gone)
        )
    for generated in wanted:
        if not any(map(generated.is_met_by, description.all(generated.tag))):
            description = description.with_added(generated.field())
    return description


def _nonbook_codes(
    description: Description, vocabularies: Vocabularies
) -> tuple[dict[int, str], list[_GeneratedField]]:
    """Return the codes of 008, and the 006 and 007 fields, that the 906 and 907 call for."""
    fixed = dict(_NO_FESTSCHRIFT) if description.control("FMT") == "BK" else {}
    generated = []
    for field in (*description.all("906"), *description.all("907")):
        for code, text in field.subfields:
            vocabulary = vocabularies.get(f"nonbook-{code}")
            term = vocabulary.find(text) if vocabulary else None
            if term is None:
                continue
            physical, material = read_codes(term.codes)
            if 0 in physical:
                rest = {at: value for at, value in physical.items() if at}
                generated.append(_GeneratedField("007", physical[0], rest))
            if field.tag == "906":
                fixed.update(material)
            elif material and code in _KINDS_IN_006:
                whole = {**_NO_FESTSCHRIFT, **material} if code == "a" else material
                shifted = {at - _SHIFT_TO_006: value for at, value in whole.items()}
                generated.append(_GeneratedField("006", _KINDS_IN_006[code], shifted))
    return fixed, generated


class TermCodes(NamedTuple):
    """The codes that a term of 906 or 907 stands for, by position."""

    physical: Mapping[int, str]  # of 007
    fixed: Mapping[int, str]  # of 008


@lru_cache(maxsize=512)
def read_codes(codes: str) -> TermCodes:
    """Parse a term's codes, such as `007/00=s 008/20=n`. Unusable ones are left out."""
    found: dict[str, dict[int, str]] = {"007": {}, "008": {}}
    for code in codes.split():
        if match := _usable(code):
            found[match[1]][int(match[2])] = match[3]
    return TermCodes(found["007"], found["008"])


def faulty_codes(codes: str) -> list[str]:
    """Return the parts of a term's codes that cannot be used, for the form that edits them."""
    has_category = 0 in read_codes(codes).physical
    return [
        code
        for code in codes.split()
        if not _usable(code) or (code.startswith("007") and not has_category)
    ]


def _usable(code: str) -> re.Match[str] | None:
    """Match one code. Refuse it outside 008/18-34, where dates, country and language stand."""
    match = _CODE.fullmatch(code)
    return match if match and (match[1] == "007" or 18 <= int(match[2]) <= 34) else None
