"""The kinds of column that a table can have. Export, template and import all use this list."""

from collections.abc import Callable
from dataclasses import dataclass

from records.files.sheets import coded
from records.files.sheets.accessors import ColumnAccessor, Persons, Subfields
from records.files.sheets.cells import join_values, split_values, tidy
from records.format.description import Description
from records.format.wording import Label


@dataclass(frozen=True, eq=False)
class ColumnTarget:
    """A kind of column, such as the title: its headings, and where its values go in a record."""

    key: str
    label: Label
    accessor: ColumnAccessor | None = None  # none for what is about the row, not the record
    aliases: str = ""  # other headings, with commas between
    repeats: bool = False  # a cell may hold several values
    separator: str = " "  # between the cells of several columns that make one value
    standard: Callable[[str], str] = str  # the one spelling of a value
    hidden: bool = False
    width: int = 18

    def cell(self, description: Description) -> str:
        """Return the text that this column shows for a record."""
        values = self.accessor.read(description) if self.accessor else None
        return tidy(join_values(values) if self.repeats else values[0]) if values else ""

    def values(self, cell: str) -> list[str]:
        """Return the values in a cell, each in its standard spelling."""
        return list(
            filter(None, map(self.standard, split_values(cell) if self.repeats else [cell]))
        )


def _several(
    key: str, label: Label, address: str, aliases: str = "", marc: str = "", hidden: bool = False
) -> ColumnTarget:
    kind = Persons if address.startswith(("600", "700")) else Subfields
    accessor = kind(address, marc=marc, repeat=True, shares=False)
    return ColumnTarget(key, label, accessor, aliases, repeats=True, hidden=hidden, width=32)


NUMBER = ColumnTarget(
    "number",
    Label("Systemnummer", "Numéro de système", "Numero di sistema", "System number"),
    width=15,
)
VERSION = ColumnTarget(
    "version", Label("HAN-Stand", "État HAN", "Stato HAN", "HAN revision"), width=14
)
IDENTIFIER = ColumnTarget(
    "id",
    Label("Eigene Nummer", "Numéro propre", "Numero proprio", "Own number"),
    aliases="sys, legacyId",
)
PARENT = ColumnTarget(
    "parent",
    Label("Übergeordnet", "Unité supérieure", "Unità superiore", "Parent"),
    coded.ParentLink(),
    "490w, parentId, Oberaufnahme, Teil von, Part of",
    standard=coded.nine_digits,
    width=15,
)
ORDER = ColumnTarget(
    "order", Label("Reihenfolge", "Ordre", "Ordine", "Order"), Subfields("490 i"), width=13
)
LEVEL = ColumnTarget(
    "level",
    Label("Stufe", "Niveau", "Livello", "Level"),
    Subfields("351 c"),
    "351c, Verzeichnungsstufe, Ebene, Niveau de description, Livello di descrizione,"
    "Level of description",
    standard=coded.level_term,
    width=12,
)
SHELFMARK = ColumnTarget(
    "shelfmark",
    Label("Signatur", "Cote", "Segnatura", "Shelfmark"),
    Subfields("852 d", "852 p", "852 j"),
    "852p, Sign., Signaturen, Bestellsignatur, Cotes, Call number, Reference,"
    "Reference code, Reference number, Ref., Signature, Classmark",
    width=22,
)
TITLE = ColumnTarget(
    "title",
    Label("Titel", "Titre", "Titolo", "Title"),
    Subfields("245 a"),
    "245a, Aktentitel, Dossiertitel, Bezeichnung, Intitulé, Denominazione",
    width=50,
)
DATE = ColumnTarget(
    "date",
    Label("Laufzeit", "Dates", "Estremi cronologici", "Date"),
    coded.WordedDates(),
    "260c, 264c, Datum, Datierung, Zeitraum, Entstehungszeit, Entstehungszeitraum, Jahr,"
    "Dates extrêmes, Période, Datation, Année, Data, Datazione, Periodo, Date estreme,"
    "Cronologia, Anno, Date range, Covering dates, Period, Year",
    separator="-",
    standard=coded.one_day,
)
SORT_DATE = ColumnTarget(
    "sort-date",
    Label("Sortierdatum", "Date de tri", "Data di ordinamento", "Sort date"),
    coded.SortDates(),
    "046, 46",
    repeats=True,
    standard=coded.sort_form,
    width=20,
)
ARCHIVE = ColumnTarget(
    "archive",
    Label("Archiv", "Institution", "Istituto", "Archive"),
    Subfields("852 b", "852 a"),
    "Repository",
    width=26,
)
LOCATION = ColumnTarget(
    "location",
    Label("Abteilung", "Département", "Sezione", "Department"),
    Subfields("852 c", "852 b"),
)
COUNTRY = ColumnTarget(
    "country",
    Label(
        "Land des Archivs", "Pays de l’institution", "Paese dell’istituto", "Country of the archive"
    ),
    Subfields("852 a", "852 n"),
)
CONTENTS = _several(
    "contents",
    Label("Inhalt", "Contenu", "Contenuto", "Contents"),
    "520 a",
    "Form und Inhalt, Beschreibung, Description, Descrizione, Scope and content",
)
NOTE = _several(
    "note",
    Label("Bemerkungen", "Remarques", "Note", "Notes"),
    "500 a",
    "Bemerkung, Anmerkung, Anmerkungen, Remarque, Nota, Osservazioni, Remarks",
)
INTERNAL = _several(
    "internal",
    Label("Interne Notiz", "Note interne", "Nota interna", "Internal note"),
    "520 X_ a",
    "Intern, Interne Bemerkung, Interne Bemerkungen",
    marc="583 0_ a",
    hidden=True,
)

