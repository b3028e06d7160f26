"""The page of a person or body: their records by role, and their letters by correspondent."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from django.core.paginator import Paginator
from django.db.models import Count, Max, Min
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from records.access import Viewer, shown
from records.catalogue.dating import readable_years
from records.catalogue.links import heading_address, search_address
from records.format import facts
from records.format.addresses import gnd_address
from records.format.sorting import without_marks
from records.models import Record
from records.search.browsing import BrowseLine, headings, headings_in, lines_at
from records.search.indexing import headings_of
from records.search.searching import Search
from records.search.words import heading_key
from records.web import viewer_for

# By the browse index that lists the names in that role.
ROLES = {
    "ACC": _("As creator of a fonds"),
    "AUT": _("As author"),
    "ADR": _("As addressee"),
    "KOR": _("As correspondent"),
    "ABA": _("As scribe or annotator"),
    "ACA": _("As illustrator"),
    "ABH": _("As binder"),
    "ABJ": _("As paper manufacturer"),
    "ACB": _("As patron"),
    "ABD": _("As dedicator"),
    "ABC": _("As dedicatee"),
    "ABE": _("As previous owner"),
    "ABF": _("As praeses"),
    "ABG": _("As respondent"),
    "SUP": _("As subject"),
}
_EXAMPLES = 5
_CORRESPONDENTS = 50
# These characters mean something in a query, and nothing in a heading.
_QUERY_SIGNS = re.compile('["“”„«»?*]')


class RecordsInRole(NamedTuple):
    """The first few records in which a person has one role, and a link to all of them."""

    label: str
    total: int
    records: list[Record]
    url: str


class LetterCount(NamedTuple):
    """The number of letters in one direction, and the search that lists them."""

    total: int
    url: str


@dataclass
class Correspondent:
    """Someone with whom the person exchanged letters. `text` is their heading."""

    text: str
    earliest: int | None = None
    latest: int | None = None
    sent: LetterCount | None = None  # to the correspondent
    received: LetterCount | None = None

    @property
    def name(self) -> str:
        return without_marks(self.text)

    @property
    def url(self) -> str:
        return heading_address("PER", self.text)

    @property
    def years(self) -> str:
        return readable_years(self.earliest, self.latest)

    @property
    def total(self) -> int:
        return sum(letters.total for letters in (self.sent, self.received) if letters)


@require_safe
def person_page(request: HttpRequest) -> HttpResponse:
    viewer, key = viewer_for(request), heading_key(request.GET.get("name", ""))
    person = next(iter(lines_at(viewer, "PER", [key])), None)
    if person is None:
        raise Http404
    correspondents = Paginator(_correspondents(viewer, person), _CORRESPONDENTS)
    gnd = _gnd_number(viewer, person)
    context = {
        "person": person,
        "heading": f"PER:{person.text}",
        "gnd": gnd,
        "gnd_address": gnd_address(gnd) if gnd else "",
        "roles": _roles(viewer, person),
        "page": correspondents.get_page(request.GET.get("page")),
    }
    return render(request, "catalogue/person.html", context)


def _roles(viewer: Viewer, person: BrowseLine) -> list[RecordsInRole]:
    roles = []
    for index, label in ROLES.items():
        if total := headings(viewer, index).filter(key=person.key).count():
            earliest = Search(viewer, heading=(index, person.text), order="date").in_order()
            url = search_address(heading=f"{index}:{person.text}", sort="date")
            roles.append(RecordsInRole(str(label), total, list(earliest[:_EXAMPLES]), url))
    return roles


def _correspondents(viewer: Viewer, person: BrowseLine) -> list[Correspondent]:
    """Return the correspondents, the one with most letters first.

    A letter is a record with an author and an addressee.
    """
    found: dict[str, Correspondent] = {}
    for own, other in ("AUT", "ADR"), ("ADR", "AUT"):
        letters = headings(viewer, own).filter(key=person.key).values("record")
        partners = headings_in(viewer, other, letters).exclude(key=person.key)
        rows = partners.values_list("key").annotate(
            Min("text"), Count("record"), Min("record__earliest"), Max("record__latest")
        )
        for key, text, total, earliest, latest in rows:
            partner = found.setdefault(key, Correspondent(text))
            partner.earliest = min(filter(None, (partner.earliest, earliest)), default=None)
            partner.latest = max(filter(None, (partner.latest, latest)), default=None)
            query = f'{other}="{_QUERY_SIGNS.sub(" ", text)}"'
            url = search_address(q=query, heading=f"{own}:{person.text}", sort="date")
            if own == "AUT":
                partner.sent = LetterCount(total, url)
            else:
                partner.received = LetterCount(total, url)
    return [found[key] for key in sorted(found, key=lambda key: (-found[key].total, key))]


def _gnd_number(viewer: Viewer, person: BrowseLine) -> str:
    """Return the GND number if the first records agree on it: namesakes share a heading."""
    some = headings(viewer, "PER").filter(key=person.key).order_by("record_id").values("record")
    numbers = {
        agent.gnd
        for each in shown(viewer, Record.objects.filter(number__in=some[:20]))
        for agent in facts.agents(each.description)
        if agent.gnd
        for index, text in headings_of(each.description.edition, agent.field)
        if index == "PER" and heading_key(text) == person.key
    }
    return numbers.pop() if len(numbers) == 1 else ""
