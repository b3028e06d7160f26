"""The list "Units below" of a record page: the children and virtual members that a viewer sees."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from django.core.paginator import Page, Paginator
from django.db.models import Min

from records.access import Viewer
from records.catalogue.dating import readable_years
from records.catalogue.listing import ListedUnit, shown_dates
from records.catalogue.restrictions import restriction_marks
from records.dates_below import dates_below
from records.hierarchy import hierarchy
from records.models import Link, Record

PAGE_SIZE = 50


class SubtreeExtent(NamedTuple):
    """The number of units below a unit, and the years that they span."""

    units: int
    years: str


@dataclass(frozen=True)
class UnitsBelow:
    """One page of a unit's children, followed by its virtual members.

    A virtual member links to the unit, but has its physical parent elsewhere.
    """

    page: "Page[int]"
    children: list[ListedUnit]
    members: list[ListedUnit]
    child_count: int
    member_count: int
    extent: SubtreeExtent


def units_below(
    viewer: Viewer, number: int, page_number: str | None, above: Iterable[int] = ()
) -> UnitsBelow | None:
    """Return one page of the units below `number`, or None if the viewer sees none.

    `above` are the unit's ancestors. To name them saves queries.
    """
    children = hierarchy().children(viewer.records(), number)
    links = Link.objects.filter(target=number)
    virtual = links.filter(viewer.sees("record__"), position__gt=0)
    virtual = virtual.exclude(record__in=links.filter(position=0).values("record"))
    members = (
        virtual.values_list("record").annotate(key=Min("sort_key")).order_by("key", "record_id")
    )
    child_count, member_count = children.count(), members.count()
    if not child_count + member_count:
        return None

    page = Paginator(range(child_count + member_count), PAGE_SIZE).get_page(page_number)
    start, stop = page.start_index() - 1, page.end_index()
    own = list(children[start:stop]) if start < child_count else []
    others = [n for n, _ in members[max(0, start - child_count) : max(0, stop - child_count)]]
    found = viewer.records().in_bulk(others)
    listed = [*(record.number for record in own), *others]
    parents = hierarchy().parents_among(viewer.records(), listed)
    marks = restriction_marks(listed, [number, *above])
    dates = shown_dates(viewer, [*own, *found.values()], parents)

    def row(record: Record) -> ListedUnit:
        number = record.number
        return ListedUnit(record, dates[number], number in parents, marks.get(number))

    return UnitsBelow(
        page,
        [row(record) for record in own],
        [row(found[n]) for n in others if n in found],
        child_count,
        member_count,
        extent_below(viewer, number),
    )


def extent_below(viewer: Viewer, number: int) -> SubtreeExtent:
    """Count the units below this one at any depth, and find the years that they span."""
    below = viewer.records().filter(hierarchy().within(number)).exclude(number=number)
    span = dates_below(viewer, [number]).get(number)
    return SubtreeExtent(below.count(), readable_years(span.earliest, span.latest) if span else "")
