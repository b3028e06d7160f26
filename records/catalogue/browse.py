"""The pages of the browse indexes."""

from string import ascii_uppercase
from typing import NamedTuple

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from records.catalogue.persons import ROLES
from records.catalogue.routes import heading_address
from records.search.browsing import Line, lines_before, lines_from, start_key
from records.search.indexes import BROWSE_INDEXES
from records.web import viewer_for

PAGE_SIZE = 40
_CENTURIES = ("800", *map(str, range(1000, 2100, 100)))
_SUBJECTS = ("SUB", "SUP", "SWD", "SWDG", "SWF", "MGA", "IKO")


class Entry(NamedTuple):
    key: str
    text: str
    url: str
    records: int


@require_safe
def browse(request: HttpRequest, index: str) -> HttpResponse:
    """`start` is what a reader typed; `after` and `before` are the keys at the ends of a page."""
    viewer, index = viewer_for(request), index.upper()
    if index not in BROWSE_INDEXES:
        raise Http404
    start, after, before = (
        request.GET.get(name, "").replace("\0", "") for name in ("start", "after", "before")
    )
    key = after or start_key(start)
    lines = lines_before(viewer, index, before, PAGE_SIZE) if before else []
    if not before or len(lines) < PAGE_SIZE:
        lines = lines_from(viewer, index, "" if before else key, PAGE_SIZE, after=bool(after))
    beyond_end = not lines
    if beyond_end:
        lines = lines_before(viewer, index, f"{key}\U0010ffff", PAGE_SIZE)
    context = {
        "index": index,
        "label": BROWSE_INDEXES[index].text(get_language()),
        "groups": _groups(),
        "letters": _CENTURIES if index == "DAT" else ascii_uppercase,
        "start": start,
        "beyond_end": beyond_end,
        "entries": [_entry(index, line) for line in lines],
    }
    if lines:
        first, last = lines[0].key, lines[-1].key
        context["before"] = first if lines_before(viewer, index, first, 1) else ""
        context["after"] = last if lines_from(viewer, index, last, 1, after=True) else ""
    return render(request, "catalogue/browse.html", context)


def _entry(index: str, line: Line) -> Entry:
    if line.records == 1 and index != "PER":
        url = reverse("record", args=[line.example])
    else:
        url = heading_address(index, line.text)
    return Entry(line.key, line.shown_text, url, line.records)


def _groups() -> dict[str, dict[str, str]]:
    general, subjects, roles = (str(name) for name in (_("General"), _("Subjects"), _("Roles")))
    groups: dict[str, dict[str, str]] = {general: {}, subjects: {}, roles: {}}
    for name, label in BROWSE_INDEXES.items():
        group = subjects if name in _SUBJECTS else roles if name in ROLES else general
        groups[group][name] = label.text(get_language())
    return groups
