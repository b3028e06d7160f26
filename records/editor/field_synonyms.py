"""Everyday words by which the lists of fields find one, such as "summary" for 520.

They are only searched, never shown, so the four languages share one string. They are model-made.
"""

from records.format.definition import FieldDefinition
from records.format.wording import LANGUAGES, Label

_AUTHOR = (
    "author writer sender composer photographer artist Autor Verfasser Absender Komponist Fotograf"
    " Künstler auteur expéditeur compositeur photographe artiste autore mittente compositore"
    " fotografo"
)
_DATE = "date year written Datum Datierung Jahr Laufzeit année datation data anno datazione"
_SORT_DATE = "sort date Sortierdatum Sortierform tri ordinamento"
_PLACE = "place town Ort Absendeort Ausstellungsort Schreibort lieu ville luogo città"
_SHELFMARK = "call number reference code Signatur Archivsignatur Bestellnummer cote segnatura"
_STORAGE = (
    "box folder shelf stacks strongroom Schachtel Karton Mappe Behältnis Magazin Depot Regal"
    " Gestell Tablar Tresor Lagerort Standort boîte carton chemise magasin rayon étagère"
    " emplacement scatola busta faldone cartella magazzino deposito scaffale collocazione"
)
_COPYRIGHT = (
    "copyright rights licence license Urheberrecht Nutzungsrechte Rechte Lizenz droits d’auteur"
    " d'auteur diritti diritto d’autore d'autore licenza"
)
_INCIPIT = "incipit opening words Initium Textanfang Anfangsworte début inizio"
_WATERMARK = "watermark Wasserzeichen filigrane filigrana"
_QUIRES = "collation gatherings Lagenformel Kollation Reklamanten Kustoden réclames fascicolazione"
_FOLIATION = "Blattzählung Seitenzählung"
_SCRIPT = (
    "handwriting hands columns lines ruling Schriftart Hände Schriftspiegel Schriftraum Spalten"
    " Zeilen Liniierung mains colonnes lignes réglure mani colonne righe rigatura"
)
_ILLUMINATION = (
    "illumination decoration Buchmalerei Buchschmuck Illustrationen enluminure décor miniatura"
    " decorazione"
)

