"""The home page, and the list of fonds and single manuscripts."""

from string import ascii_uppercase
from typing import NamedTuple

from django.core.paginator import Paginator
from django.db.models import Count
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import get_language
from django.views.decorators.http import require_safe

from records.access import Viewer
from records.catalogue.listing import ListedUnit, listed
from records.catalogue.requesting import Contact
from records.catalogue.short_list import short_texts
from records.format import facts, levels
from records.format.description import parse_number
from records.format.public import public_view
from records.format.sorting import without_marks
from records.models import Institution
from records.models.level_labels import level_labels
from records.search.browsing import headings, start_key
from records.search.indexes import BROWSE_INDEXES
from records.web import viewer_for

PAGE_SIZE = 50
_NEWEST = 8
_FEATURED_INDEXES = ("PER", "TIT", "SIG", "ORT", "SUB", "INI")


class InstitutionHoldings(NamedTuple):
    """An institution, with the number of its fonds and other top units."""

    institution: Institution
    fonds: int
    others: int  # manuscripts, volumes and other units that stand alone

    @property
    def total(self) -> int:
        return self.fonds + self.others


class HoldingCounts:
    """The numbers of top units that a viewer sees, by institution and level, from one query."""

    def __init__(self, viewer: Viewer) -> None:
        tops = viewer.records().fonds().order_by()
        self._rows = list(tops.values_list("institution", "level").annotate(Count("number")))

    def count(self, institution: int | None = None, level: str = "") -> int:
        return sum(
            number
            for owner, own_level, number in self._rows
            if institution in (None, owner) and level in ("", own_level)
        )

    def holders(self) -> list[InstitutionHoldings]:
        """Return the institutions that have anything for this viewer."""
        owners = {owner for owner, _level, _number in self._rows}
        return [
            InstitutionHoldings(each, fonds, self.count(each.pk) - fonds)
            for each in Institution.objects.filter(pk__in=owners)
            for fonds in [self.count(each.pk, levels.FONDS.name)]
        ]


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    viewer = viewer_for(request)
    counts = HoldingCounts(viewer)
    tops = viewer.records().fonds()
    if fonds := counts.count(level=levels.FONDS.name):
        tops = tops.filter(level=levels.FONDS.name)
    # Sorted here, as a database would rather walk all records by number than use the tops' index.
    newest = sorted(tops.values_list("number", flat=True))[-_NEWEST:]
    latest = tops.filter(number__in=newest).select_related("institution").order_by("-number")
    filled = [name for name in _FEATURED_INDEXES if headings(viewer, name).exists()]
    context = {
        "total": counts.count(),
        "fonds": fonds,
        "holders": counts.holders(),
        "newest": listed(viewer, latest),
        "indexes": {name: BROWSE_INDEXES[name].text(get_language()) for name in filled},
    }
    return render(request, "catalogue/home.html", context)


@require_safe
def holdings(request: HttpRequest) -> HttpResponse:
    """List the top units by title, of all institutions or of one."""
    viewer = viewer_for(request)
    counts, tops = HoldingCounts(viewer), viewer.records().fonds()
    holders, institution = counts.holders(), None
    if wanted := request.GET.get("institution"):
        named = (h.institution for h in holders if h.institution.pk == parse_number(wanted))
        if (institution := next(named, None)) is None:
            raise Http404
        tops = tops.filter(institution=institution)
    owner = institution.pk if institution else None
    kinds = [
        (name, label, number)
        for name, label in level_labels().items()
        if (number := counts.count(owner, name))
    ]
    level = request.GET.get("level", "")
    level = level if level in levels.BY_NAME else ""
    if level:
        tops = tops.filter(level=level)

    pages = Paginator(range(counts.count(owner, level)), PAGE_SIZE)
    page = pages.get_page(request.GET.get("page"))
    before = None
    if (start := request.GET.get("start")) and "page" not in request.GET:
        before = tops.filter(entry__title_key__lt=start_key(start)).count()
        page = pages.get_page(before // PAGE_SIZE + 1)
    ordered = tops.order_by("entry__title_key", "number").values_list("number", flat=True)
    numbers = list(ordered[max(0, page.start_index() - 1) : page.end_index()])
    found = viewer.records().with_data().select_related("institution").in_bulk(numbers)
    units = listed(viewer, (found[number] for number in numbers if number in found))
    context = {
        "holders": holders,
        "institution": institution,
        "total": counts.count(),
        "kinds": kinds,
        "level": level,
        "letters": ascii_uppercase,
        "page": page,
        "landing": numbers[min(before % PAGE_SIZE, len(numbers) - 1)] if before and numbers else 0,
        "with_holder": institution is None,
        "contact": Contact(institution) if institution else None,
        "tops": [_with_short_texts(unit) for unit in units],
    }
    return render(request, "catalogue/holdings.html", context)


def _with_short_texts(unit: ListedUnit) -> ListedUnit:
    public = public_view(unit.record.description)
    filed = without_marks(facts.filing_title(public))
    return unit._replace(
        filing_title=filed if filed != unit.record.shown_title else "",
        short_texts=tuple(filter(None, short_texts(public))),
    )
