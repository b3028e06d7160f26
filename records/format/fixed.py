"""The coded fields FMT, leader and 008: their codes, and the positions a cataloguer fills in."""

from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from records.format import codes
from records.format.description import Description, Field
from records.format.wording import Label

LEADER_LENGTH = 24
FIXED_LENGTH = 40
# What a new record starts from: a manuscript at the normal level, with nothing known of it.
BLANK = {
    "LDR": "00000ntm a22000004u 4500",
    "008": f"{'':6}nuuuuuuuuxx {'':17}und  ",
}

FORMATS = {
    "BK": Label("Text", "Texte", "Testo", "Text"),
    "MX": Label("Gemischtes Material", "Documents mixtes", "Materiale misto", "Mixed materials"),
    "MP": Label("Karten", "Cartes", "Carte geografiche", "Maps"),
    "MU": Label("Musik und Ton", "Musique et son", "Musica e suono", "Music and sound"),
    "VM": Label("Bild, Film, Gegenstand", "Image, film, objet", "Immagine, film, oggetto",
                "Picture, film, object"),
    "SE": Label("Fortlaufende Publikation", "Publication en série", "Pubblicazione in serie",
                "Serial"),
    "CF": Label("Elektronische Daten", "Données électroniques", "Dati elettronici",
                "Computer files"),
}  # fmt: skip

_KINDS = {
    "t": Label("Manuskript (Text)", "Manuscrit (texte)", "Manoscritto (testo)",
               "Manuscript (text)"),
    "p": Label("Gemischtes Material (Dossier, Archiv)", "Documents mixtes (dossier, archives)",
               "Materiale misto (fascicolo, archivio)", "Mixed materials (file, archive)"),
    "d": Label("Musikmanuskript", "Musique manuscrite", "Musica manoscritta", "Manuscript music"),
    "f": Label("Kartenmanuskript", "Carte manuscrite", "Carta manoscritta", "Manuscript map"),
    "k": Label("Bild", "Image", "Immagine", "Picture"),
    "r": Label("Gegenstand", "Objet", "Oggetto", "Object"),
    "a": Label("Text (gedruckt, elektronisch, Mikroform)",
               "Texte (imprimé, électronique, microforme)",
               "Testo (a stampa, elettronico, microforma)",
               "Text (printed, electronic, microform)"),
    "c": Label("Musikdruck", "Musique imprimée", "Musica a stampa", "Printed music"),
    "e": Label("Karte (gedruckt, elektronisch)", "Carte (imprimée, électronique)",
               "Carta (a stampa, elettronica)", "Map (printed, electronic)"),
    "g": Label("Dia, Film, Video", "Diapositive, film, vidéo", "Diapositiva, film, video",
               "Slide, film, video"),
    "i": Label("Tonaufzeichnung (nicht Musik)", "Enregistrement sonore (non musical)",
               "Registrazione sonora (non musicale)", "Sound recording (not music)"),
    "j": Label("Tonaufzeichnung (Musik)", "Enregistrement sonore (musique)",
               "Registrazione sonora (musica)", "Sound recording (music)"),
    "m": Label("Elektronische Daten (kein Text)", "Données électroniques (hors texte)",
               "Dati elettronici (non testuali)", "Electronic data (not text)"),
    "o": Label("Medienpaket", "Ensemble multisupport", "Kit multimediale", "Kit"),
}  # fmt: skip
_FORMAT_OF_KIND = {
    kind: fmt
    for fmt, kinds in {
        "BK": "ta",
        "MU": "dcij",
        "MP": "fe",
        "MX": "p",
        "VM": "krgo",
        "CF": "m",
    }.items()
    for kind in kinds
}

_UNITS = {
    "m": Label("Dokument oder Sammlung", "Document ou ensemble", "Documento o raccolta",
               "Document or collection"),
    "a": Label("Teil eines Bandes", "Partie d’un volume", "Parte di un volume", "Part of a volume"),
    "s": FORMATS["SE"],
    "b": Label("Fortlaufender Teil einer Publikation", "Partie en série d’une publication",
               "Parte seriale di una pubblicazione", "Serial part of a publication"),
    "c": Label("Künstliches Sammelwerk", "Recueil factice", "Raccolta fattizia",
               "Made-up collection"),
}  # fmt: skip
_COMPLETENESS = {
    " ": Label("Maximalniveau", "Niveau complet", "Livello completo", "Full"),
    "4": Label("Normalniveau", "Niveau normal", "Livello normale", "Normal"),
    "7": Label("Minimalniveau", "Niveau minimal", "Livello minimo", "Minimal"),
    "u": Label("Unbekannt (konvertiert)", "Inconnu (notice convertie)",
               "Sconosciuto (scheda convertita)", "Unknown (converted)"),
}  # fmt: skip
_DATE_TYPES = {
    "s": Label("Ein Jahr", "Une seule année", "Un solo anno", "A single year"),
    "m": Label("Mehrere Jahre", "Plusieurs années", "Più anni", "Several years"),
    "q": Label("Mutmasslicher Zeitraum", "Période présumée", "Periodo presunto", "Presumed period"),
    "n": Label("Unbekannt", "Date inconnue", "Data sconosciuta", "Unknown"),
}


