"""Deriving a record's index words and browse headings, as the format's definition says.

Words are collected in slots: one for each of `COLUMNS` for public text, then as many for hidden
text.
"""

from collections.abc import Mapping
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from records.format import facts
from records.format.conventions import conventions
from records.format.definition import FieldDefinition
from records.format.description import Description, Edition, Field, format_number
from records.format.editions import definition
from records.format.nonfiling import with_marked_article
from records.format.public import hidden_codes, is_hidden
from records.format.sorting import without_marks
from records.search.indexes import COLUMNS, CUSTODY, IDS, MARK, PERSON, PLAIN, REST
from records.search.words import (
    COLUMN_END,
    FIELD_END,
    has_marked_words,
    heading_key,
    index_text,
    shelfmark_words,
    with_pieces,
)

_WIDTH = len(COLUMNS)
_SLOT = {name: slot for slot, name in enumerate(COLUMNS)}
# Codes, numbers and stock phrases, which would only bring plain words false hits.
_NO_PLAIN_TAGS = frozenset({"CAT", "035", "040", "041", "044", "336", "337", "338", "351"})
_NO_PLAIN_SUBFIELDS = frozenset({("490", "i"), ("773", "j"), ("856", "u")})
_NO_PLAIN_CODES = "01245689w"
_CONTROLS = {ord(FIELD_END): " ", ord(COLUMN_END): " "}


class HeadingRow(NamedTuple):
    """The values of one `Heading`, without its record."""

    index_name: str
    key: str
    text: str
    kind: str
    position: int
    hidden: bool


class IndexContent(NamedTuple):
    """All that one record puts into the indexes. Its words are one string for each column."""

    public_words: list[str]
    hidden_words: list[str]
    headings: list[HeadingRow]


class _BrowseRule(NamedTuple):
    """Which subfields of a field make a heading, and for which browse indexes."""

    indexes: tuple[str, ...]
    codes: frozenset[str]
    hidden: bool
    repeats: str  # a code that starts a new heading each time it comes


class _FieldPlan(NamedTuple):
    """How to index the fields of one tag and indicators, worked out once and cached.

    A column's slot for hidden text is its public slot plus `_WIDTH`.
    """

    slots: dict[str, tuple[int, ...]]  # by subfield code
    unknown: tuple[int, ...]  # the slots for subfields that the format does not define
    gaps: tuple[int, ...]  # the slots in which the end of the field is marked
    positions: tuple[tuple[int, int, int], ...]  # slot, start and end of parts of a control field
    browse: tuple[_BrowseRule, ...]
    entry: FieldDefinition | None


def index_content(
    description: Description, links: Mapping[int, Field | None] | None = None
) -> IndexContent:
    """Return a record's public words, hidden words and headings.

    `links` is the result of `public_links`. The stored words of these fields are for staff alone.
    """
    links = links or {}
    edition = description.edition
    columns: list[list[str]] = [[] for _ in range(2 * _WIDTH)]
    headings: dict[tuple[str, str], HeadingRow] = {}
    fields = [(at, field, at in links) for at, field in _with_one_cat(description)]
    fields += [(at, field, False) for at, field in links.items() if field]
    for position, field, withheld in fields:
        if conventions(edition).has_role_fields:
            plan = _plan(edition, field.tag, field.indicators, withheld, ())
        else:
            plan = _plan_of(edition, field, withheld)
        slots, unknown, gaps, positions, browse, entry = plan
        for code, text in field.subfields:
            for slot in slots.get(code, unknown):
                columns[slot].append(text)
        for slot, start, end in positions:
            columns[slot].append(field.value[start:end])
        for slot in gaps:
            columns[slot].append(FIELD_END)
        if browse and entry and not (withheld and links[position]):
            _add_headings(headings, with_marked_article(field, edition), position, entry, browse)
    for shelfmark in facts.shelfmarks(description):
        if shelfmark.text and not is_hidden(edition, shelfmark.field):
            columns[_SLOT[MARK]] += shelfmark_words(shelfmark.text)
    number = format_number(description.assigned_number)
    # Past the cache, since no other record has this heading.
    own = HeadingRow("SYS", heading_key.__wrapped__(number), number, "", 0, False)
    words = _words(columns)
    return IndexContent(words[:_WIDTH], words[_WIDTH:], [*headings.values(), own])


def _with_one_cat(description: Description) -> list[tuple[int, Field]]:
    """Return the fields with their positions, and all CAT fields merged into one.

    A record has a dozen CAT fields that say much the same.
    """
    fields = [(at, field) for at, field in enumerate(description.fields) if field.tag != "CAT"]
    distinct = dict.fromkeys(chain.from_iterable([cat.subfields for cat in description.all("CAT")]))
    return [*fields, (len(description.fields), Field("CAT", "  ", tuple(distinct)))]


def _words(columns: list[list[str]]) -> list[str]:
    # Folded in one go, which is several times faster than column by column.
    text = COLUMN_END.join(map(" ".join, columns))
    if text.count(COLUMN_END) != len(columns) - 1:
        cleaned = ([p if p == FIELD_END else p.translate(_CONTROLS) for p in c] for c in columns)
        text = COLUMN_END.join([" ".join(parts) for parts in cleaned])
    if has_marked_words(text):
        text = COLUMN_END.join(map(with_pieces, text.split(COLUMN_END)))
    return [words.strip(" _") for words in index_text(text).split(COLUMN_END)]


