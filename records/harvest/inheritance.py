"""Moving the datestamps of the records whose inherited conditions change."""

from collections.abc import Collection, Sequence

from records.access import PUBLIC
from records.cataloguing.mirrors import CODE, Change, Mirror
from records.conditions import ConditionReader
from records.crosswalks.marc21.conditions import handed_down
from records.format import facts
from records.format.conditions import CONDITION_TAGS, condition_fields
from records.format.description import Description
from records.harvest.mirror import touch
from records.harvest.models import RecordHeader
from records.hierarchy import hierarchy
from records.models import Link, Record
from records.models.bulk import sql_int_list
from records.models.record import RecordQuerySet

# The conditions, and what names the unit that sets them.
_STATING_TAGS = (*CONDITION_TAGS, "245", "852")


class InheritedConditionsMirror(Mirror):
    """Moves a record's datestamp when a 355 0_, 506 or 540 that it inherits changes.

    It holds no data. It must be registered before `HeaderMirror`, as `placed` reads from the
    headers which records were public.
    """

    name = "inherited conditions"

    def inputs(self) -> dict[str, str]:
        return {CODE: str(self.version)}

    def refresh(self, changes: Sequence[Change]) -> None:
        restated, moves = set(), {}
        for change in changes:
            before, after = change.before, change.after
            if before is None or after is None:
                continue
            if change.touches(_STATING_TAGS) and _stated(before) != _stated(after):
                restated.add(change.number)
            if change.touches(facts.LINK_DECIDING_TAGS):
                old, new = facts.parent_number(before), facts.parent_number(after)
                if old != new:
                    moves[change.number] = old, new
        # The tree is still as it was, so a move may also lead below one of the other changes.
        if restated or (moves and _any_changes_sources(moves.values())):
            _touch_below(restated.union(moves))

    def placed(self, numbers: Sequence[int]) -> None:
        """Follow a parent that has come or gone, while its children were public and stay so."""
        among = sql_int_list(numbers)
        public = Record.objects.public().filter(number__in=among).values_list("number", flat=True)
        headers = RecordHeader.objects.filter(record__in=among, deleted=False)
        if turned := set(public).symmetric_difference(headers.values_list("record", flat=True)):
            children = Link.objects.order_by().filter(
                target__in=sql_int_list(turned),
                position=0,
                record__is_public=True,
                record__header__deleted=False,
            )
            _touch_below(set(children.values_list("record", flat=True)))


def _stated(description: Description) -> Sequence[object]:
    return handed_down(description) if condition_fields(description) else []


def _any_changes_sources(moves: Collection[tuple[int | None, int | None]]) -> bool:
    """Return whether any old and new parent differ in the units whose conditions they hand down."""
    sources = ConditionReader(PUBLIC).through({n for move in moves for n in move if n})
    return any(sources.get(old) != sources.get(new) for old, new in moves)


def _touch_below(numbers: Collection[int]) -> None:
    touch(heirs(Record.objects.public(), numbers))


def heirs(records: RecordQuerySet, numbers: Collection[int]) -> set[int]:
    """Return those of `records` in the subtrees of these units, unless a unit has no such child."""
    tree, found = hierarchy(), set[int]()
    for number in sorted(tree.parents_among(records, numbers)):
        if number not in found:
            found.update(records.filter(tree.within(number)).values_list("number", flat=True))
    return found
