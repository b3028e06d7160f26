"""A record's facet values, packed into two text columns of `Entry`.

Counting a few packed columns in one pass over 200,000 hits is many times faster than a join for
each facet. `Entry.traits` has the facet values that many records share, such as language and genre,
and `Entry.names` has the persons.
"""

from collections.abc import Iterable
from typing import Any

from records.format import facts, levels
from records.format.conventions import conventions
from records.format.description import Description
from records.format.sorting import filing_form, natural_key
from records.format.vocabulary import term_key
from records.search.indexing import HeadingRow

SEPARATOR = "\x1f"

# The letter before each value in `Entry.traits` says which facet it belongs to. CODE is a 909 $f.
LANGUAGE, SUPPORT, GENRE, MATERIAL, PLACE, DIGITISED, CODE = "lsgmodc"

ENTRY_FIELDS = ("record", "weight", "title_key", "shelfmark_key", "traits", "names")
_SORTED_BY = 80  # characters


def packed(values: Iterable[str]) -> str:
    """Join distinct values into one string, with `SEPARATOR` on both sides of each."""
    text = SEPARATOR.join([value.replace(SEPARATOR, " ") for value in dict.fromkeys(values)])
    return f"{SEPARATOR}{text}{SEPARATOR}" if text else ""


def entry_row(description: Description, headings: list[HeadingRow]) -> tuple[Any, ...]:
    """Return a record's `Entry` as the values of `ENTRY_FIELDS`.

    The codes from 909 $f are the only hidden text in it. The public meets one only as a
    `Collection`.
    """
    title = facts.title(description)
    level = facts.level(description) or levels.ITEM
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
    if "856" in by_tag and any(f.ind2 != "2" and f.get("u") for f in by_tag["856"]):
        values.append(DIGITISED + "1")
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
        10 * level.rank + min(len(title), 200),
        natural_key(filing_form(facts.filing_title(description))[:_SORTED_BY]),
        natural_key(shelfmark.text[:_SORTED_BY]) if shelfmark else "",
        packed(values),
        packed(names),
    )


def _value(prefix: str, text: str) -> str:
    return term_key(text) if prefix == CODE else "=".join(p.strip() for p in text.split("="))
