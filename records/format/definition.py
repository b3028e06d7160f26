"""The classes that say which fields, indicators and subfields an edition has.

The entries themselves are TOML files in `editions/`, which `editions.definition` loads. Forms,
validation, display, visibility and indexes are all derived from them.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from records.format.description import Edition, Field
from records.format.facts import SPECIAL_ROLES, relators
from records.format.wording import Label

# The ISAD(G) areas, with codicology and access points, in the order of a description.
Area = Literal[
    "identity", "context", "content", "codicology", "access", "allied", "notes", "headings",
    "control",
]  # fmt: skip
HeadingKind = Literal["", "person", "body", "meeting", "place", "subject", "title"]


@dataclass(frozen=True, slots=True)
class SubfieldDefinition:
    """What the format says about one subfield of a field."""

    code: str
    label: Label
    repeatable: bool = False
    mandatory: bool = False
    hidden: bool = False
    nonfiling: bool = False  # may start with <<…>>
    long: bool = False  # running text, not a name or a code
    vocabulary: str = ""
    isad: str = ""  # ISAD(G) element, where it is not the field's


@dataclass(frozen=True, slots=True)
class IndicatorValue:
    """One value that an indicator may take, and what it means for the field."""

    value: str
    label: Label
    hides: bool = False  # the public does not see a field with this value
    names_field: bool = False  # the label stands for the field's own, as a role in 901 does
    unbrowsed: bool = False  # keeps the field out of the browse indexes


@dataclass(frozen=True, slots=True)
class Indexing:
    """An instruction to put part of a field into one word or browse index.

    That part is the subfields in `codes`, or the `positions` of a control field.
    """

    index: str
    codes: str = ""
    positions: tuple[int, int] | None = None  # as a slice
    ind1: str = ""  # only for these first indicators; empty for all
    relators: tuple[str, ...] = ()  # only for these roles, where the role is not an indicator

    def applies_to(self, entered: Field) -> bool:
        """Return whether this field has the indicator and role that the instruction asks for."""
        if self.ind1 and entered.ind1 not in self.ind1:
            return False
        if self.relators == ("author",):
            # What 2012 enters in 901 and 902 is in no author index, in any edition.
            roles = relators(entered)
            return not roles or not SPECIAL_ROLES.issuperset(roles)
        return not self.relators or any(code in self.relators for code in relators(entered))


@dataclass(frozen=True, slots=True)
class FieldDefinition:
    """What the format says about one field: labels, indicators, subfields, visibility, indexes."""

    key: str  # `245`, or `500 CA` and `500 A_` where the indicators choose the field
    tag: str
    label: Label  # for cataloguers
    public_label: Label  # the format's OPAC label
    help: Label
    area: Area
    isad: str = ""  # ISAD(G) element, such as `3.2.3`
    status: Literal["defined", "external", "not_used", "generated"] = "defined"
    control: bool = False
    repeatable: bool = False
    mandatory: bool = False
    hidden: bool = False
    heading: HeadingKind = ""
    ind1: Mapping[str, IndicatorValue] = field(default_factory=dict)
    ind2: Mapping[str, IndicatorValue] = field(default_factory=dict)
    subfields: Mapping[str, SubfieldDefinition] = field(default_factory=dict)
    word_indexes: tuple[Indexing, ...] = ()
    browse_indexes: tuple[Indexing, ...] = ()

    def name_of(self, entered: Field, public: bool = False) -> Label:
        """Return a field's label: the role or kind that an indicator names, else the usual one."""
        for values, value in ((self.ind1, entered.ind1), (self.ind2, entered.ind2)):
            if value in values and values[value].names_field:
                return values[value].label
        return self.public_label if public else self.label


class Definition:
    """All the field definitions of one edition.

    `fields` has them by key. The key is the tag, with the indicators where these choose among
    several fields, as they do for the notes in 500. `of` finds the entry for a field of a record:

        edition = definition("2012")  # from records.format.editions
        edition.fields["245"].subfields["a"].mandatory  # True
        edition.of(Field("500", "CA", (("a", "Kalbspergament"),))).key  # "500 CA"
    """

    def __init__(self, edition: Edition, fields: Iterable[FieldDefinition]) -> None:
        self.edition = edition
        self.fields = {entry.key: entry for entry in fields}
        self._by_indicators = {
            (key[:3], key[4:].replace("_", " ")): entry
            for key, entry in self.fields.items()
            if len(key) > 3
        }

    def of(self, entered: Field) -> FieldDefinition | None:
        """Return the entry for a field, or None. Its indicators may be wrong for that entry."""
        return self._by_indicators.get((entered.tag, entered.indicators)) or self.fields.get(
            entered.tag
        )
