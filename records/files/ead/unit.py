"""One unit of a finding aid, between its element and its record."""

from dataclasses import dataclass, field

from records.files.ead.losses import Loss
from records.files.units import Holding, filled
from records.format.description import Field, Subfield
from records.format.levels import Level
from records.format.worded_dates import WordedDate


@dataclass(slots=True)
class Component:
    """What an `archdesc` or a component says in its own elements, with the units below it."""

    line: int
    language: str  # of the finding aid, for the words that the reader adds
    id: str = ""
    level_word: str = ""
    level: Level | None = None
    hidden: bool = False
    hidden_from_above: bool = False  # says the file: its own fields do not hide it
    title: str = ""
    title_parts: tuple[Subfield, ...] = ()
    numbering: str = ""
    date: WordedDate | None = None
    language_code: str = ""  # of the documents
    holding: Holding = field(default_factory=Holding)
    shelfmark: str = ""
    spare_shelfmark: str = ""  # a box or a number, for when no unit above has a shelfmark either
    holding_notes: tuple[Subfield, ...] = ()  # the subfields of 852 after $d
    other_shelfmarks: tuple[tuple[str, str], ...] = ()  # each with the first indicator of its 852
    arrangement: str = ""
    fields: list[Field] = field(default_factory=list)
    losses: list[Loss] = field(default_factory=list)
    children: list["Component"] = field(default_factory=list)

    def add(self, tag: str, indicators: str, *subfields: Subfield) -> None:
        """Add a field with those of the subfields that have text, unless none has."""
        if (new := filled(tag, indicators, *subfields)).subfields:
            self.fields.append(new)

    def note(self, words: str) -> None:
        self.add("500", "  ", ("a", words))

    def lose(self, template: str, element: str, text: str = "") -> None:
        self.losses.append(Loss(template, element, text))