class Position(NamedTuple):
    """One coded element of the leader or 008, such as the language in 008/35-37.

    `start` and `end` are as in a slice. `choices` is empty for years, and for country and language,
    whose lists are in `codes`.

        POSITIONS["language"].of(description)  # "ger"
        POSITIONS["language"].set(description, "lat")  # a changed copy
    """

    key: str
    tag: str
    start: int
    end: int
    label: Label
    choices: Mapping[str, Label] = {}

    @property
    def name(self) -> str:
        """The position as the format writes it: `LDR/06`, `008/15-17`."""
        last = f"-{self.end - 1:02}" if self.end - self.start > 1 else ""
        return f"{self.tag}/{self.start:02}{last}"

    def options(self, language: str | None) -> list[tuple[str, str]]:
        """Return codes and their names for a pick list, or nothing where the value is typed."""
        if self.key == "country":
            return codes.country_choices(language)
        if self.key == "language":
            return codes.language_choices(language)
        return [(code, label.text(language)) for code, label in self.choices.items()]

    def read(self, value: str) -> str:
        """Return this element of a leader or 008.

        An element of several characters loses its trailing blanks. A single blank is a code.
        """
        text = value[self.start : self.end]
        return text.rstrip() if self.end - self.start > 1 else text

    def write(self, value: str, text: str) -> str:
        """Return `value` with only this element changed. Raises ValueError if it is too long."""
        width = self.end - self.start
        if len(text) > width:
            raise ValueError(f"{self.name} takes {width} characters, not {text!r}")
        if self.read(value).ljust(width) == text.ljust(width):
            return value
        return overwritten(value, self.start, text.ljust(width))

    def of(self, description: Description) -> str:
        """Return this element of a record."""
        return self.read(description.control(self.tag))

    def set(self, description: Description, text: str) -> Description:
        """Return a copy of the record with this element set. A missing leader or 008 is added."""
        old = description.first(self.tag)
        new = Field.control(self.tag, self.write(old.value if old else BLANK[self.tag], text))
        if old is None:
            return description.with_added(new)
        return description.with_fields(new if field is old else field for field in description)


POSITIONS = {
    position.key: position
    for position in (
        Position("kind", "LDR", 6, 7,
                 Label("Materialart", "Type de document", "Tipo di materiale", "Kind of material"),
                 _KINDS),
        Position("unit", "LDR", 7, 8,
                 Label("Bibliografische Ebene", "Niveau bibliographique", "Livello bibliografico",
                       "Bibliographic level"), _UNITS),
        Position("completeness", "LDR", 17, 18,
                 Label("Erschliessungstiefe", "Niveau de catalogage", "Livello di catalogazione",
                       "Depth of cataloguing"), _COMPLETENESS),
        Position("date-type", "008", 6, 7,
                 Label("Art der Datierung", "Type de date", "Tipo di data", "Kind of date"),
                 _DATE_TYPES),
        Position("start-year", "008", 7, 11,
                 Label("Jahr oder Anfangsjahr", "Année ou année de début", "Anno o anno iniziale",
                       "Year or first year")),
        Position("end-year", "008", 11, 15,
                 Label("Endjahr", "Année de fin", "Anno finale", "Last year")),
        Position("country", "008", 15, 18,
                 Label("Entstehungsland", "Pays d’origine", "Paese d’origine",
                       "Country of origin")),
        Position("language", "008", 35, 38, Label("Sprache", "Langue", "Lingua", "Language")),
    )
}  # fmt: skip


def format_of_leader(leader: str) -> str:
    """Return the FMT that LDR/06-07 call for, or an empty string."""
    return "SE" if leader[6:8] in ("ab", "as") else _FORMAT_OF_KIND.get(leader[6:7], "")


def overwritten(value: str, start: int, text: str) -> str:
    """Return `value` with `text` written over it from `start`, padded with blanks if needed."""
    return value[:start].ljust(start) + text + value[start + len(text) :]


def entered_today() -> str:
    """Return today as 008/00-05, for a record whose source gives no day of first entry."""
    return f"{datetime.now():%y%m%d}"
