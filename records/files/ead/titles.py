"""Reads a unit's `unittitle` elements as its title, its further titles and its incipits."""

import re
from collections.abc import Sequence

from records.files.ead.headings import HeadingReader, Place
from records.files.ead.text import (
    attribute,
    has_own_words,
    line,
    name_of,
    take_addresses,
    take_out,
)
from records.files.ead.unit import Component
from records.files.xmlstream import Element
from records.format.description import Subfield

_PARTS = {"subtitle": "b", "parallel": "d", "further": "i"}
# What sets a date off from the title. After a number, a comma is part of the date: `May 3, 1912`.
_SET_OFF = re.compile(r"(?<![\d\s])\s*[,;:]\s*$")
_MARKS = " \t\r\n.,;"


def read_titles(
    unit: Component, elements: Sequence[Element], headings: HeadingReader
) -> list[Element]:
    """Give the unit its titles, and return the `unitdate` elements that stand in them."""
    dates: list[Element] = []
    parts: list[Subfield] = []
    for element in sorted(elements, key=_is_incipit):
        dates += element.iter("{*}unitdate")
        headings.within(element, Place.TITLE)
        for address in take_addresses(element):
            unit.add("856", "  ", ("u", address))
        _cut_final_dates(element)
        words = line(element)
        if not words:
            continue
        if _is_incipit(element):
            unit.add("690", "A1", ("a", words))
            unit.title = unit.title or words
        elif code := _PARTS.get(attribute(element, "type", "localtype")):
            parts.append((code, words))
        elif not unit.title:
            unit.title = words
        else:
            is_list = not has_own_words(element) and all(name_of(e) == "title" for e in element)
            for each in element if is_list else [element]:
                unit.add("246", "  ", ("a", line(each)))
    unit.title_parts = tuple(parts)
    return dates


def _is_incipit(title: Element) -> bool:
    return "incipit" in attribute(title, "type", "localtype", "label").lower()


def _cut_final_dates(title: Element) -> None:
    """Take out the dates of `Minutes, 1901, 1905`. That of `Diary of 1941` is part of the title."""
    final = []
    for child in reversed(title):
        if name_of(child) != "unitdate" or (child.tail or "").strip(_MARKS):
            break
        final.append(child)
    if not final:
        return
    before = final[-1].getprevious()
    words = (title.text if before is None else before.tail) or ""
    start = "" if before is None else "".join(map(str, before.itertext()))
    if (start + words).strip() and not _SET_OFF.search((start + words)[-100:]):
        return
    for date in final:
        date.tail = None
        take_out(date)
    if before is None:
        title.text = words.rstrip(" \t\r\n,;:")
    else:
        before.tail = words.rstrip(" \t\r\n,;:")
