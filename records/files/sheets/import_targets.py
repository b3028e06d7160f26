"""The kinds of column that only an import knows, and `TARGETS`, which lists all kinds."""

from records.files.sheets.accessors import PersonsInRole, Subfields
from records.files.sheets.targets import EXPORTED, IDENTIFIER, PUBLISHED, ColumnTarget, several
from records.format.wording import Label


def _ends_of_dates(forms: str, alone: str) -> str:
    """Return the headings for one end of a span. In each of `forms`, `{}` is a word for dates."""
    words = (
        "Laufzeit Datum Datierung Zeitraum Entstehungszeit Entstehungszeitraum Jahr"
        " Date Dates Année Période Data Anno Periodo Year Period"
    )
    return ",".join([alone, *(forms.replace("{}", word) for word in words.split())])


def _names(key: str, label: Label, relator: str, aliases: str) -> ColumnTarget:
    accessor = PersonsInRole(relator) if relator else None
    return ColumnTarget(key, label, accessor, aliases, repeats=True, semicolons=True)


def _numbered(names: str) -> str:
    forms = "{},{} Nr.,{}nummer,{} no.,{} n°,{} number,N° {},N° de {},Numéro de {},Numero {},N. {}"
    return ",".join(forms.replace("{}", name) for name in names.split())


# The next five have no field of their own. `combined` says what becomes of them.
DATE_FROM = ColumnTarget(
    "date-from",
    Label("Laufzeit von", "Date de début", "Data iniziale", "Start date"),
    aliases=_ends_of_dates(
        "{} von,von {},{} Beginn,{} Anfang,{} début,{} de début,{} de,{} du,{} da,{} dal,"
        "{} inizio,{} di inizio,{} d’inizio,{} iniziale,{} from,From {},{} start,Start {},Begin {}",
        "von, Beginn, Anfang, Anfangsjahr, Anfangsdatum, Startdatum, de, du, Début, da, dal,"
        "Inizio, Estremo remoto, from, Start, Begin, Earliest date",
    ),
)
DATE_TO = ColumnTarget(
    "date-to",
    Label("Laufzeit bis", "Date de fin", "Data finale", "End date"),
    aliases=_ends_of_dates(
        "{} bis,bis {},{} Ende,{} fin,{} de fin,{} à,{} au,{} al,{} fine,{} di fine,{} finale,"
        "{} to,To {},{} end,End {}",
        "bis, Ende, Endjahr, Enddatum, à, au, Fin, al, Fine, Estremo recente, to, until, End,"
        "Latest date",
    ),
)
BOX = ColumnTarget(
    "box",
    Label("Schachtel", "Boîte", "Scatola", "Box"),
    aliases=_numbered(
        "Schachtel Karton Kasten Kiste Archivschachtel Behältnis Boîte Carton Scatola Busta Faldone"
        " Box Container"
    ),
    separator=", ",
)
FOLDER = ColumnTarget(
    "folder",
    Label("Mappe", "Chemise", "Cartella", "Folder"),
    aliases=_numbered("Mappe Mäppchen Umschlag Faszikel Chemise Pochette Cartella Camicia Folder")
    + ", Mappen-Nr., Mappennummer, Dossier Nr., N° de dossier, Fascicolo, Numero fascicolo",
    separator=", ",
)
CREATOR = _names(
    "creator",
    Label("Urheber", "Créateur", "Creatore", "Creator"),
    "",
    "Urheberin, Urheber/in, Autoren, Absender, Absenderin, Absender/in, Créateurs, Auteurs,"
    "Expéditeur, Expéditrice, Autori, Mittente, Creators, Creator(s), Name of creator, Authors,"
    "Sender",
)
RECORDS_CREATOR = _names(
    "records-creator",
    Label("Aktenbildner", "Producteur", "Soggetto produttore", "Records creator"),
    "cre",
    "Aktenbildner/in, Bestandsbildner, Provenienzbildner, Nom du producteur, Produttore",
)
ADDRESSEE = _names(
    "addressee",
    Label("Adressat", "Destinataire", "Destinatario", "Addressee"),
    "rcp",
    "Adressatin, Adressat/in, Adressaten, Empfänger, Empfaenger, Empfängerin, Empfänger/in, an,"
    "Destinataires, Destinatari, Destinataria, Addressees, Recipient, Recipients",
)
CONTRIBUTORS = several(
    "contributors",
    Label("Beteiligte Personen", "Contributeurs", "Collaboratori", "Contributors"),
    "700 a",
)
SHELF_NOTE = ColumnTarget(
    "shelf-note",
    Label("Hinweis zur Signatur", "Note sur la cote", "Nota alla segnatura", "Shelfmark note"),
    Subfields("852 z"),
    separator=", ",
)
FORMER_SHELFMARK = ColumnTarget(
    "former-shelfmark",
    Label("Alte Signatur", "Ancienne cote", "Vecchia segnatura", "Former shelfmark"),
    Subfields("852 E_ d", "852 E_ p", "852 E_ j", repeat=True),
    "Altsignatur, Alte Sign., Vorsignatur, Frühere Signatur, Bisherige Signatur, Anciennes cotes,"
    "Segnatura precedente, Segnatura antica, Former reference, Old reference, Old shelfmark",
    repeats=True,
)
VARIANT_TITLE = several(
    "variant-title",
    Label("Titelvariante", "Variante du titre", "Variante del titolo", "Variant title"),
    "246 a",
    "Alternate title, Alternative title",
)
DIMENSIONS = ColumnTarget(
    "dimensions",
    Label("Masse", "Dimensions", "Dimensioni", "Dimensions"),
    Subfields("300 c", repeat=True),
    "Abmessungen, Misure",
    repeats=True,
)
LINK = several("link", Label("Link", "Lien", "Collegamento", "Link"), "856 u", "URL")

