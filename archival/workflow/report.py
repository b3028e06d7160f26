"""The figures for an annual report: units made and changed, by year, level and fonds.

They are counted from the history. A unit counts once a year in each column, under the institution,
level and fonds that it has today. Deleted units and undone changes do not count.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from datetime import datetime
from typing import NamedTuple, TypeVar

from django.db.models import Case, Count, Exists, OuterRef, Q, When
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy

from archival.workflow.queues import STATUS_KINDS
from records.access import Viewer
from records.models import ChangeSet, Institution, Record, Revision
from records.models.level_labels import level_labels

K = TypeVar("K", bound=Hashable)
Kind = ChangeSet.Kind

_BY_HAND = (Kind.EDIT, Kind.GRID, Kind.RESTORE, Kind.EMBARGO)
_NO_CATALOGUING = (*STATUS_KINDS, Kind.UNDO, Kind.RELEASE, Kind.DELETE)
_IS_IMPORT, _IS_FIRST = Q(change_set__kind=Kind.IMPORT), Q(version=1)
# Each column's heading, and the revisions that it counts.
_COLUMNS = (
    (pgettext_lazy("units", "Made"), _IS_FIRST & ~_IS_IMPORT),
    (pgettext_lazy("units", "Changed"), ~_IS_FIRST & Q(change_set__kind__in=_BY_HAND)),
    (
        pgettext_lazy("units", "Changed in bulk"),
        ~_IS_FIRST & ~Q(change_set__kind__in=(*_BY_HAND, *_NO_CATALOGUING, Kind.IMPORT)),
    ),
    (pgettext_lazy("units", "Imported"), _IS_FIRST & _IS_IMPORT),
    (pgettext_lazy("units", "Changed by import"), ~_IS_FIRST & _IS_IMPORT),
)
HEADINGS = [heading for heading, _ in _COLUMNS]


class Line(NamedTuple):
    """One year's counts, by `HEADINGS`, for the units of one level in one fonds."""

    institution: int | None
    fonds: int | None
    level: str
    counts: list[int]


def years() -> list[int]:
    """Return the years from the present one back to that of the first change."""
    now = timezone.localdate().year
    first = ChangeSet.objects.order_by("made_at").values_list("made_at", flat=True).first()
    return list(range(now, min(timezone.localtime(first).year if first else now, now) - 1, -1))


def lines(viewer: Viewer, year: int, institution: int | None = None) -> list[Line]:
    """Count the viewer's units that were made or changed in a year of the site's time zone."""
    start, end = (timezone.make_aware(datetime(each, 1, 1)) for each in (year, year + 1))
    change_sets = ChangeSet.objects.filter(made_at__gte=start, made_at__lt=end)
    undos = ChangeSet.objects.filter(undoes=OuterRef("change_set"), undone_by=None)
    revisions = Revision.objects.filter(
        viewer.owns("record__"),
        _IS_FIRST | Q(~Exists(undos), action=Revision.Action.UPDATE),
        record__state=Record.State.LIVE,
        change_set__in=change_sets.exclude(kind__in=_NO_CATALOGUING),
    )
    if institution:
        revisions = revisions.filter(record__institution=institution)
    column = Case(*(When(counted, then=at) for at, (_, counted) in enumerate(_COLUMNS)))
    rows = revisions.annotate(column=column).values_list(
        "record__institution", "record__fonds", "record__level", "column"
    )
    found: dict[tuple[int | None, int | None, str], list[int]] = defaultdict(_zeros)
    for owner, fonds, level, at, count in rows.annotate(Count("record", distinct=True)).order_by():
        found[owner, fonds, level][at] = count
    return [Line(*key, counts) for key, counts in found.items()]


def totals(counted: Iterable[Line], key: Callable[[Line], K]) -> dict[K, list[int]]:
    """Add up the lines that have the same key."""
    sums: dict[K, list[int]] = defaultdict(_zeros)
    for line in counted:
        sums[key(line)] = [a + b for a, b in zip(sums[key(line)], line.counts, strict=True)]
    return dict(sums)


def level_names() -> dict[str, str]:
    """Return the label of each level, the highest first, and last that of units without one."""
    return level_labels() | {"": gettext("No level")}


def sheet_rows(viewer: Viewer, institution: int | None) -> Iterator[list[str | int]]:
    """Yield a heading, and a row for each year, fonds and level."""
    names = gettext("Year"), gettext("Institution"), gettext("Fonds"), gettext("Shelfmark")
    yield [*names, gettext("Level"), *map(str, HEADINGS)]
    levels, owners = level_names(), dict(Institution.objects.values_list("pk", "name"))
    rank = {level: at for at, level in enumerate(levels)}
    for year in years():
        counted = lines(viewer, year, institution)
        tops = viewer.records().in_bulk({line.fonds for line in counted if line.fonds})
        counted.sort(key=lambda each: (each.institution or 0, each.fonds or 0, rank[each.level]))
        for line in counted:
            top = tops.get(line.fonds)
            fonds = (top.shown_title, top.shelfmark) if top else (gettext("No fonds"), "")
            owner = owners.get(line.institution or 0, "")
            yield [year, owner, *fonds, levels[line.level], *line.counts]


def _zeros() -> list[int]:
    return [0] * len(_COLUMNS)