# By the field's key, and the subfield if the words mean that alone. Editions share one table.
FIELD_WORDS = {
    "019": "remark memo Bemerkung Vermerk intern remarque osservazione",
    "046": _SORT_DATE,
    "100": _AUTHOR,
    "245 $a": "heading Überschrift Betreff intitulé intitolazione",
    "250": "draft copy version Entwurf Konzept Abschrift Fassung brouillon copie minuta copia",
    "260 $a": _PLACE,
    "260 $c": _DATE,
    "264 $a": _PLACE,
    "264 $c": _DATE,
    "300 $a": (
        "pages leaves metres boxes Seiten Blätter Laufmeter Schachteln Menge feuillets mètres"
        " linéaires boîtes pagine fogli carte metri lineari scatole"
    ),
    "300 $b": "seal typescript Siegel Typoskript sceau dactylogramme sigillo dattiloscritto",
    "300 $c": "dimensions height width Masse Maße Größe Höhe Breite taille misure",
    "340": (
        "material parchment paper Pergament Papier Trägermaterial Datenträger parchemin matériau"
        " pergamena carta materiale"
    ),
    "351 $a": "classification Gliederung Klassifikation Aktenplan plan titolario",
    "351 $c": "Stufe Ebene",
    "355": (
        "closed closure period gesperrt Sperrfrist Schutzfrist Datenschutz fermé délai"
        " communicabilité chiuso termine consultabilità"
    ),
    "490": "fonds series belongs Bestand Serie übergeordnet Verknüpfung série fondo",
    "500": "remark comment Bemerkung Kommentar Notiz remarque commentaire osservazione commento",
    "500 A_": "enclosure envelope Beilage Umschlag Couvert Kuvert enveloppe pièce jointe allegato",
    "500 B_": "bookplate Exlibris Besitzvermerk Stempel ex-libris timbre timbro",
    "500 CA": _WATERMARK,
    "500 CB": _QUIRES,
    "500 CC": _FOLIATION,
    "500 DC": _ILLUMINATION,
    "500 L_": _SCRIPT,
    "500 M_": "notation neumes Neumen notazione neumi",
    "500 Z_": "marginalia glosses Marginalien Glossen Nachträge Randnotizen gloses postille glosse",
    "505 $i": f"{_INCIPIT} colophon Kolophon Textende",
    "506": (
        "restriction permission use Einschränkung Bewilligung Benutzung Einsicht autorisation"
        " consultation restrizione permesso consultazione"
    ),
    "510": "catalogue Katalog catalogo",
    "520": (
        "summary abstract Zusammenfassung Regest Enthält Darin Beschreibung résumé regeste analyse"
        " riassunto regesto"
    ),
    "530": "microfilm facsimile Mikrofilm Faksimile fac-similé",
    "540": f"{_COPYRIGHT} publication Veröffentlichung pubblicazione",
    "541": (
        "gift donor purchase accession Schenkung Geschenk Kauf Depositum Erwerbung Ablieferung"
        " Zugang don achat dépôt versement dono acquisto deposito versamento"
    ),
    "542": _COPYRIGHT,
    "544": "see also related Verweis siehe auch voir aussi vedi anche",
    "545": "biography life Biografie Biographie Lebenslauf Vita biografia",
    "555": "inventory Inventar Verzeichnis Findbuch Repertorium inventaire inventario",
    "561": "provenance custody Provenienz Herkunft Überlieferung provenienza",
    "563": "cover clasps Deckel Schliessen Buchrücken plats fermoirs coperta fermagli",
    "581": "edition literature Edition Publikationen Sekundärliteratur édition edizione",
    "583": (
        "restoration conservation damage condition appraisal destruction Restaurierung"
        " Konservierung Bestandserhaltung Schaden Schäden Zustand Entsäuerung Bewertung Kassation"
        " restauration dégâts état tri élimination restauro conservazione danni scarto"
    ),
    "584": "Nachlieferung Zuwachs",
    "585": "loan Leihgabe Ausleihe prêt prestito",
    "592 $a": _WATERMARK,
    "592 $b": _QUIRES,
    "592 $c": _FOLIATION,
    "600": "mentioned erwähnt mentionné citato",
    "650": "keyword subject Schlagwort Stichwort Thema mot-clé sujet parola chiave soggetto",
    "655": "Textsorte Dokumentart Archivalienart typologie tipologia",
    "690 A1": _INCIPIT,
    "690 A2": "Gebetsinitium Gebetsanfang",
    "751": _PLACE,
    "752": _PLACE,
    "852": f"{_SHELFMARK} {_STORAGE}",
    "856": (
        "digitised digitized scan image online website Digitalisat Bild numérisation"
        " digitalizzazione immagine"
    ),
}
_SHELVING_WORDS = {"Location": _STORAGE, "Shelfmark": _SHELFMARK}
# By the role's relator code.
ROLE_WORDS = {
    "rcp": "recipient Empfänger",
    "fmo": "former owner provenance Provenienz Besitzer propriétaire provenienza proprietario",
    "scr": "copyist Kopist scribe amanuense",
    "cre": "Bestandsbildner Nachlasser Urheber",
    "ill": "illuminator Buchmaler enlumineur miniatore",
}
HIDING_WORDS = (
    "hide hidden secret confidential private verbergen verstecken geheim vertraulich masquer cacher"
    " confidentiel nascondere segreto riservato"
)


def all_names(label: Label) -> str:
    return " ".join(label.text(language) for language in LANGUAGES)


def subfield_words(entry: FieldDefinition, code: str) -> str:
    """Return the words that name a subfield, in all languages."""
    label = entry.subfields[code].label
    if entry.tag == "852":  # whose codes differ between the editions
        return f"{all_names(label)} {_SHELVING_WORDS.get(label.en, '')}"
    return f"{all_names(label)} {FIELD_WORDS.get(f'{entry.key} ${code}', '')}"


def field_words(entry: FieldDefinition, language: str) -> str:
    """Return the words that name a field, or in `language` one of its subfields."""
    words = [all_names(entry.label), entry.public_label.text(language)]
    words.append(FIELD_WORDS.get(entry.key, ""))
    if entry.key == "593":  # the sort date in 2012, and script and decoration later
        words.append(f"{_SCRIPT} {_ILLUMINATION}" if entry.area == "codicology" else _SORT_DATE)
    for code, subfield in entry.subfields.items():
        words += [subfield.label.text(language), FIELD_WORDS.get(f"{entry.key} ${code}", "")]
    return " ".join(filter(None, words))


def further_words(entry: FieldDefinition, language: str) -> str:
    """Return the words that find a field only after those that it is named for."""
    names = (all_names(subfield.label) for subfield in entry.subfields.values())
    return " ".join((entry.help.text(language), *names))
