"""The browse indexes: headings in filing order, each with the number of its records.

A viewer gets only the headings, and counts only the records, that they may see.
"""

from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from django.db.models import Count, Min, Q, QuerySet, TextField
from django.db.models.functions import Cast

from records.access import Viewer, shown
from records.format.description import Subfield
from records.format.editions import definition
from records.format.sorting import filing_form, natural_key, without_marks
from records.models import Record
from records.search.filters import visible_headings
from records.search.indexing import heading_text
from records.search.models import Heading
from records.search.words import heading_key

_INDEXES_OF_KIND = {
    "person": ("PER",),
    "body": ("PER",),
    "meeting": ("PER",),
    "place": ("ORT", "SWDG"),
    "subject": ("SWD",),
    "title": ("TIT",),
}


class BrowseLine(NamedTuple):
    """One heading of a browse index, with its sort key and the number of records under it."""

    key: str
    text: str  # with any <<…>> around an article, as `Search.heading` takes it
    records: int
    example: int  # the system number of one record under the heading

    @property
    def shown_text(self) -> str:
        return without_marks(self.text)


class Suggestion(NamedTuple):
    """A heading for the editor to offer, with the subfields to enter and its record count."""

    text: str
    subfields: tuple[Subfield, ...]
    count: int  # type: ignore[assignment]


def start_key(text: str) -> str:
    """Return the sort key at which an index opens for the text that a user typed."""
    return natural_key(filing_form(text))


def headings(viewer: Viewer, index: str) -> QuerySet[Heading]:
    """Return the rows of a browse index that the viewer may see."""
    return Heading.objects.filter(visible_headings(viewer), viewer.sees("record__"), index=index)


def headings_in(viewer: Viewer, index: str, records: Iterable[Any]) -> QuerySet[Heading]:
    """Return the rows of a browse index that the viewer may see, for these records only."""
    # The cast keeps SQLite from walking the whole index instead of looking these records up.
    rows = Heading.objects.alias(name=Cast("index", TextField()))
    return rows.filter(
        visible_headings(viewer), viewer.sees("record__"), name=index, record__in=records
    )


def lines_from(
    viewer: Viewer, index: str, key: str, limit: int, after: bool = False
) -> list[BrowseLine]:
    """Return up to `limit` headings from `key` on, or with `after` those beyond it."""
    return _lines(viewer, index, Q(key__gt=key) if after else Q(key__gte=key), limit)


def lines_before(viewer: Viewer, index: str, key: str, limit: int) -> list[BrowseLine]:
    """Return the last `limit` headings before `key`, in filing order."""
    return _lines(viewer, index, Q(key__lt=key), limit, "-key")[::-1]


def lines_at(viewer: Viewer, index: str, keys: Collection[str]) -> list[BrowseLine]:
    """Return the headings with these keys, in filing order."""
    return _lines(viewer, index, Q(key__in=keys), len(keys))


def all_lines(viewer: Viewer, index: str, key: str = "") -> Iterator[BrowseLine]:
    """Yield every heading from `key` to the end of the index."""
    lines = lines_from(viewer, index, key, 500)
    while lines:
        yield from lines
        lines = lines_from(viewer, index, lines[-1].key, 500, after=True)


def suggest(viewer: Viewer, kind: str, text: str, limit: int = 20) -> list[Suggestion]:
    """Return the headings in use that start with `text`, each with the subfields that make it."""
    stem = start_key(text)
    lines: dict[str, BrowseLine] = {}
    for index in _INDEXES_OF_KIND.get(kind, ()):
        starts = Q(key__gte=stem, key__lt=f"{stem}\U0010ffff")
        for line in _lines(
            viewer, index, starts & Q(kind=kind) if index == "PER" else starts, limit
        ):
            earlier = lines.get(line.key)
            lines[line.key] = line._replace(
                records=line.records + (earlier.records if earlier else 0)
            )
    found = sorted(lines.values())[:limit]
    examples = Record.objects.filter(number__in=[line.example for line in found])
    subfields_by_key: dict[str, tuple[Subfield, ...]] = {}
    for example in shown(viewer, examples):
        entries = definition(example.description.edition)
        for field in example.description:
            entry = entries.of(field)
            for rule in entry.browse_indexes if entry else ():
                parts = [(code, text) for code, text in field.subfields if code in rule.codes]
                if entry and parts and rule.index in _INDEXES_OF_KIND[kind]:
                    links = [("0", link) for link in field.all("0") if kind != "title"]
                    subfields_by_key[heading_key(heading_text(entry, parts))] = (*parts, *links)
    return [
        Suggestion(
            line.shown_text, subfields_by_key.get(line.key, (("a", line.text),)), line.records
        )
        for line in found
    ]


def _lines(
    viewer: Viewer, index: str, where: Q, limit: int, order: str = "key"
) -> list[BrowseLine]:
    # The index alone answers the first query; only the headings on the page are read in full.
    rows = headings(viewer, index).filter(where)
    groups = rows.values_list("key").annotate(n=Count("*"), of=Min("record"))
    found = list(groups.order_by(order)[:limit])
    examples = headings_in(viewer, index, {example for _, _, example in found})
    texts = {(k, r): text for k, r, text in examples.values_list("key", "record", "text")}
    return [
        BrowseLine(key, texts[key, example], records, example)
        for key, records, example in found
        if (key, example) in texts  # unless it was changed between the two queries
    ]
