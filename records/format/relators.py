"""MARC relator codes, which give a name's role, and the words that stand for them in records.

`facts.relators` reads the roles of a field, and `labels.RoleNames` names them for a reader.
"""

from records.format.sorting import fold

# The vocabulary that has a term for each first indicator of these fields.
ROLE_VOCABULARIES = {"901": "person-role", "902": "body-role"}

# The German terms of RDA, as the D-A-CH catalogues write them beside the code.
RELATOR_TERMS = {
    "ann": "Annotator", "arr": "Arrangeur", "art": "Künstler", "aut": "Verfasser",
    "bnd": "Buchbinder", "cmp": "Komponist", "cnd": "Dirigent", "col": "Sammler",
    "com": "Zusammenstellender", "cre": "Geistiger Schöpfer", "crp": "Korrespondent",
    "ctb": "Mitwirkender", "ctg": "Kartograf", "dgg": "Grad-verleihende Institution",
    "drt": "Regisseur", "dte": "Widmungsempfänger", "dto": "Widmender", "edt": "Herausgeber",
    "fmo": "Früherer Eigentümer", "hnr": "Gefeierter", "ill": "Illustrator",
    "isb": "Herausgebendes Organ", "lyr": "Textdichter", "orm": "Veranstalter", "oth": "Sonstige",
    "pat": "Auftraggeber", "pbl": "Verlag", "pht": "Fotograf", "ppm": "Papiermacher",
    "pra": "Praeses", "prf": "Ausführender", "prt": "Drucker", "rcp": "Adressat",
    "rsp": "Respondent", "scr": "Schreiber", "trl": "Übersetzer",
    "wpr": "Verfasser eines Vorworts",
}  # fmt: skip

# For names whose role is given in words only. Gendered and abbreviated forms start alike.
_ROLE_STEMS = {
    "aut": ("autor", "verfasser", "auteur", "author"),
    "rcp": ("adressat", "empfanger", "destinata", "addressee", "recipient"),
    "cre": ("aktenbildner", "bestandsbildner", "soggetto produttore", "creator"),
    "scr": ("schreiber", "copist", "scribe"),
    "ann": ("annotat",),
    "bnd": ("buchbinder", "relieur", "legator", "binder"),
    "dte": ("widmungsempfanger", "dedicatair", "dedicatari", "dedicatee"),
    "dto": ("widmungsverfasser", "widmende", "auteur de la dedicace", "autore della dedica",
            "dedicator"),
    "fmo": ("vorbesitzer", "fruherer eigentumer", "ancien possesseur", "possess", "former owner"),
    "ill": ("illustrat",),
    "pat": ("auftraggeber", "commanditaire", "committente", "patron"),
    "ppm": ("papierhersteller", "papetier", "papermaker"),
    "pra": ("praeses", "prases"),
    "rsp": ("responden",),
    "edt": ("herausgeber", "hrsg", "editor"),
    "trl": ("ubersetzer", "traduct", "tradutt", "translator"),
    "cmp": ("komponist", "composit", "composer"),
    "pht": ("fotograf", "photograph"),
}  # fmt: skip
_STEMS = sorted(
    ((stem, code) for code, stems in _ROLE_STEMS.items() for stem in stems),
    key=lambda pair: -len(pair[0]),
)


def role_term_code(tag: str) -> str:
    """Return the code of the subfield that gives a role in words: $j of a meeting, else $e."""
    return "j" if tag.endswith("11") else "e"


def guess_relator(word: str) -> str:
    """Return the relator code for a role as a cataloguer worded it, or an empty string."""
    folded = fold(word).strip()
    return next((code for stem, code in _STEMS if folded.startswith(stem)), "")
