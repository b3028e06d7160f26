"""Reads a unit's physical description as 300, and its languages as 008, 041 and 546."""

import re
from collections.abc import Sequence

from records.files.ead import losses, notes
from records.files.ead.headings import HeadingReader, Place
from records.files.ead.labels import label, labelled
from records.files.ead.text import attribute, has_own_words, line, measured, name_of, text
from records.files.ead.unit import Component
from records.files.units import language_code, word_key
from records.files.xmlstream import Element
from records.format import codes
from records.format.sorting import fold

_CODES = {"extent": "a", "physfacet": "b", "dimensions": "c"}
# Labels that say no more than the subfield does.
_PLAIN_LABELS = frozenset({"umfang", "extent", "format", "masse", "dimensions", "importance"})
_BINDING = re.compile("einband|reliure|legatura")
# The terms of 340 $a, without which a record may have no note on the support.
_SUPPORTS = {
    "Pergament": re.compile(r"\b(pergam|parch|velin|vellum|membran)"),
    "Papier": re.compile(r"\b(papier|paper|carta\b|cartace)"),
    "Papyrus": re.compile(r"\bpap[iy]r[ou]"),
}

_Parts = dict[str, list[str]]


def read_physical(unit: Component, elements: Sequence[Element], headings: HeadingReader) -> None:
    """Make one 300 of all `physdesc` elements, as that field does not repeat."""
    groups = [parts for element in elements if (parts := _parts(unit, element, headings))]
    if sum("a" in parts for parts in groups) > 1:
        # Features and sizes must stay with the extent that they describe.
        for parts in groups:
            details = [*parts.get("b", ()), *parts.get("c", ())]
            if details and "a" in parts:
                parts.update(a=[f"{', '.join(parts['a'])} ({'; '.join(details)})"], b=[], c=[])
    extents, features, sizes = ([t for parts in groups for t in parts.get(c, ())] for c in "abc")
    unit.add(
        "300",
        "  ",
        *(("a", words) for words in extents),
        ("b", "; ".join(features)),
        *(("c", words) for words in sizes),
    )


def _parts(unit: Component, element: Element, headings: HeadingReader) -> _Parts:
    """Return the texts for 300 by subfield. What has a field of its own goes there."""
    parts: _Parts = {}
    if attribute(element, "localtype") in notes.TYPED_NOTES:
        _typed_note(unit, element)
    elif has_own_words(element) or name_of(element) == "physdescstructured":
        parts = {"a": [words]} if (words := line(element)) else {}
    else:
        for part in element:
            name, called = name_of(part), attribute(part, "label", "type")
            if name == "genreform":
                headings.access_point(part, Place.INDEX)
            elif part.get("type") in notes.TYPED_NOTES:
                _typed_note(unit, part)
            elif name not in _CODES:
                notes.read_note(unit, part)
            elif _BINDING.search(fold(called)):
                unit.add("563", "  ", ("a", text(part)))
            elif words := measured(part, line(part)):
                # `12 boxes` explains itself, and `12` or `yes` does not.
                is_plain = name == "extent" and any(map(str.isalpha, line(part)))
                is_plain = is_plain or word_key(called) in _PLAIN_LABELS
                parts.setdefault(_CODES[name], []).append(
                    words if is_plain else labelled(called, words)
                )
    return parts


def _typed_note(unit: Component, element: Element) -> None:
    if attribute(element, "type", "localtype") != "support":
        notes.read_note(unit, element)
        return
    words = text(element)
    if supports := [term for term, names in _SUPPORTS.items() if names.search(fold(words))]:
        unit.add("340", "  ", *(("a", term) for term in supports))
        unit.add("500", "CA", ("a", words))
    elif words:
        unit.note(labelled(label("support", unit.language), words))


def read_languages(unit: Component, elements: Sequence[Element]) -> None:
    found: dict[str, None] = {}
    for element in elements:
        said = [text(element).replace("\n", ", ")]
        for language in element.iter("{*}language"):
            given = attribute(language, "langcode")
            code = language_code(given or line(language))
            if code in codes.HISTORICAL_STAGES and not line(language):
                said.append(codes.language_name(code, unit.language))
            if code:  # HAN codes the modern language, and names the stage in words
                found[codes.HISTORICAL_STAGES.get(code, code)] = None
            elif given:
                unit.lose(losses.LANGUAGE, "language", given)
                said.append(given)
        unit.add("546", "  ", ("a", ", ".join(filter(None, said))))
    unit.language_code = next(iter(found), "")
    if len(found) > 1:
        unit.add("041", "  ", *(("a", code) for code in found))
