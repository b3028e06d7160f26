"""The names of the areas into which the fields of a record are grouped for display.

They are the seven areas of ISAD(G), with one more for manuscripts and one for headings.
"""

from records.format.wording import Label

AREAS = {
    "identity": Label("Identifikation", "Identification", "Identificazione", "Identity"),
    "context": Label("Kontext", "Contexte", "Contesto", "Context"),
    "content": Label(
        "Inhalt und innere Ordnung",
        "Contenu et structure",
        "Contenuto e struttura",
        "Content and structure",
    ),
    "codicology": Label(
        "Äussere Beschreibung",
        "Description matérielle",
        "Descrizione esterna",
        "Physical description",
    ),
    "access": Label(
        "Zugangs- und Benutzungsbedingungen",
        "Conditions d’accès et d’utilisation",
        "Condizioni di accesso e di utilizzazione",
        "Conditions of access and use",
    ),
    "allied": Label(
        "Sachverwandte Unterlagen",
        "Sources complémentaires",
        "Documentazione collegata",
        "Allied materials",
    ),
    "notes": Label("Anmerkungen", "Notes", "Note", "Notes"),
    "headings": Label(
        "Namen und Schlagwörter", "Noms et sujets", "Nomi e soggetti", "Access points"
    ),
    "control": Label(
        "Verzeichnungskontrolle",
        "Contrôle de la description",
        "Controllo della descrizione",
        "Description control",
    ),
}
