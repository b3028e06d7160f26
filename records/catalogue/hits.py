"""Prepares the records of one result page: title and snippet with the search words marked."""

from collections.abc import Sequence
from typing import NamedTuple

from records.access import Viewer, paths, shown
from records.catalogue.listing import ShownDate, shown_dates
from records.catalogue.snippets import Snippet, SnippetChooser
from records.format.public import linked_numbers, public_view
from records.link_targets import LinkTargets
from records.models import Record
from records.search.highlighting import Highlighter, Marked
from records.search.query import Query


class ResultItem(NamedTuple):
    """One record in a list of results. `path` has the units above it."""

    record: Record
    title: Marked
    author: Marked
    date: ShownDate
    path: list[Record]
    snippet: Snippet | None
    snippet_is_hidden: bool


def hits(viewer: Viewer, numbers: Sequence[int], query: Query) -> list[ResultItem]:
    """Return an item for each of these records that the viewer may see, in the order given."""
    records = viewer.records().select_related("institution").in_bulk(numbers)
    seen = {each.number: each for each in shown(viewer, Record.objects.filter(number__in=numbers))}
    above, highlighter = paths(viewer, numbers), Highlighter(query)
    stored = (each.description for each in seen.values() if each.includes_hidden)
    known = LinkTargets(number for each in stored for number in linked_numbers(each))
    dates, snippets = shown_dates(viewer, records.values()), SnippetChooser(highlighter)
    found = []
    for number in numbers:
        if number in records and number in seen:  # unless it was hidden a moment ago
            record, description = records[number], seen[number].description
            heading = f"{record.caption} {record.date_text} {record.shelfmark}"
            snippet = snippets.of(description, heading)
            hidden = seen[number].includes_hidden and snippet != snippets.of(
                public_view(description, known.hidden, known.texts), heading
            )
            title, author = map(highlighter.marked, (record.shown_title, record.author))
            found.append(
                ResultItem(record, title, author, dates[number], above[number], snippet, hidden)
            )
    return found