# The elements of ISAD(G) that are a text in one field.
HISTORY = several(
    "history",
    Label("Biografie", "Biographie", "Biografia", "Biography"),
    "545 a",
    "Verwaltungsgeschichte, Biografische Angaben, Histoire administrative, Notice biographique,"
    "Storia istituzionale, Nota biografica, Administrative/biographical history",
)
CUSTODY = several(
    "custody",
    Label(
        "Bestandsgeschichte",
        "Historique de la conservation",
        "Storia archivistica",
        "Archival history",
    ),
    "561 a",
    "Provenienz, Bestandesgeschichte, Provenance, Provenienza, Custodial history",
)
ACQUISITION = several(
    "acquisition",
    Label("Abgebende Stelle", "Modalités d’entrée", "Modalità di acquisizione", "Acquisition"),
    "541 a",
    "Source of acquisition, Immediate source of acquisition or transfer",
)
APPRAISAL = several(
    "appraisal",
    Label("Bewertung und Kassation", "Tris et éliminations", "Selezione e scarto", "Appraisal"),
    "583 1_ a",
)
ACCRUALS = several(
    "accruals", Label("Neuzugänge", "Accroissements", "Incrementi", "Accruals"), "584 a"
)
ARRANGEMENT = ColumnTarget(
    "arrangement",
    Label("Ordnung und Klassifikation", "Mode de classement", "Ordinamento", "Arrangement"),
    Subfields("351 a"),
    "System of arrangement, Criteri di ordinamento",
)
REPRODUCTION = several(
    "reproduction",
    Label(
        "Reproduktionsbestimmungen",
        "Conditions de reproduction",
        "Condizioni di riproduzione",
        "Conditions of reproduction",
    ),
    "540 a",
    "Conditions governing reproduction",
)
LANGUAGE_NOTE = several(
    "language-note",
    Label("Sprache/Schrift", "Langue et écriture", "Lingua/scrittura", "Language note"),
    "546 a",
)
FINDING_AIDS = several(
    "finding-aids",
    Label("Findmittel", "Instruments de recherche", "Strumenti di ricerca", "Finding aids"),
    "555 a",
)
ORIGINALS = several(
    "originals",
    Label(
        "Aufbewahrungsort der Originale",
        "Lieu de conservation des originaux",
        "Ubicazione degli originali",
        "Location of originals",
    ),
    "535 1_ a",
)
COPIES = several(
    "copies",
    Label("Reproduktionen", "Existence de copies", "Esistenza di copie", "Location of copies"),
    "530 a",
)
RELATED = several(
    "related",
    Label("Verwandtes Material", "Sources complémentaires", "Unità collegate", "Related material"),
    "544 n",
    "Verwandte Verzeichnungseinheiten, Related materials, Related units of description",
)
LITERATURE = several(
    "literature",
    Label("Literatur", "Bibliographie", "Bibliografia", "Bibliography"),
    "581 a",
    "Publication note",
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
    aliases="Enthält, Darin, Archivalienart, Dokumenttyp, Dokumentart, Gattung, Material,"
    "Beschreibstoff, Format, Seiten, Beilagen, Erhaltungszustand, Type de document, Typologie,"
    "Genre, Support, Pages, Annexes, État de conservation, Tipologia, Tipo di documento, Supporto,"
    "Materiale, Pagine, Allegati, Stato di conservazione, Document type, Materials, Medium,"
    "Enclosures, Physical description, Source title, Source catalog or lot number, Lot number",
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
        *(PUBLISHED, IDENTIFIER, DATE_FROM, DATE_TO, BOX, FOLDER, SHELF_NOTE, FORMER_SHELFMARK),
        ColumnTarget(
            "subtitle",
            Label("Untertitel", "Sous-titre", "Sottotitolo", "Subtitle"),
            Subfields("245 b"),
        ),
        VARIANT_TITLE,
        ColumnTarget(
            "origin",
            Label("Entstehungsort", "Lieu de création", "Luogo di creazione", "Place of origin"),
            Subfields("260 a", "264 a"),
            "260a, 264a, Ort, Absendeort, Lieu, Lieu d’expédition, Luogo, Place",
        ),
        *(CREATOR, RECORDS_CREATOR, ADDRESSEE),
        _names(
            "scribe",
            Label("Schreiber", "Copiste", "Copista", "Scribe"),
            "scr",
            "Schreiber/in, Copistes, Copisti, Scribes",
        ),
        _names(
            "illustrator",
            Label("Illustrator", "Illustrateur", "Illustratore", "Illustrator"),
            "ill",
            "Buchmaler, Enlumineur, Miniatore, Illuminator, Artists",
        ),
        _names(
            "former-owner",
            Label("Vorbesitzer", "Ancien possesseur", "Possessore precedente", "Former owner"),
            "fmo",
            "Vorbesitzer/in, Anciens possesseurs, Former owners",
        ),
        *(CONTRIBUTORS, DIMENSIONS, HISTORY, CUSTODY, ACQUISITION, APPRAISAL, ACCRUALS),
        *(ARRANGEMENT, REPRODUCTION, LANGUAGE_NOTE, FINDING_AIDS, ORIGINALS, COPIES, RELATED),
        *(LITERATURE, LINK, HEADED_NOTE, HEADED_INTERNAL),
    )
}
