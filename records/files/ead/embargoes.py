"""How HAN's own EAD states protection, and reading that back.

EAD has no element for an embargo, and apeEAD no attribute that could mark one. So an embargo is
known by its heading, and its end by the label before it, in any of the four languages.
"""

from functools import cache

from records.files.ead.text import attribute, line, name_of
from records.files.units import filled
from records.files.xmlstream import Element
from records.format.description import Field
from records.format.editions import definition
from records.format.wording import COLON, LANGUAGES

# The `altrender` of a component that is internal only because a unit above it is.
HIDDEN_FROM_ABOVE = "hidden-from-above"


def embargo_heading(field: Field, language: str) -> str:
    """Return the heading of a 355, which says whether it covers the documents or the record."""
    entry = definition("2012").fields["355"]
    covers = entry.ind1["5" if field.ind1 == "5" else "0"]
    return f"{entry.label.text(language)} ({covers.label.text(language)})"


def read_embargo(element: Element) -> tuple[Field, str] | None:
    """Return the 355 that this element states, and the heading if that also names a higher unit."""
    if name_of(element) != "accessrestrict" or not len(element) or name_of(element[0]) != "head":
        return None
    heading, *paragraphs = map(line, element)
    name, _, source = heading.partition(": ")
    indicators = _indicators_by_heading().get(name)
    marks = attribute(element, "type", "localtype"), attribute(element, "encodinganalog")
    if not paragraphs or (indicators is None and marks != ("embargo", "355")):
        return None
    ends = [words for words in paragraphs if words.startswith(_end_labels())]
    kind = " ".join(words for words in paragraphs if words not in ends)
    subfields = ("a", kind), *(("h", words.partition(":")[2].strip()) for words in ends)
    return filled("355", indicators or "0 ", *subfields), source and heading


@cache
def _indicators_by_heading() -> dict[str, str]:
    return {
        embargo_heading(Field("355", indicators), language): indicators
        for indicators in ("0 ", "5 ")
        for language in LANGUAGES
    }


@cache
def _end_labels() -> tuple[str, ...]:
    label = definition("2012").fields["355"].subfields["h"].label
    return tuple((label.text(each) + COLON.text(each)).rstrip() for each in LANGUAGES)
