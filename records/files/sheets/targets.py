"""The kinds of column that export, template and import share. `import_targets` has the rest."""

from collections.abc import Callable
from dataclasses import dataclass

from records.files.sheets import coded, embargoes
from records.files.sheets.accessors import ColumnAccessor, Persons, Subfields
from records.files.sheets.cells import join_values, split_values, tidy
from records.format.description import Description
from records.format.protection import CLOSING_KIND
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
    semicolons: bool = False  # separate its values as `|` does

    def cell(self, description: Description) -> str:
        """Return the text that this column shows for a record."""
        values = self.accessor.read(description) if self.accessor else None
        return tidy(join_values(values) if self.repeats else values[0]) if values else ""

    def values(self, cell: str) -> list[str]:
        """Return the values in a cell, each in its standard spelling."""
        cell = cell.replace(";", "|") if self.semicolons else cell
        return list(
            filter(None, map(self.standard, split_values(cell) if self.repeats else [cell]))
        )


def several(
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
    "852p, Sig., Sign., Signaturen, Bestellsignatur, Cotes, Call number, Reference,"
    "Reference code, Reference number, Ref., Signature, Classmark, Shelf mark, Archivsignatur,"
    "Référence, Segnatura attuale, Segnatura archivistica, Component unique identifier",
    width=22,
)
TITLE = ColumnTarget(
    "title",
    Label("Titel", "Titre", "Titolo", "Title"),
    Subfields("245 a"),
    "245a, Aktentitel, Dossiertitel, Bezeichnung, Intitulé, Denominazione, Titles, Titres,"
    "Titoli, Betreff, Intitulé/analyse, Analyse, Unit title, Folder title",
    width=50,
)
DATE = ColumnTarget(
    "date",
    Label("Laufzeit", "Dates", "Estremi cronologici", "Date"),
    coded.WordedDates(),
    "260c, 264c, Datum, Datierung, Zeitraum, Entstehungszeit, Entstehungszeitraum, Jahr,"
    "Dates extrêmes, Période, Datation, Année, Data, Datazione, Periodo, Date estreme,"
    "Cronologia, Anno, Date range, Covering dates, Period, Year, Date(s), Years, Jahre,"
    "Années, Anni, Entstehungsdatum, Entstehungsjahr, Laufzeit von bis, von-bis, Date de création,"
    "Data di creazione, Date of creation, Dates of creation, Date created, Inclusive dates",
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
CONTENTS = several(
    "contents",
    Label("Inhalt", "Contenu", "Contenuto", "Contents"),
    "520 a",
    "Form und Inhalt, Beschreibung, Description, Descrizione, Scope and content, Regest,"
    "Zusammenfassung, Présentation du contenu, Résumé, Ambito e contenuto, Regesto, Summary,"
    "Abstract, Content, Scope and contents",
)
NOTE = several(
    "note",
    Label("Bemerkungen", "Remarques", "Note", "Notes"),
    "500 a",
    "Bemerkung, Anmerkung, Anmerkungen, Remarque, Nota, Osservazioni, Remarks, Kommentar, Notiz,"
    "Allgemeine Anmerkungen, Observations, Commentaire, Annotazioni, Comment, Comments,"
    "General note",
)
INTERNAL = several(
    "internal",
    Label("Interne Notiz", "Note interne", "Nota interna", "Internal note"),
    "520 X_ a",
    "Intern, Interne Bemerkung, Interne Bemerkungen, Interne Notizen, Notes internes, Note interne,"
    "Internal notes, Staff note, Staff notes",
    marc="583 0_ a",
    hidden=True,
)
AUTHOR = ColumnTarget(
    "author",
    Label("Verfasser", "Auteur", "Autore", "Author"),
    Persons("100 a"),
    "Autor, Autorin, Autor/in, Verfasserin, Verfasser/in",
    width=28,
)
EXTENT = ColumnTarget(
    "extent",
    Label("Umfang", "Importance matérielle", "Consistenza", "Extent"),
    Subfields("300 a", repeat=True),
    "Étendue, Extent and medium, Importance matérielle et support, Consistenza e supporto",
    repeats=True,
)
ACCESS = several(
    "access",
    Label("Zugang", "Accès", "Accesso", "Access"),
    "506 a",
    "Zugangsbestimmungen, Conditions d’accès, Condizioni di accesso, Access conditions,"
    "Conditions governing access",
)
LANGUAGE = ColumnTarget(
    "language",
    Label("Sprache", "Langue", "Lingua", "Language"),
    coded.Languages(),
    "0081, 81, Sprachen, Langues, Lingue, Languages",
    separator=", ",
    width=11,
)
PERSONS = several(
    "persons", Label("Personen", "Personnes", "Persone", "Persons"), "600 a", "People"
)
BODIES = several(
    "bodies", Label("Körperschaften", "Collectivités", "Enti", "Corporate bodies"), "610 a"
)
PLACES = several("places", Label("Orte", "Lieux", "Luoghi", "Places"), "651 a")
TOPICS = several(
    "topics",
    Label("Schlagwörter", "Sujets", "Soggetti", "Subjects"),
    "650 a",
    "Schlagworte, Stichwörter, Stichworte, Mots-clés, Parole chiave, Keywords",
)
STORAGE = ColumnTarget(
    "storage",
    Label("Magazinstandort", "Emplacement", "Collocazione interna", "Storage"),
    Subfields("852 x"),
    separator=", ",
    hidden=True,
)


def _ends(
    key: str,
    label: Label,
    accessor: ColumnAccessor | None = None,
    aliases: str = "",
    hidden: bool = True,
) -> ColumnTarget:
    return ColumnTarget(key, label, accessor, aliases, repeats=True, hidden=hidden, width=14)


def _with_until(names: str) -> str:
    """Return the headings, and those that say "until" or "end" or "years" beside one."""
    forms = (
        "{},{} bis,{} Ende,Ende {},Ende der {},Ablauf {},Ablauf der {},{}ende,{} Jahre,"
        "{} in Jahren,{} jusqu’au,{} jusqu’en,Fin du {},{} ans,"
        "{} fino al,Fine del {},Scadenza del {},{} anni,"
        "{} until,{} end,{} ends,{} end date,End of {},{} years"
    )
    return ",".join(forms.replace("{}", name) for name in names.split(","))


HIDDEN = ColumnTarget(
    "hidden",
    Label("Verborgen", "Masqué", "Nascosto", "Hidden"),
    embargoes.HiddenFlag(),
    "Verbergen, Versteckt, Nicht öffentlich, Unveröffentlicht, Nicht veröffentlicht,"
    "Nicht publiziert, Nicht publizieren, Vertraulich, Entwurf, Masquée, Masquer, Caché,"
    "Non public, Non publié, Confidentiel, Brouillon, Nascosta, Non pubblico, Non pubblicato,"
    "Riservato, Bozza, Hide, Not public, Unpublished, Not published, Do not publish, Confidential,"
    "Private, Suppressed, Internal only, Draft",
    repeats=True,
    hidden=True,
    width=12,
)
PUBLISHED = ColumnTarget(
    "published",
    Label("Veröffentlicht", "Publié", "Pubblicato", "Published"),
    aliases="Veröffentlichen, Publiziert, Publizieren, Öffentlich, Sichtbar, Publikationsstatus,"
    "Veröffentlichungsstatus, Publiée, Publier, Statut de publication, État de publication,"
    "Pubblicata, Pubblicare, Pubblico, Visibile, Stato di pubblicazione, Publish, Public,"
    "Is public, Is published, Visible, Publication status",
    repeats=True,
)
HIDDEN_UNTIL = _ends(
    "hidden-until",
    Label("Verborgen bis", "Masqué jusqu’au", "Nascosto fino al", "Hidden until"),
    embargoes.RecordEmbargoes(),
    "Verbergen bis, Versteckt bis, Nicht öffentlich bis, Masqué jusqu’en, Masqué jusqu’à,"
    "Masquée jusqu’au, Masquée jusqu’en, Caché jusqu’au, Caché jusqu’en, Nascosto fino a,"
    "Nascosta fino al, Hide until, Not public until, Unpublished until",
)
PROTECTION_PERIOD = _ends(
    "protection-period",
    Label("Schutzfrist", "Délai de protection", "Termine di protezione", "Protection period"),
    embargoes.DocumentEmbargoes(embargoes.PROTECTING_KIND),
    _with_until("Schutzfrist,Délai de protection,Termine di protezione,Protection period")
    + ", Schutzfristen, Geschützt bis, Protégé jusqu’au, Protégé jusqu’en, Periodo di protezione,"
    "Protetto fino al, Protected until, Restricted until",
    hidden=False,
)
CLOSURE_PERIOD = _ends(
    "closure-period",
    Label("Sperrfrist", "Délai d’incommunicabilité", "Termine di blocco", "Closure period"),
    embargoes.DocumentEmbargoes(CLOSING_KIND),
    _with_until("Sperrfrist,Délai d’incommunicabilité,Termine di blocco,Closure period,Embargo")
    + ", Sperrfristen, Gesperrt bis, Délai de communicabilité, Incommunicable jusqu’au,"
    "Bloccato fino al, Closed until, Embargoed until",
    hidden=False,
)
# What the units above give a record, in the order of the parts of a `Protection`.
FROM_ABOVE = (
    _ends(
        "hidden-from-above",
        Label(
            "Verborgen bis (geerbt)",
            "Masqué jusqu’au (hérité)",
            "Nascosto fino al (ereditato)",
            "Hidden until (inherited)",
        ),
    ),
    _ends(
        "closure-from-above",
        Label(
            "Sperrfrist (geerbt)",
            "Délai d’incommunicabilité (hérité)",
            "Termine di blocco (ereditato)",
            "Closure period (inherited)",
        ),
    ),
    _ends(
        "protection-from-above",
        Label(
            "Schutzfrist (geerbt)",
            "Délai de protection (hérité)",
            "Termine di protezione (ereditato)",
            "Protection period (inherited)",
        ),
    ),
)
END_COLUMNS = (HIDDEN_UNTIL, CLOSURE_PERIOD, PROTECTION_PERIOD, *FROM_ABOVE)
PROTECTIVE = (HIDDEN, PUBLISHED, *END_COLUMNS)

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
    AUTHOR,
    EXTENT,
    CONTENTS,
    NOTE,
    ACCESS,
    LANGUAGE,
    PERSONS,
    BODIES,
    PLACES,
    TOPICS,
    COUNTRY,
    ARCHIVE,
    LOCATION,
    STORAGE,
    INTERNAL,
    HIDDEN,
    *END_COLUMNS,
)
