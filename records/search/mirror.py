"""Keeping the word index, the headings and the entries current in each write."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from records.cataloguing.link_texts import indexed_links, waiting_for_paths
from records.cataloguing.mirrors import CODE, Change, Mirror, stale_numbers
from records.format.description import Description
from records.format.digests import digest
from records.format.public import public_links, without_hidden
from records.models import Record
from records.models.bulk import delete_rows, insert_rows, read_rows, sql_int_list
from records.models.record import stored_description
from records.search.changes import log_change
from records.search.engines import HIDDEN_WORDS, PUBLIC_WORDS, engine
from records.search.facet_values import ENTRY_FIELDS, entry_row
from records.search.indexes import COLUMNS, PLAIN
from records.search.indexing import IndexContent, index_content
from records.search.models import Entry, Heading
from records.search.word_list import add_words, unlisted_words

_PLAIN_AT = [COLUMNS.index(name) for name in PLAIN]
_HEADING_FIELDS = ("record", "index", "key", "text", "kind", "position", "hidden")
# What facets and sort keys read, beside the headings and the 909 of collections.
_FACET_TAGS = ("008", "041", "046", "240", "245", "340", "593", "655", "852", "856", "906", "907")


class SearchMirror(Mirror):
    """Keeps the word index and its word list, the browse headings, and the entries."""

    name = "indexes"
    version = 2

    def inputs(self) -> dict[str, str]:
        # A word's place in the index depends on the order of all columns.
        return super().inputs() | {CODE: f"{self.version} {digest(COLUMNS)}"}

    def refresh(self, changes: Sequence[Change]) -> None:
        self._replace(
            [change.number for change in changes if change.before is not None],
            [change.after for change in changes if change.after is not None],
        )

    def placed(self, numbers: Sequence[int]) -> None:
        log_change(numbers)

    def links_changed(self, numbers: Sequence[int]) -> None:
        records = Record.objects.filter(number__in=sql_int_list(numbers))
        rows = records.values_list("number", "edition", "content__data")
        self.repair([stored_description(*row) for row in rows])

    def repair(self, descriptions: Sequence[Description]) -> None:
        self._replace([description.assigned_number for description in descriptions], descriptions)

    def differing(self, descriptions: Sequence[Description]) -> set[int]:
        wanted = _derived(descriptions)
        rows = Counter(_entry_rows(descriptions, wanted) + _heading_rows(wanted))
        rows.subtract(Entry.objects.filter(record__in=wanted).values_list(*ENTRY_FIELDS))
        rows.subtract(Heading.objects.filter(record__in=wanted).values_list(*_HEADING_FIELDS))
        words = engine()
        differing = (
            {number for (number, *_), balance in rows.items() if balance}
            | words.differing(PUBLIC_WORDS, {n: each.public_words for n, each in wanted.items()})
            | words.differing(HIDDEN_WORDS, {n: each.hidden_words for n, each in wanted.items()})
            | _with_unlisted_words(wanted)
        )
        return differing - waiting_for_paths(differing)

    def leftovers(self) -> set[int]:
        return set().union(
            *(stale_numbers(model._meta.db_table) for model in (Entry, Heading)),
            *(stale_numbers(table, engine().key) for table in (PUBLIC_WORDS, HIDDEN_WORDS)),
        )

    def _replace(self, numbers: Sequence[int], descriptions: Sequence[Description]) -> None:
        for table in (PUBLIC_WORDS, HIDDEN_WORDS):
            engine().delete(table, numbers)
        delete_rows(Entry, "record", numbers)
        derived = _derived(descriptions)
        engine().insert(PUBLIC_WORDS, [(n, each.public_words) for n, each in derived.items()])
        engine().insert(
            HIDDEN_WORDS,
            [(n, each.hidden_words) for n, each in derived.items() if any(each.hidden_words)],
        )
        insert_rows(Entry, ENTRY_FIELDS, _entry_rows(descriptions, derived))
        _replace_headings(numbers, _heading_rows(derived))
        add_words(_plain_words(derived.values()))
        log_change({*numbers, *derived})


def _plain_words(contents: Iterable[IndexContent]) -> set[str]:
    documents = (words for each in contents for words in (each.public_words, each.hidden_words))
    return set(" ".join([words[at] for words in documents for at in _PLAIN_AT]).split())


def _with_unlisted_words(derived: dict[int, IndexContent]) -> set[int]:
    missing = unlisted_words(_plain_words(derived.values()))
    return {n for n, each in derived.items() if missing and missing & _plain_words([each])}


def _replace_headings(numbers: Sequence[int], rows: list[tuple[Any, ...]]) -> None:
    """Write only the headings that differ, as each one touches a database page of its own."""
    if numbers:
        missing, stale = dict.fromkeys(rows, True), []
        for pk, *values in read_rows(Heading, ("id", *_HEADING_FIELDS), "record", numbers):
            if not missing.pop(tuple(values), False):
                stale.append(pk)
        delete_rows(Heading, "id", stale)
        rows = list(missing)
    insert_rows(Heading, _HEADING_FIELDS, rows)


def _derived(descriptions: Sequence[Description]) -> dict[int, IndexContent]:
    said = indexed_links(descriptions)
    return {
        each.assigned_number: index_content(each, public_links(each, *said[each.assigned_number]))
        for each in descriptions
    }


def _heading_rows(derived: dict[int, IndexContent]) -> list[tuple[Any, ...]]:
    return [(number, *heading) for number, each in derived.items() for heading in each.headings]


def _entry_rows(
    descriptions: Sequence[Description], derived: dict[int, IndexContent]
) -> list[tuple[Any, ...]]:
    return [
        entry_row(without_hidden(each, _FACET_TAGS), derived[each.assigned_number].headings)
        for each in descriptions
    ]
