"""The levels of description that 351 $c may give, from the institution down to the item.

A unit never has a higher level than its parent, and levels may be skipped. The level vocabulary
ships with these terms and labels. Administrators may change the labels there, so a page asks
`labels.level_label` for what to call a level.
"""

from typing import NamedTuple

from records.format.vocabulary import term_key
from records.format.wording import Label


class Level(NamedTuple):
    """A level of description, such as fonds or file. `name` is what the database stores."""

    name: str
    rank: int  # a smaller rank stands higher in the tree
    label: Label
    terms: tuple[str, ...]  # the German term first, then the Italian one
    nests: bool = False  # may stand under its own level


LEVELS = (
    Level("institution", 0, Label("Institution", "Institution", "Istituzione", "Institution"),
          ("Institution", "Istituzione=Institution")),
    Level("main-division", 1,
          Label("Hauptabteilung", "Division principale", "Divisione principale", "Main division"),
          ("Hauptabteilung=Main division=Division principale",)),
    Level("section", 2, Label("Abteilung", "Section", "Sezione", "Section"),
          ("Abteilung = Section", "Sezione=Section", "Abteilung=Division")),
    Level("fonds", 3, Label("Bestand", "Fonds", "Fondo", "Fonds"),
          ("Bestand=Fonds", "Fondo=Fonds")),
    Level("subfonds", 4, Label("Teilbestand", "Sous-fonds", "Sottofondo", "Sub-fonds"),
          ("Teilbestand=Sub-fonds=Sous-fonds", "Sottofondo=Sub-fonds"), nests=True),
    Level("series", 5, Label("Serie", "Série", "Serie", "Series"),
          ("Serie=Series=Série", "Serie=Series")),
    Level("subseries", 6, Label("Teilserie", "Sous-série", "Sottoserie", "Sub-series"),
          ("Teilserie=Sub-series=Sous-série", "Sottoserie=Sub-series"), nests=True),
    Level("subsubseries", 7,
          Label("Unterteilserie", "Sous-sous-série", "Sotto-sottoserie", "Sub-sub-series"),
          ("Unterteilserie=Sub-sub-series=Sous-sous-série", "Sotto-sottoserie=Sub-sub-series"),
          nests=True),
    Level("file", 8, Label("Dossier", "Dossier", "Fascicolo", "File"),
          ("Dossier=File", "Fascicolo=File")),
    Level("subfile", 9, Label("Teildossier", "Sous-dossier", "Sottofascicolo", "Sub-file"),
          ("Teildossier=Sub-file=Sous-dossier", "Sottofascicolo=Sub-file")),
    Level("subsubfile", 10,
          Label("Unterteildossier", "Sous-sous-dossier", "Sotto-sottofascicolo", "Sub-sub-file"),
          ("Unterteildossier=Sub-sub-file=Sous-sous-dossier", "Sotto-sottofascicolo=Sub-sub-file"),
          nests=True),
    Level("item", 11, Label("Dokument", "Pièce", "Pezzo", "Item"),
          ("Dokument=Item=Pièce", "Pezzo=Item")),
)  # fmt: skip

# How many units may stand one below the other, the top one included. EAD of this depth stays within
# the 256 nested elements that XML parsers take by default.
DEPTH_LIMIT = 100

BY_NAME = {level.name: level for level in LEVELS}
FONDS, FILE, ITEM = BY_NAME["fonds"], BY_NAME["file"], BY_NAME["item"]
ABOVE_FONDS = frozenset(level.name for level in LEVELS if level.rank < FONDS.rank)
_BY_TERM = {term_key(term): level for level in LEVELS for term in level.terms}


def level_of_term(term: str) -> Level | None:
    """Return the level that a text in 351 $c stands for, if any."""
    return _BY_TERM.get(term_key(term))
