"""A record's facet values, packed into two columns.

Counting a few packed columns in one pass over 200,000 hits is many times faster than a join for
each facet. `traits` has the values that many records share, and `names` the persons.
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

LANGUAGE, SUPPORT, GENRE, MATERIAL, PLACE, DIGITISED, CODE = "lsgmodc"

ENTRY_FIELDS = ("record", "weight", "title_key", "shelfmark_key", "traits", "names")
_SORTED_BY = 80  # characters


def packed(values: Iterable[str]) -> str:
    text = SEPARATOR.join([value.replace(SEPARATOR, " ") for value in dict.fromkeys(values)])
    return f"{SEPARATOR}{text}{SEPARATOR}" if text else ""


def entry_row(description: Description, headings: list[HeadingRow]) -> tuple[Any, ...]:
    """The values of `ENTRY_FIELDS`. Only the 909 codes are hidden text; see `Collection`."""
    title = facts.title(description)
    level = facts.level(description) or levels.ITEM
    shelfmark = facts.active_shelfmark(description)
    traits = [LANGUAGE + code for code in facts.languages(description)]
    by_tag = description.by_tag
    for trait, tag, codes in (
        (SUPPORT, "340", "a"),
        (GENRE, "655", "a"),
        (MATERIAL, "906", "abcdeghij"),
        (MATERIAL, "907", "abcdefghij"),
        (CODE, "909", "f"),
    ):
        if tag in by_tag and (
            conventions(description.edition).is_han or tag < "900" or trait == CODE
        ):
            for field in by_tag[tag]:
                traits += [trait + _value(trait, text) for text in field.all(codes)]
    if "856" in by_tag and any(f.ind2 != "2" and f.get("u") for f in by_tag["856"]):
        traits.append(DIGITISED + "1")
    names = []
    for heading in headings:
        if heading.hidden:
            continue
        if heading.index_name == "PER" and heading.kind == "person":
            names.append(heading.text)
        elif heading.index_name in ("ORT", "SWDG"):
            traits.append(PLACE + heading.text)
    return (
        description.number,
        10 * level.rank + min(len(title), 200),
        natural_key(filing_form(title)[:_SORTED_BY]),
        natural_key(shelfmark.text[:_SORTED_BY]) if shelfmark else "",
        packed(traits),
        packed(names),
    )


def _value(trait: str, text: str) -> str:
    return term_key(text) if trait == CODE else "=".join(p.strip() for p in text.split("="))
