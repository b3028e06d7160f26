"""The words that the EAD reader adds to a record, in the language of the finding aid."""

from records.format.wording import LANGUAGES, Label

_LABELS = {
    # By element, for notes that the field's own label does not explain.
    "prefercite": Label("Zitierweise", "Citation", "Citazione", "Preferred citation"),
    "phystech": Label("Physische Beschaffenheit", "Caractéristiques matérielles",
                      "Caratteristiche materiali", "Physical characteristics"),
    "genreform": Label("Gattung", "Genre", "Genere", "Genre"),
    "appraisal": Label("Bewertung", "Évaluation", "Valutazione", "Appraisal"),
    "separatedmaterial": Label("Abgetrenntes Material", "Documents séparés", "Materiale separato",
                               "Separated material"),
    "fileplan": Label("Aktenplan", "Plan de classement", "Titolario", "File plan"),
    "index": Label("Register", "Index", "Indice", "Index"),
    "physloc": Label("Standort", "Localisation", "Collocazione", "Location"),
    "unittitle": Label("Titel", "Titre", "Titolo", "Title"),
    "unitid": Label("Signatur", "Cote", "Segnatura", "Shelfmark"),
    "unitdate": Label("Laufzeit", "Dates", "Date", "Dates"),
    "otherlevel": Label("Stufe", "Niveau", "Livello", "Level"),
    # By the value of an attribute.
    "userestrict ead": Label("Rechte an den Metadaten", "Droits sur les métadonnées",
                             "Diritti sui metadati", "Rights in the metadata"),
    "userestrict dao": Label("Rechte an den Digitalisaten", "Droits sur les copies numériques",
                             "Diritti sulle copie digitali", "Rights in the digital copies"),
    "support": Label("Beschreibstoff", "Support", "Supporto", "Support"),
    "bulk": Label("Schwerpunkt", "surtout", "soprattutto", "bulk"),
    "bce": Label("v. Chr.", "av. J.-C.", "a.C.", "BC"),
    "approximate": Label("ca.", "vers", "ca.", "ca."),
}  # fmt: skip
# What the reader may add to the wording of a date.
DATE_WORDS = (
    "AH",
    *(_LABELS[k].text(c) for k in ("bulk", "bce", "approximate") for c in LANGUAGES),
)


def label(name: str, language: str) -> str:
    """Return the word for an element or an attribute's value, or an empty string."""
    return _LABELS[name].text(language) if name in _LABELS else ""


def labelled(heading: str, content: str) -> str:
    return ": ".join(filter(None, (heading.rstrip(" :\u00a0"), content)))