def _add_headings(
    headings: dict[tuple[str, str], HeadingRow],
    field: Field,
    position: int,
    entry: FieldDefinition,
    browse: tuple[_BrowseRule, ...],
) -> None:
    for indexes, codes, hidden, repeats in browse:
        parts = [(code, text) for code, text in field.subfields if code in codes]
        if not parts:
            continue
        for group in ([part] for part in parts) if repeats else (parts,):
            text = heading_text(entry, group)
            if key := heading_key(text):
                for index in indexes:
                    earlier = headings.get((index, key))
                    if earlier is None or (earlier.hidden and not hidden):
                        row = HeadingRow(index, key, text, entry.heading, position, hidden)
                        headings[index, key] = row


def heading_text(entry: FieldDefinition, subfields: list[tuple[str, str]]) -> str:
    """Join subfields into the text of a heading.

    `<<…>>` is kept only where the format lets an article be skipped in filing.
    """
    texts = [
        without_marks(text) if "<<" in text and not entry.subfields[code].nonfiling else text
        for code, text in subfields
    ]
    if len(texts) > 1:
        first_code, _ = subfields[0]
        person = entry.heading == "person" and first_code == "a"
        texts = [(", " if person else ". ").join([text.strip(" ,") for text in texts])]
    return " ".join(texts[0].split()).rstrip(" ,/:;=")


def headings_of(edition: Edition, field: Field) -> list[tuple[str, str]]:
    """Return the browse index and the text of each heading that a field makes."""
    plan = _plan_of(edition, field, False)
    found: dict[tuple[str, str], HeadingRow] = {}
    if plan.entry:
        _add_headings(found, with_marked_article(field, edition), 0, plan.entry, plan.browse)
    return [(row.index_name, row.text) for row in found.values()]


def _plan_of(edition: Edition, field: Field, withheld: bool) -> _FieldPlan:
    """Return the plan for a field whose content matters too, not only its tag and indicators.

    Later editions give roles in $4, and an 880 is as hidden as the field that its $6 names.
    """
    withheld = withheld or (field.tag == "880" and bool(hidden_codes(edition, field)))
    return _plan(edition, field.tag, field.indicators, withheld, tuple(field.all("4")))


@lru_cache(maxsize=4096)
def _plan(
    edition: Edition, tag: str, indicators: str, withheld: bool, roles: tuple[str, ...]
) -> _FieldPlan:
    entry = definition(edition).of(Field(tag, indicators))
    unknown = (_WIDTH + _SLOT[REST],)
    if entry is None:
        return _FieldPlan({}, unknown, (), (), (), None)
    subfields = [*((code, "") for code in entry.subfields), *(("4", role) for role in roles)]
    probe = Field(tag, indicators, tuple(subfields))
    whole = withheld or (tag != "880" and is_hidden(edition, probe))
    hidden = (
        set(entry.subfields) if whole else set(() if tag == "880" else hidden_codes(edition, probe))
    )
    rules = [r for r in entry.word_indexes if r.applies_to(probe) and r.index in _SLOT]
    slots = {}
    for code in entry.subfields:
        names = {rule.index for rule in rules if code in rule.codes}
        coded = tag in _NO_PLAIN_TAGS or code in _NO_PLAIN_CODES
        if names.isdisjoint(PLAIN) and not coded and (tag, code) not in _NO_PLAIN_SUBFIELDS:
            names.add(REST)
        # The archive that once kept a unit is part of its history.
        if not names.isdisjoint(CUSTODY) and not (probe.ind1 == "E" and "WSL" in names):
            names -= {*PLAIN}
        if entry.heading == "person" and code in "aq":
            names.add(PERSON)
        if entry.heading and code in "01":
            names.add(IDS)
        slots[code] = tuple(_SLOT[name] + _WIDTH * (code in hidden) for name in sorted(names))
    gaps = () if tag == "CAT" else tuple(sorted({s for some in slots.values() for s in some}))
    positions = tuple(
        (_SLOT[rule.index] + _WIDTH * whole, *rule.positions) for rule in rules if rule.positions
    )
    return _FieldPlan(slots, unknown, gaps, positions, _browse(entry, probe, hidden), entry)


def _browse(entry: FieldDefinition, probe: Field, hidden: set[str]) -> tuple[_BrowseRule, ...]:
    if (first := entry.ind1.get(probe.ind1)) and first.unbrowsed:
        return ()
    by_codes: dict[frozenset[str], list[str]] = {}
    for rule in entry.browse_indexes:
        codes = frozenset(rule.codes).intersection(entry.subfields)
        if codes and rule.applies_to(probe):
            by_codes.setdefault(codes - hidden or codes, []).append(rule.index)
    return tuple(
        _BrowseRule(tuple(indexes), codes, codes <= hidden, min(codes) if len(codes) == 1 else "")
        for codes, indexes in by_codes.items()
    )
