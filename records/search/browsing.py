"""The browse indexes: headings in order, with the number of records that the viewer may see."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from django.db.models import Count, Min, Q, QuerySet, TextField
from django.db.models.functions import Cast

from records.access import Viewer, shown
from records.format.description import Subfield
from records.format.editions import definition
from records.format.sorting import filing_form, natural_key, without_marks
from records.models import Record
from records.search.indexing import heading_text
from records.search.matching import visible_headings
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


class Line(NamedTuple):
    key: str
    text: str  # with any <<…>>, as `heading` in a search takes it
    records: int
    example: int  # a record that has it

    @property
    def shown_text(self) -> str:
        return without_marks(self.text)


class Suggestion(NamedTuple):
    text: str
    subfields: tuple[Subfield, ...]
    count: int  # type: ignore[assignment]


def start_key(text: str) -> str:
    return natural_key(filing_form(text))


def headings(viewer: Viewer, index: str) -> QuerySet[Heading]:
    return Heading.objects.filter(visible_headings(viewer), viewer.sees("record__"), index=index)


def headings_in(viewer: Viewer, index: str, records: Iterable[Any]) -> QuerySet[Heading]:
    """The cast keeps SQLite from walking the whole index instead of looking these records up."""
    rows = Heading.objects.alias(name=Cast("index", TextField()))
    return rows.filter(
        visible_headings(viewer), viewer.sees("record__"), name=index, record__in=records
    )


def lines_from(viewer: Viewer, index: str, key: str, limit: int, after: bool = False) -> list[Line]:
    """From `key` on, or with `after` beyond it. `start_key` makes a key of what was typed."""
    return _lines(viewer, index, Q(key__gt=key) if after else Q(key__gte=key), limit)


def lines_before(viewer: Viewer, index: str, key: str, limit: int) -> list[Line]:
    return _lines(viewer, index, Q(key__lt=key), limit, "-key")[::-1]


def lines_at(viewer: Viewer, index: str, keys: Collection[str]) -> list[Line]:
    return _lines(viewer, index, Q(key__in=keys), len(keys))


def all_lines(viewer: Viewer, index: str, key: str = "") -> Iterator[Line]:
    lines = lines_from(viewer, index, key, 500)
    while lines:
        yield from lines
        lines = lines_from(viewer, index, lines[-1].key, 500, after=True)


def suggest(viewer: Viewer, kind: str, text: str, limit: int = 20) -> list[Suggestion]:
    """The headings in use that start with `text`, each with the subfields that make it."""
    stem = start_key(text)
    lines: dict[str, Line] = {}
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
    spelt: dict[str, tuple[Subfield, ...]] = {}
    for example in shown(viewer, examples):
        entries = definition(example.description.edition)
        for field in example.description:
            entry = entries.of(field)
            for rule in entry.browse_indexes if entry else ():
                parts = [s for s in field.subfields if s[0] in rule.codes]
                if entry and parts and rule.index in _INDEXES_OF_KIND[kind]:
                    links = [s for s in field.subfields if s[0] == "0" and kind != "title"]
                    spelt[heading_key(heading_text(entry, parts))] = (*parts, *links)
    return [
        Suggestion(line.shown_text, spelt.get(line.key, (("a", line.text),)), line.records)
        for line in found
    ]


def _lines(viewer: Viewer, index: str, where: Q, limit: int, order: str = "key") -> list[Line]:
    # The index alone answers the first query; only the headings on the page are read in full.
    rows = headings(viewer, index).filter(where)
    groups = rows.values_list("key").annotate(n=Count("*"), of=Min("record"))
    found = list(groups.order_by(order)[:limit])
    examples = headings_in(viewer, index, {example for _, _, example in found})
    texts = {(k, r): text for k, r, text in examples.values_list("key", "record", "text")}
    return [
        Line(key, texts[key, example], records, example)
        for key, records, example in found
        if (key, example) in texts  # unless it was changed between the two queries
    ]
