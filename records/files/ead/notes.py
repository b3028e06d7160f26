"""Maps EAD's notes, access points and links to fields. What has no field of its own goes to 500."""

import re
from collections.abc import Iterator
from functools import cache

from records.files.ead.text import address_of, attribute, line, name_of, take_out, text
from records.files.units import filled, name_and_dates
from records.files.xmlstream import Element
from records.format.description import Field
from records.format.editions import definition
from records.format.facts import ROLE_RELATORS, gnd_number
from records.format.sorting import fold
from records.format.wording import LANGUAGES, Label

# Tag, indicators and code.
NOTES = {
    "abstract": "520  a", "scopecontent": "520  a", "bioghist": "545  a", "custodhist": "561  a",
    "acqinfo": "541  a", "accruals": "584  a", "appraisal": "5831 a", "processinfo": "5831 a",
    "accessrestrict": "506  a", "legalstatus": "506  a", "userestrict": "540  a",
    "otherfindaid": "555  a", "originalsloc": "5351 a", "altformavail": "530  a",
    "relatedmaterial": "544  n", "separatedmaterial": "544  n", "bibliography": "581  a",
    "odd": "500  a", "note": "500  a", "didnote": "500  a",
}  # fmt: skip
# By the `type` of a `physfacet` or an `odd`.
TYPED_NOTES = {
    "support": "500CAa", "collation": "500CBa", "foliation": "500CCa", "rubrication": "500DAa",
    "initials": "500DBa", "miniatures": "500DCa", "music": "500M a", "additions": "500Z a",
    "accompanying": "500A a", "binding": "563  a", "exhibitions": "585  a",
    "variant-title": "246  a",
}  # fmt: skip
HIDDEN_NOTES = {
    "bioghist": "5450 a", "altformavail": "5301 a", "processinfo": "5830 a", "appraisal": "5830 a",
    "acqinfo": "541  h",
}  # fmt: skip
_OTHER, _HIDDEN_OTHER = "500  a", "520X a"

NAMES = frozenset({"persname", "famname", "name", "corpname"})
TERMS = frozenset({"subject", "function", "occupation", "geogname", "title", "genreform"})

# For notes that the field's own label does not explain, and that have no heading.
_LABELS = {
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
}  # fmt: skip
# A heading made of these words, or of the field's labels, says no more than the field does.
_GENERIC_WORDS = """
    a access accruals acquisition administrative aids and arrangement biographical biography
    collection conditions content contents controlled custodial general governing headings
    historical history immediate information material materials note notes of on other processing
    related restrictions scope source summary terms the use abstract
"""
_WORD = re.compile(r"\w+")


def note(element: Element, language: str, hidden: bool = False) -> Iterator[Field]:
    """Yield the field for a note, unless it is empty. A `hidden` note gets a hidden field."""
    name = name_of(element)
    place = TYPED_NOTES.get(attribute(element, "type", "localtype")) or NOTES.get(name)
    if hidden:
        place = HIDDEN_NOTES.get(name)
    tag, indicators, code = re.split(
        "(?<=^...)(..)", place or (_HIDDEN_OTHER if hidden else _OTHER)
    )
    heading = heading_of(element, Field(tag, indicators) if place else None)
    content = text(element) or address_of(element)
    if hidden and address_of(element) not in content:
        content += f" ({address_of(element)})"
    if content and not heading:
        heading = label(name, language)
    if content or (heading and element.get("label") is None):
        yield Field(tag, indicators, ((code, labelled(heading, content)),))


def label(name: str, language: str) -> str:
    return _LABELS[name].text(language) if name in _LABELS else ""


def labelled(heading: str, content: str) -> str:
    return ": ".join(filter(None, (heading.rstrip(" :"), content)))


def heading_of(element: Element, field: Field | None) -> str:
    """Remove the element's `head` and return it, unless it only repeats what `field` is called."""
    heading = attribute(element, "label")
    if len(element) and name_of(element[0]) == "head":
        heading = line(element[0])
        take_out(element[0])
    if field and _uninformative_words(field).issuperset(_WORD.findall(fold(heading))):
        return ""
    return heading


@cache
def _uninformative_words(field: Field) -> frozenset[str]:
    entry = definition("2012").of(field)
    labels = (entry.label, entry.name_of(field, public=True)) if entry else ()
    words = " ".join(each.text(language) for each in labels for language in LANGUAGES)
    return frozenset(_WORD.findall(fold(words) + _GENERIC_WORDS))


def name_field(element: Element, tag: str, role: str = "") -> Field:
    """Return a person in `tag` (100, 600, 700 or 901), or a corporate body in its counterpart."""
    name, dates = line(element) or attribute(element, "normal"), ""
    if name_of(element) == "corpname":
        tag = {"100": "710", "600": "610", "700": "710", "901": "902"}[tag]
    else:
        name, dates = name_and_dates(name)
    indicator = next((i for i, code in ROLE_RELATORS.get(tag, {}).items() if code == role), " ")
    return filled(tag, indicator + " ", ("a", name), ("d", dates), ("0", _authority(element)))


def _authority(element: Element) -> str:
    given = attribute(element, "authfilenumber", "identifier")
    prefix = (
        "(DE-588)" if given[:1].isdigit() and element.get("source", "").lower() == "gnd" else ""
    )
    number = gnd_number(Field("100", "  ", (("0", prefix + given),)))
    return number and f"(DE-588){number}"


def access_point(element: Element, language: str) -> Iterator[Field]:
    name, term = name_of(element), line(element) or attribute(element, "normal")
    role = attribute(element, "role", "relator")
    if not term:
        return
    if name in NAMES:
        special = ROLE_RELATORS["902" if name == "corpname" else "901"].values()
        if role in special:
            yield name_field(element, "901", role)
        elif role.lower() in ("", "subject"):
            added = not role and element.get("encodinganalog", "").startswith("7")
            yield name_field(element, "700" if added else "600")
        else:
            yield name_field(element, "700")
            yield filled("500", "  ", ("a", labelled(role, term)))
    elif name == "genreform":
        # 655 takes only the terms of HAN's own list.
        yield filled("500", "  ", ("a", labelled(label(name, language), term)))
    elif name == "title":
        incipit = attribute(element, "type", "localtype") == "incipit"
        yield filled("690", "A1", ("a", term)) if incipit else filled("730", "  ", ("a", term))
    elif name == "geogname" and role == "prp":
        yield filled("752", "  ", ("d", term), ("0", _authority(element)))
    else:
        tag = "651" if name == "geogname" else "650"
        yield filled(tag, " 7", ("a", term), ("0", _authority(element)))


def links(element: Element) -> Iterator[Field]:
    """Yield an 856 for each address in a `dao` or a group. The description goes with the first."""
    words = " ".join("".join(map(str, element.itertext())).split())
    for each in element.iter():
        if address := address_of(each):
            title = next((str(v) for key, v in each.items() if str(key).endswith("title")), "")
            said = dict.fromkeys(filter(None, (" ".join(title.split()), words)))
            yield filled("856", "  ", ("u", address), *(("z", each) for each in said))
            words = ""
    if words:
        yield filled("500", "  ", ("a", words))
