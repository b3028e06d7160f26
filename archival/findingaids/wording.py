"""The headings and labels of finding aids, in four languages.

They do not use gettext, as a finding aid's language is chosen apart from that of the site.
"""

from records.format import facts
from records.format.description import Description
from records.format.sorting import without_marks
from records.format.wording import Label

FINDING_AID = Label("Findmittel", "Inventaire", "Inventario", "Finding aid")
OVERVIEW = Label("Übersicht", "Aperçu", "Panoramica", "Overview")
INVENTORY = Label("Verzeichnis", "Répertoire", "Elenco delle unità", "Inventory")
CONTENTS = Label("Inhalt", "Table des matières", "Indice", "Contents")
DESCRIPTION = Label("Beschreibung", "Description", "Descrizione", "Description")
PERSONS = Label("Personenregister", "Index des personnes", "Indice dei nomi", "Index of persons")
BODIES = Label(
    "Register der Körperschaften",
    "Index des collectivités",
    "Indice degli enti",
    "Index of corporate bodies",
)
PLACES = Label("Ortsregister", "Index des lieux", "Indice dei luoghi", "Index of places")
BOX_LIST = Label("Standortliste", "Liste de récolement", "Elenco topografico", "Box list")
LABELS = Label("Etiketten", "Étiquettes", "Etichette", "Folder labels")
PART_OF = Label("Teil von", "Fait partie de", "Parte di", "Part of")
ALSO_PART_OF = Label("Auch Teil von", "Fait aussi partie de", "Anche parte di", "Also part of")
APPLIES_TO = Label("Gilt für", "S’applique à", "Vale per", "Applies to")
UNTITLED = Label("[ohne Titel]", "[sans titre]", "[senza titolo]", "[untitled]")
INTERNAL = Label("intern", "interne", "interno", "internal")
STAFF_ONLY = Label(
    "Nur für den internen Gebrauch",
    "Réservé à l’usage interne",
    "Solo per uso interno",
    "For internal use only",
)
AS_OF = Label("Stand", "État au", "Aggiornato al", "As of")
SHELFMARK = Label("Signatur", "Cote", "Segnatura", "Shelfmark")
TITLE = Label("Titel", "Titre", "Titolo", "Title")
DATES = Label("Laufzeit", "Dates", "Date", "Dates")
FROM_BELOW = Label(
    "aus den untergeordneten Einheiten ermittelt",
    "d’après les unités subordonnées",
    "in base alle unità subordinate",
    "from the units below",
)
EXTENT = Label("Umfang", "Importance matérielle", "Consistenza", "Extent")
LEVEL = Label("Verzeichnungsstufe", "Niveau de description", "Livello", "Level of description")
LOCATION = Label("Standort", "Localisation", "Collocazione", "Location")
RESTRICTION = Label("Einschränkung", "Restriction", "Limitazione", "Restriction")
LANGUAGE = Label("Sprache", "Langue", "Lingua", "Language")
RULES = Label("Format HAN", "Format HAN", "Formato HAN", "HAN format")
UNTIL = Label("bis", "jusqu’en", "fino al", "until")
UNTIL_DAY = Label("bis", "jusqu’au", "fino al", "until")

SHELFMARK_KINDS = {
    "active": SHELFMARK,
    "alternative": Label(
        "Alternative Signatur", "Autre cote", "Segnatura alternativa", "Alternative shelfmark"
    ),
    "former": Label("Frühere Signatur", "Ancienne cote", "Vecchia segnatura", "Former shelfmark"),
}

# ISO 639-2 codes of the four languages.
LANGUAGE_CODES = {"de": "ger", "fr": "fre", "it": "ita", "en": "eng"}


def title_of(description: Description, language: str) -> str:
    return without_marks(facts.title(description)).strip() or UNTITLED.text(language)
