"""The preview of a renumbering: what each unit would get, and what speaks against it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from operator import gt, lt
from typing import NamedTuple

from django.utils.translation import gettext

from archival.arranging.renumbering.numbering import Pattern, Renumbered, Unit, renumbered
from records.access import Viewer
from records.cataloguing.refusals import Forbidden, Refused
from records.format import levels
from records.format.conventions import conventions
from records.format.description import format_number
from records.format.digests import digest
from records.format.sorting import natural_key, without_marks
from records.hierarchy import hierarchy
from records.models import Link, Record, Shelfmark
from records.models.bulk import chunks


@dataclass
class RenumberingPlan:
    """What a renumbering would do. `errors` and `warnings` have sentences by system number.

    `rows` has every unit that the viewer sees, in the order of the tree. An error prevents all.
    """

    top: Record
    rows: list[Renumbered]
    errors: dict[int, str] = field(default_factory=dict)
    warnings: dict[int, str] = field(default_factory=dict)

    @cached_property
    def changed(self) -> list[Renumbered]:
        return [row for row in self.rows if row.is_changed]

    @property
    def foreign(self) -> list[Unit]:
        """The units of other institutions, which are left alone."""
        return [row.unit for row in self.rows if row.unit.is_foreign]

    @property
    def digest(self) -> str:
        """Stands for this plan. It changes with any unit, with their order, and with a warning."""
        rows = [
            (row.unit.number, row.unit.version, row.shelfmark, row.numbering) for row in self.rows
        ]
        return digest([rows, sorted(self.warnings)])


def plan_renumbering(viewer: Viewer, number: int, pattern: Pattern) -> RenumberingPlan:
    """Return what `pattern` makes of the units below this one. Changes nothing."""
    top = viewer.records().filter(number=number).first()
    named = {"number": format_number(number)}
    if top is None:
        raise Refused(gettext("There is no record %(number)s. It may have been deleted.") % named)
    if not viewer.is_staff_of(top.institution_id):
        raise Forbidden(gettext("Record %(number)s belongs to another institution.") % named)
    return plan_for(viewer, top, units_of(viewer, top), pattern)


def plan_for(
    viewer: Viewer, top: Record, units: Sequence[Unit], pattern: Pattern
) -> RenumberingPlan:
    """Like `plan_renumbering`, for a caller that has read the units."""
    plan = RenumberingPlan(top, list(renumbered(units, pattern)))
    if pattern.shelfmarks:
        plan.errors.update(out_of_order(plan.rows))
        plan.warnings.update(strays(plan.rows))
        _compare_shelfmarks(plan)
    if viewer.is_trainee_for(top):
        refused = [row.unit.number for row in plan.changed if not row.unit.work_status]
        text = gettext("This unit is published. A trainee can change only drafts.")
        plan.errors.update(dict.fromkeys(refused, text))
    return plan


def units_of(viewer: Viewer, top: Record) -> list[Unit]:
    """Return `top` and what the viewer sees below it, in the order of the tree."""
    records = viewer.records().filter(hierarchy().within(top.number))
    parent_links = Link.objects.filter(record__in=records, position=0).order_by()
    links = {
        n: (tag, text) for n, tag, text in parent_links.values_list("record", "tag", "numbering")
    }
    rows = hierarchy().in_order(records).values_list(
        "number", "node__lft", "node__rght", "shelfmark", "level", "edition", "institution",
        "title", "is_public", "version", "work_status", named=True,
    )  # fmt: skip
    units: list[Unit] = []
    above: list[tuple[int, str]] = []  # the right bound and the level of each unit on the way down
    for row in rows:
        while above and above[-1][0] < row.node__lft:
            above.pop()
        tag, numbering = links.get(row.number, ("", ""))
        # In MARC 21, 773 is the link to any parent.
        in_item = bool(above) and above[-1][1] == levels.ITEM.name
        is_bound = tag == "773" and (in_item or conventions(row.edition).parent_link_tag != tag)
        unit = Unit(
            row.number,
            len(above),
            row.shelfmark,
            numbering,
            row.level,
            is_bound,
            is_foreign=row.institution != top.institution_id,
            title=without_marks(row.title),
            is_public=row.is_public,
            version=row.version,
            work_status=row.work_status,
        )
        units.append(unit)
        above.append((row.node__rght, row.level))
    return units


def out_of_order(rows: Sequence[Renumbered]) -> Iterator[tuple[int, str]]:
    """Yield system number and error for each new shelfmark that would sort too early."""
    text = gettext(
        "It would not sort after “%(shelfmark)s”. Count in digits: Roman numerals sort by their"
        " value only up to XXXIX."
    )
    for before, row in pairwise(row for row in rows if row.is_counted):
        if natural_key(row.shelfmark) <= natural_key(before.shelfmark):
            yield row.unit.number, text % {"shelfmark": before.shelfmark}


def strays(rows: Sequence[Renumbered]) -> Iterator[tuple[int, str]]:
    """Warn of each unit that follows its parent, but does not sort between the counted ones."""
    text = gettext("It will not sort in the order of the tree. Count this unit’s level too.")
    for units, is_wrong in ((rows, lt), (rows[::-1], gt)):
        neighbour = None
        for row in units:
            key = natural_key(row.shelfmark)
            if row.is_counted:
                neighbour = key
            elif neighbour and row.has_new_shelfmark and row.holder[1] and is_wrong(key, neighbour):
                yield row.unit.number, text


class _Mark(NamedTuple):
    """A shelfmark in force, and its record."""

    number: int
    text: str


def _compare_shelfmarks(plan: RenumberingPlan) -> None:
    """Note each new shelfmark that another unit of the institution has, or had."""
    own = {row.unit.number: row for row in plan.rows if not row.unit.is_foreign}
    keys = {
        n: natural_key(r.shelfmark) for n, r in own.items() if r.is_counted or r.has_new_shelfmark
    }
    active: dict[str, dict[tuple[int, str], _Mark]] = defaultdict(dict)  # by key and holder
    former: dict[str, list[int]] = defaultdict(list)
    for number, row in own.items():
        active[natural_key(row.shelfmark)].setdefault(row.holder, _Mark(number, row.shelfmark))
        if row.has_new_shelfmark:
            former[natural_key(row.unit.shelfmark)].append(number)
    stored = Shelfmark.objects.filter(
        record__state=Record.State.LIVE, record__institution=plan.top.institution_id
    ).order_by("record", "position")
    for chunk in chunks(set(keys.values())):
        for key, kind, text, number in stored.filter(key__in=chunk).values_list(
            "key", "kind", "text", "record"
        ):
            if kind != Shelfmark.Kind.ACTIVE:
                former[key].append(number)
            elif number not in own:
                active[key][number, ""] = _Mark(number, text)
            elif text != own[number].unit.shelfmark:  # a further 852 in force
                active[key].setdefault(own[number].holder, _Mark(number, text))
    taken = gettext("Record %(number)s has this shelfmark too.")
    alike = gettext("It cannot be told from “%(shelfmark)s”, which record %(number)s has.")
    known = gettext("Record %(number)s is also known by this shelfmark. A search will find both.")
    for number, key in keys.items():
        row = own[number]
        if rival := next((m for holder, m in active[key].items() if holder != row.holder), None):
            values = {"number": format_number(rival.number), "shelfmark": rival.text}
            plan.errors[number] = (taken if rival.text == row.shelfmark else alike) % values
        elif row.has_new_shelfmark and row.holder == (number, ""):
            others = (n for n in former[key] if n not in own or own[n].holder != row.holder)
            if other := next(others, None):
                plan.warnings[number] = known % {"number": format_number(other)}