EXPORTED = (
    NUMBER,
    VERSION,
    PARENT,
    ORDER,
    LEVEL,
    SHELFMARK,
    TITLE,
    DATE,
    SORT_DATE,
    ColumnTarget(
        "author",
        Label("Verfasser", "Auteur", "Autore", "Author"),
        Persons("100 a"),
        "Autor, Verfasserin, Verfasser/in",
        width=28,
    ),
    ColumnTarget(
        "extent",
        Label("Umfang", "Importance matérielle", "Consistenza", "Extent"),
        Subfields("300 a", repeat=True),
        "Étendue",
        repeats=True,
    ),
    CONTENTS,
    NOTE,
    _several(
        "access",
        Label("Zugang", "Accès", "Accesso", "Access"),
        "506 a",
        "Zugangsbestimmungen, Conditions d’accès, Condizioni di accesso, Access conditions",
    ),
    ColumnTarget(
        "language",
        Label("Sprache", "Langue", "Lingua", "Language"),
        coded.Languages(),
        "0081, 81, Sprachen, Langues, Lingue, Languages",
        separator=", ",
        width=11,
    ),
    _several("persons", Label("Personen", "Personnes", "Persone", "Persons"), "600 a", "People"),
    _several(
        "bodies", Label("Körperschaften", "Collectivités", "Enti", "Corporate bodies"), "610 a"
    ),
    _several("places", Label("Orte", "Lieux", "Luoghi", "Places"), "651 a"),
    _several(
        "topics",
        Label("Schlagwörter", "Sujets", "Soggetti", "Subjects"),
        "650 a",
        "Schlagworte, Mots-clés, Keywords",
    ),
    COUNTRY,
    ARCHIVE,
    LOCATION,
    ColumnTarget(
        "storage",
        Label("Magazinstandort", "Emplacement", "Collocazione interna", "Storage"),
        Subfields("852 x"),
        hidden=True,
    ),
    INTERNAL,
    ColumnTarget(
        "hidden",
        Label("Verborgen", "Masqué", "Nascosto", "Hidden"),
        coded.HiddenFlag(),
        standard=coded.hidden_mark,
        hidden=True,
        width=12,
    ),
)

# These two put the column's heading before its text, and so suit any column.
HEADED_NOTE = ColumnTarget(
    "headed-note",
    Label(
        "Bemerkung mit Spaltentitel",
        "Remarque avec l’en-tête",
        "Nota con l’intestazione",
        "Note under the column’s heading",
    ),
)
HEADED_INTERNAL = ColumnTarget(
    "headed-internal",
    Label(
        "Interne Notiz mit Spaltentitel",
        "Note interne avec l’en-tête",
        "Nota interna con l’intestazione",
        "Internal note under the column’s heading",
    ),
)

TARGETS = {
    target.key: target
    for target in (
        *EXPORTED,
        IDENTIFIER,
        ColumnTarget(
            "subtitle",
            Label("Untertitel", "Sous-titre", "Sottotitolo", "Subtitle"),
            Subfields("245 b"),
        ),
        ColumnTarget(
            "former-shelfmark",
            Label("Alte Signatur", "Ancienne cote", "Vecchia segnatura", "Former shelfmark"),
            Subfields("852 E_ d", "852 E_ p", "852 E_ j", repeat=True),
            "Altsignatur",
            repeats=True,
        ),
        ColumnTarget(
            "origin",
            Label("Entstehungsort", "Lieu de création", "Luogo di creazione", "Place of origin"),
            Subfields("260 a", "264 a"),
            "260a, 264a",
        ),
        _several(
            "contributors",
            Label("Beteiligte Personen", "Contributeurs", "Collaboratori", "Contributors"),
            "700 a",
        ),
        _several("history", Label("Biografie", "Biographie", "Biografia", "Biography"), "545 a"),
        _several(
            "custody",
            Label(
                "Bestandsgeschichte",
                "Historique de la conservation",
                "Storia archivistica",
                "Archival history",
            ),
            "561 a",
            "Provenienz, Provenance, Provenienza",
        ),
        _several("link", Label("Link", "Lien", "Collegamento", "Link"), "856 u", "URL"),
        HEADED_NOTE,
        HEADED_INTERNAL,
    )
}
