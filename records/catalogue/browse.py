"""The pages of the browse indexes: headings in alphabetical order, with their record counts."""

from string import ascii_uppercase
from typing import NamedTuple

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from records.access import Viewer
from records.authorities.lookup import see_references
from records.catalogue.links import heading_address
from records.catalogue.listing import listed
from records.catalogue.roles import ROLE_INDEXES
from records.search.browsing import BrowseLine, lines_at, lines_before, lines_from, start_key
from records.search.indexes import BROWSE_INDEXES
from records.web import viewer_for

PAGE_SIZE = 40
_MAX_VARIANTS = 500  # read for one page
_FIRST_CHARACTER, _LAST_CHARACTER = "\x01", "\U0010ffff"  # that a key can have
_CENTURIES = ("800", *map(str, range(1000, 2100, 100)))
_SUBJECTS = ("SUB", "SUP", "SWD", "SWDG", "SWF", "MGA", "IKO")


class BrowseEntry(NamedTuple):
    """One line of an index page: a heading, or a reference from a variant name to it."""

    key: str
    variant: str  # the name from which this entry refers to its heading, if it does
    text: str
    url: str
    records: int
    only: int | None = None  # the record that it leads to, if it has no other


@require_safe
def browse(request: HttpRequest, index: str) -> HttpResponse:
    """Show one page of an index.

    The parameter `start` is what a reader typed. `after` and `before` are the keys at the ends of
    the neighbouring page.
    """
    index = index.upper()
    if index not in BROWSE_INDEXES:
        raise Http404
    pager = BrowsePager(viewer_for(request), index)
    start, after, before = (
        request.GET.get(name, "").replace("\0", "") for name in ("start", "after", "before")
    )
    if before:
        entries = pager.before(before, PAGE_SIZE)
        if len(entries) < PAGE_SIZE:
            entries = pager.starting_at("", PAGE_SIZE)
    else:
        entries = pager.starting_at(
            after + _FIRST_CHARACTER if after else start_key(start), PAGE_SIZE
        )
    beyond_end = not entries
    if beyond_end:
        entries = pager.before(_LAST_CHARACTER, PAGE_SIZE)
    single = viewer_for(request).records().filter(number__in=[e.only for e in entries if e.only])
    units = {unit.record.number: unit for unit in listed(viewer_for(request), single)}
    context = {
        "index": index,
        "label": BROWSE_INDEXES[index].text(get_language()),
        "groups": _groups(),
        "letters": {"DAT": _CENTURIES, "SYS": ()}.get(index, ascii_uppercase),
        "start": start,
        "beyond_end": beyond_end,
        "entries": [(entry, units.get(entry.only or 0)) for entry in entries],
    }
    if entries:
        first, last = entries[0].key, entries[-1].key
        context["before"] = first if pager.before(first, 1) else ""
        context["after"] = last if pager.starting_at(last + _FIRST_CHARACTER, 1) else ""
    return render(request, "catalogue/browse.html", context)


class BrowsePager:
    """Reads an index a page at a time: its headings, and the variant names that lead to them.

    Entries with one key stay on one page, so there may be a few more than were asked for.
    """

    def __init__(self, viewer: Viewer, index: str) -> None:
        self._viewer, self._index = viewer, index

    def starting_at(self, key: str, size: int) -> list[BrowseEntry]:
        lines = lines_from(self._viewer, self._index, key, size)
        entries = self._entries(lines, key, lines[-1].key if len(lines) == size else None)
        return [each for each in entries if each.key <= entries[:size][-1].key]

    def before(self, key: str, size: int) -> list[BrowseEntry]:
        lines = lines_before(self._viewer, self._index, key, size)
        entries = self._entries(lines, lines[0].key if len(lines) == size else "", key)
        entries = [each for each in entries if each.key < key]
        return [each for each in entries if each.key >= entries[-size:][0].key]

    def _entries(self, lines: list[BrowseLine], first: str, last: str | None) -> list[BrowseEntry]:
        """Return `lines` with the variants whose heading has a record for this viewer."""
        entries = [self._entry(line.key, "", line) for line in lines]
        if references := see_references(self._index, first, last, _MAX_VARIANTS):
            keys = {each.target_key for each in references}
            targets = {line.key: line for line in lines_at(self._viewer, self._index, keys)}
            entries += [
                self._entry(each.key, each.text, targets[each.target_key])
                for each in references
                if each.target_key in targets
            ]
        return sorted(entries)

    def _entry(self, key: str, variant: str, line: BrowseLine) -> BrowseEntry:
        only = line.example if line.records == 1 and self._index != "PER" else None
        url = reverse("record", args=[only]) if only else heading_address(self._index, line.text)
        return BrowseEntry(key, variant, line.shown_text, url, line.records, only)


def _groups() -> dict[str, dict[str, str]]:
    """Return the indexes' labels by their names, under the headings of the side menu."""
    general, subjects, roles = (str(name) for name in (_("General"), _("Subjects"), _("Roles")))
    groups: dict[str, dict[str, str]] = {general: {}, subjects: {}, roles: {}}
    for name, label in BROWSE_INDEXES.items():
        group = (
            subjects if name in _SUBJECTS else roles if name in ROLE_INDEXES.values() else general
        )
        groups[group][name] = label.text(get_language())
    return groups
