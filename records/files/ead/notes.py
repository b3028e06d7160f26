"""Maps EAD's notes and links to fields. What has no field of its own goes to 500."""

import re
from functools import cache

from records.files.ead import losses
from records.files.ead.labels import label, labelled
from records.files.ead.text import address_of, attribute, line, name_of, take_out, text
from records.files.ead.unit import Component
from records.files.xmlstream import Element
from records.format.description import Field
from records.format.editions import definition
from records.format.sorting import fold
from records.format.wording import LANGUAGES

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
_KALLIOPE_LOG = "Steuerfelder"  # the heading of the dates on which a record was made and changed

# A heading made of these words, or of the field's labels, says no more than the field does.
_GENERIC_WORDS = """
    a access accruals acquisition administrative aids and arrangement biographical biography
    collection conditions content contents controlled custodial general governing headings
    historical history immediate information material materials note notes of on other processing
    related restrictions scope source summary terms the use abstract
    bemerkung bemerkungen inhaltsangabe
"""
_WORD = re.compile(r"\w+")


def read_note(unit: Component, element: Element, hidden: bool = False) -> None:
    """Add the field for a note, unless it is empty. A `hidden` note gets a hidden field."""
    name, kind = name_of(element), attribute(element, "type", "localtype")
    place = TYPED_NOTES.get(kind) or NOTES.get(name)
    if hidden:
        place = HIDDEN_NOTES.get(name)
    elif name == "altformavail" and " " in kind and attribute(element, "encodinganalog").isdigit():
        place = _OTHER  # Kalliope puts here the fields that EAD has no element for
    elif name == "odd" and len(element) and line(element[0]) == _KALLIOPE_LOG:
        for date in element.iter("{*}date"):
            date.text = labelled(attribute(date, "type"), date.text or "")
            date.tag = "p"
        take_out(element[0])
        unit.add("583", "0 ", ("a", text(element)))
        return
    target = place or (_HIDDEN_OTHER if hidden else _OTHER)
    tag, indicators, code = target[:3], target[3:5], target[5]
    heading = heading_of(element, Field(tag, indicators) if place else None)
    content = text(element) or address_of(element)
    if hidden and address_of(element) not in content:
        content += f" ({address_of(element)})"
    if content:
        # A type in words, such as `Darin` or `enthält u.a.`, is a heading too.
        is_worded = " " in kind or kind.istitle() or (name == "abstract" and not kind.isascii())
        heading = heading or attribute(element, "title") or kind * is_worded
        heading = labelled(label(f"{name} {kind}", unit.language), heading)
        heading = heading or label(name, unit.language)
    if content or (heading and element.get("label") is None):
        unit.add(tag, indicators, (code, labelled(heading, content)))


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


def read_links(unit: Component, element: Element) -> None:
    """Add an 856 for each address in a `dao` or a group. The description goes with the first."""
    words = " ".join(" ".join(map(str, element.itertext())).split())
    for each in element.iter():
        title = next((str(v) for key, v in each.items() if str(key).endswith("title")), "")
        if address := address_of(each):
            said = dict.fromkeys(filter(None, (" ".join(title.split()), words)))
            unit.add("856", "  ", ("u", address), *(("z", each) for each in said))
            words = ""
        elif target := attribute(each, "entityref", "target"):
            unit.lose(losses.NO_ADDRESS, name_of(each), target)
    unit.note(words)
