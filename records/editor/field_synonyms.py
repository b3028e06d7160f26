"""Everyday words by which the "Add a field" list finds a field, such as "summary" for 520.

They are only searched, never shown, so the four languages share one string.
"""

_AUTHOR = (
    "author writer sender composer photographer artist Autor Verfasser Absender Komponist Fotograf"
    " auteur expéditeur compositeur photographe autore mittente compositore fotografo"
)
_PRODUCTION = "date year written Datum Datierung Jahr Laufzeit année datation data anno datazione"

# By the field's key.
FIELD_WORDS = {
    "100": _AUTHOR,
    "260": _PRODUCTION,
    "264": _PRODUCTION,
    "300": "pages leaves dimensions Seiten Blätter Masse Laufmeter feuillets pagine fogli misure",
    "340": (
        "material parchment paper Pergament Papier parchemin matériau pergamena carta materiale"
    ),
    "355": "closed closure period gesperrt Sperrfrist Schutzfrist fermé délai chiuso termine",
    "490": "fonds series belongs Bestand Serie übergeordnet Verknüpfung série fondo",
    "506": "restriction permission Einschränkung Bewilligung autorisation restrizione permesso",
    "520": "summary abstract Zusammenfassung Regest Enthält Darin résumé regeste riassunto regesto",
    "541": "gift donor purchase Schenkung Kauf Depositum don achat dépôt dono acquisto deposito",
    "545": "biography life Biografie Lebenslauf biographie biografia",
    "561": "provenance custody Provenienz Herkunft provenienza",
    "650": "keyword subject Schlagwort Stichwort mot-clé sujet parola chiave soggetto",
    "852": "call number reference code Signatur Standort cote segnatura collocazione",
    "856": (
        "digitised digitized scan image online website Digitalisat Bild numérisation"
        " digitalizzazione immagine"
    ),
}
# By the role's relator code.
ROLE_WORDS = {
    "rcp": "recipient Empfänger",
    "fmo": "former owner provenance Provenienz provenienza",
    "scr": "copyist Kopist",
}
HIDING_WORDS = (
    "hide hidden secret confidential private verbergen verstecken geheim vertraulich masquer cacher"
    " confidentiel nascondere segreto riservato"
)
