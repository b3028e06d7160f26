"""A record's `Entry`: what its hits are ranked, sorted, filtered and counted by.

The facet values are packed into two text columns. `Entry.traits` has those that many records share,
such as language and genre, and `Entry.names` has the persons.
"""

from collections.abc import Iterable
from typing import Any

from records.format import facts, levels
from records.format.conventions import conventions
from records.format.copies import is_digitised
from records.format.description import Description
from records.format.sorting import filing_form, natural_key
from records.format.status import work_status
from records.format.vocabulary import term_key
from records.search.indexing import HeadingRow
from records.search.words import words_digest

SEPARATOR = "\x1f"

# The letter before each value in `Entry.traits` says which facet it belongs to. CODE is a 909 $f.
LANGUAGE, SUPPORT, GENRE, MATERIAL, PLACE, DIGITISED, CODE, LEVEL, STATUS = "lsgmodcvw"
PERSON = "p"  # stands before the values of `Entry.names` in memory

ENTRY_FIELDS = (
    "record",
    "weight",
    "title_key",
    "shelfmark_key",
    "traits",
    "names",
    "parent",
    "spans",
    "title_digest",
)
_SORTED_BY = 80  # characters


def packed(values: Iterable[str]) -> str:
    """Join distinct values into one string, with `SEPARATOR` on both sides of each."""
    text = SEPARATOR.join([value.replace(SEPARATOR, " ") for value in dict.fromkeys(values)])
    return f"{SEPARATOR}{text}{SEPARATOR}" if text else ""


def entry_row(description: Description, headings: list[HeadingRow]) -> tuple[Any, ...]:
    """Return a record's `Entry` as the values of `ENTRY_FIELDS`.

    The codes from 909 $f are the only hidden text in it. The public meets one only as a
    `Collection`, and a record with a work status is never public.
    """
    title = facts.title(description)
    level = facts.level(description)
    shelfmark = facts.active_shelfmark(description)
    values = [LANGUAGE + code for code in facts.languages(description)]
    by_tag = description.by_tag
    for prefix, tag, codes in (
        (SUPPORT, "340", "a"),
        (GENRE, "655", "a"),
        (MATERIAL, "906", "abcdeghij"),
        (MATERIAL, "907", "abcdefghij"),
        (CODE, "909", "f"),
    ):
        if tag in by_tag and (
            conventions(description.edition).is_han or tag < "900" or prefix == CODE
        ):
            for field in by_tag[tag]:
                values += [prefix + _value(prefix, text) for text in field.all(codes)]
    if is_digitised(description):
        values.append(DIGITISED + "1")
    if level:
        values.append(LEVEL + level.name)
    if status := work_status(description):
        values.append(STATUS + status)
    names = []
    for heading in headings:
        if heading.hidden:
            continue
        if heading.index_name == "PER" and heading.kind == "person":
            names.append(heading.text)
        elif heading.index_name in ("ORT", "SWDG"):
            values.append(PLACE + heading.text)
    return (
        description.number,
        10 * (level or levels.ITEM).rank + min(len(title), 200),
        natural_key(filing_form(facts.filing_title(description))[:_SORTED_BY]),
        natural_key(shelfmark.text[:_SORTED_BY]) if shelfmark else "",
        packed(values),
        packed(names),
        facts.parent_number(description) or 0,
        _packed_spans(description),
        words_digest(title),
    )


def _packed_spans(description: Description) -> str:
    """Return `;earliest,latest` for each of the record's dates, the earliest first."""
    spans = facts.date_spans(description)
    known = {(s.earliest, s.latest) for s in spans if not (s.has_open_start and s.has_open_end)}
    return "".join([f";{earliest},{latest}" for earliest, latest in sorted(known)])


def _value(prefix: str, text: str) -> str:
    return term_key(text) if prefix == CODE else "=".join(p.strip() for p in text.split("="))
