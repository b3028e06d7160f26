"""The pages of the browse indexes."""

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
from records.catalogue.persons import ROLES
from records.catalogue.routes import heading_address
from records.search.browsing import Line, lines_at, lines_before, lines_from, start_key
from records.search.indexes import BROWSE_INDEXES
from records.web import viewer_for

PAGE_SIZE = 40
_MOST_VARIANTS = 500  # read for one page
_LEAST, _GREATEST = "\x01", "\U0010ffff"  # of the characters in a key
_CENTURIES = ("800", *map(str, range(1000, 2100, 100)))
_SUBJECTS = ("SUB", "SUP", "SWD", "SWDG", "SWF", "MGA", "IKO")


class Entry(NamedTuple):
    key: str
    variant: str  # the name from which this entry refers to its heading, if it does
    text: str
    url: str
    records: int


@require_safe
def browse(request: HttpRequest, index: str) -> HttpResponse:
    """`start` is what a reader typed; `after` and `before` are the keys at the ends of a page."""
    index = index.upper()
    if index not in BROWSE_INDEXES:
        raise Http404
    register = Register(viewer_for(request), index)
    start, after, before = (
        request.GET.get(name, "").replace("\0", "") for name in ("start", "after", "before")
    )
    if before:
        entries = register.before(before, PAGE_SIZE)
        if len(entries) < PAGE_SIZE:
            entries = register.onward("", PAGE_SIZE)
    else:
        entries = register.onward(after + _LEAST if after else start_key(start), PAGE_SIZE)
    beyond_end = not entries
    if beyond_end:
        entries = register.before(_GREATEST, PAGE_SIZE)
    context = {
        "index": index,
        "label": BROWSE_INDEXES[index].text(get_language()),
        "groups": _groups(),
        "letters": _CENTURIES if index == "DAT" else ascii_uppercase,
        "start": start,
        "beyond_end": beyond_end,
        "entries": entries,
    }
    if entries:
        first, last = entries[0].key, entries[-1].key
        context["before"] = first if register.before(first, 1) else ""
        context["after"] = last if register.onward(last + _LEAST, 1) else ""
    return render(request, "catalogue/browse.html", context)


class Register:
    """The headings of an index, with the variant names that lead to them.

    Entries with one key stay on one page, so there may be a few more than were asked for.
    """

    def __init__(self, viewer: Viewer, index: str) -> None:
        self._viewer, self._index = viewer, index

    def onward(self, key: str, size: int) -> list[Entry]:
        lines = lines_from(self._viewer, self._index, key, size)
        entries = self._entries(lines, key, lines[-1].key if len(lines) == size else None)
        return [each for each in entries if each.key <= entries[:size][-1].key]

    def before(self, key: str, size: int) -> list[Entry]:
        lines = lines_before(self._viewer, self._index, key, size)
        entries = self._entries(lines, lines[0].key if len(lines) == size else "", key)
        entries = [each for each in entries if each.key < key]
        return [each for each in entries if each.key >= entries[-size:][0].key]

    def _entries(self, lines: list[Line], first: str, last: str | None) -> list[Entry]:
        """A variant is shown only if the viewer sees a record under its heading."""
        entries = [self._entry(line.key, "", line) for line in lines]
        if references := see_references(self._index, first, last, _MOST_VARIANTS):
            keys = {each.target_key for each in references}
            targets = {line.key: line for line in lines_at(self._viewer, self._index, keys)}
            entries += [
                self._entry(each.key, each.text, targets[each.target_key])
                for each in references
                if each.target_key in targets
            ]
        return sorted(entries)

    def _entry(self, key: str, variant: str, line: Line) -> Entry:
        if line.records == 1 and self._index != "PER":
            url = reverse("record", args=[line.example])
        else:
            url = heading_address(self._index, line.text)
        return Entry(key, variant, line.shown_text, url, line.records)


def _groups() -> dict[str, dict[str, str]]:
    general, subjects, roles = (str(name) for name in (_("General"), _("Subjects"), _("Roles")))
    groups: dict[str, dict[str, str]] = {general: {}, subjects: {}, roles: {}}
    for name, label in BROWSE_INDEXES.items():
        group = subjects if name in _SUBJECTS else roles if name in ROLES else general
        groups[group][name] = label.text(get_language())
    return groups
