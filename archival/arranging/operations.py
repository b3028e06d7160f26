"""The operations that arrange the archive: move, shift, insert a level, delete, refresh paths.

Each takes the viewer and system numbers, and writes one change set or raises `Refused`:

    move(viewer, [11, 12], 14, "after")

Units that leave a hidden or embargoed unit take its restrictions along, unless `reveal` says
otherwise. A `token` that was used before raises `AlreadyDone`.
"""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Literal
from uuid import UUID

from django.utils.translation import gettext

from archival.arranging import relinking
from archival.arranging.new_record import archival_unit, with_text
from archival.arranging.rearrangement import Arranged, Rearrangement, contains, siblings_below
from records.access import Viewer
from records.cataloguing.refusals import HasChildren, Refused
from records.cataloguing.writing import Consent, Edit, writing
from records.editor.worksheet import Worksheet
from records.format import levels
from records.format.conventions import conventions
from records.hierarchy import hierarchy
from records.models import ChangeSet, Record

Position = Literal["into", "before", "after"]
Direction = Literal["up", "down", "out", "in"]
Children = Literal["refuse", "keep", "delete"]


def move(
    viewer: Viewer,
    numbers: Collection[int],
    target: int | None,
    position: Position = "into",
    *,
    reveal: Consent = False,
    token: UUID | None = None,
) -> Arranged:
    """Put units last in `target`, or beside it. Without a target each starts a tree of its own."""
    with _rearranging(viewer, token, reveal) as rearrangement:
        units = rearrangement.topmost(numbers)
        return _move(
            rearrangement, units, rearrangement.records([target])[0] if target else None, position
        )


def shift(
    viewer: Viewer,
    numbers: Collection[int],
    direction: Direction,
    *,
    reveal: Consent = False,
    token: UUID | None = None,
) -> Arranged:
    """Move siblings by one step: past a neighbour, out of their parent, or into the one before."""
    with _rearranging(viewer, token, reveal) as rearrangement:
        units = rearrangement.topmost(numbers)
        parent = _common_parent(rearrangement, units)
        if parent is None:
            return rearrangement.finish(units, None, "")
        if direction == "out":
            return _move(rearrangement, units, parent, "after")
        level = hierarchy().children(viewer.records(), parent.number).select_related("node")
        if direction == "down":
            neighbour = level.filter(node__lft__gt=units[-1].node.lft).first()
        else:
            neighbour = level.filter(node__lft__lt=units[0].node.lft).last()
        if neighbour is None:
            return rearrangement.finish(units, parent, "")
        positions: dict[Direction, Position] = {"up": "before", "down": "after", "in": "into"}
        return _move(rearrangement, units, neighbour, positions[direction])


def insert_level(
    viewer: Viewer,
    numbers: Collection[int],
    title: str,
    level: levels.Level,
    shelfmark: str = "",
    *,
    token: UUID | None = None,
) -> Arranged:
    """Make a unit in the place of the first of these siblings, and put them all below it."""
    with _rearranging(viewer, token) as rearrangement:
        units = rearrangement.topmost(numbers)
        parent, first = _common_parent(rearrangement, units), units[0]
        new = archival_unit(viewer, parent or first, level)
        new = relinking.without_parent(new)
        code = conventions(new.edition).shelfmark_codes.text
        usual = parent.shelfmark if parent else first.shelfmark if first.is_public else ""
        new = with_text(new, "852", code, shelfmark or usual)
        new = with_text(new, "245", "a", title)
        new = new.with_fields(Worksheet.of(new).cleaned().fields)
        made = rearrangement.add(new, parent, first, leaving=[unit.number for unit in units])
        units = rearrangement.records([unit.number for unit in units])
        rearrangement.apply(rearrangement.placing(units, made, None))
        rearrangement.refresh_paths(unit.number for unit in units)
        return rearrangement.finish([made], parent, _note(units, made))


def delete(
    viewer: Viewer,
    number: int,
    children: Children = "refuse",
    *,
    reveal: Consent = False,
    token: UUID | None = None,
) -> Arranged:
    """Delete a unit. `children` says what becomes of the units below it.

    "refuse" raises `HasChildren` if there are any, "keep" moves them up into its place, and
    "delete" deletes them too.
    """
    with _rearranging(viewer, token, reveal, ChangeSet.Kind.DELETE) as rearrangement:
        (unit,) = rearrangement.own([number])
        parent, below = (
            rearrangement.parent_of(unit),
            [each.number for each in siblings_below(number)],
        )
        if children == "delete":
            doomed = Record.objects.filter(hierarchy().within(number)).only("version")
            rearrangement.apply([Edit.deleting(record) for record in doomed])
        elif below and children == "refuse":
            raise HasChildren(number)
        else:
            edits = (
                rearrangement.placing(rearrangement.own(below), parent, unit, [number])
                if below
                else []
            )
            rearrangement.apply([*edits, Edit.deleting(unit)])
            rearrangement.refresh_paths(below)
        return rearrangement.finish([unit], parent, unit.shown_title)


def refresh_paths(
    viewer: Viewer, numbers: Collection[int], *, token: UUID | None = None
) -> Arranged:
    """Write today's titles into the links to these units, and to all below them."""
    with _rearranging(viewer, token) as rearrangement:
        units = rearrangement.topmost(numbers)
        rearrangement.refresh_paths((unit.number for unit in units), own_only=True)
        return rearrangement.finish(units, None, _note(units, None))


@contextmanager
def _rearranging(
    viewer: Viewer,
    token: UUID | None,
    reveal: Consent = False,
    kind: ChangeSet.Kind = ChangeSet.Kind.MOVE,
) -> Iterator[Rearrangement]:
    """Open the transaction and the change set of one operation."""
    with writing(viewer, kind, token=token) as write:
        yield Rearrangement(write, reveal)


def _move(
    rearrangement: Rearrangement, units: Sequence[Record], target: Record | None, position: Position
) -> Arranged:
    parent = target if target is None or position == "into" else rearrangement.parent_of(target)
    if parent and (upper := next((unit for unit in units if contains(unit, parent)), None)):
        raise Refused(
            gettext("“%(title)s” cannot be moved into itself or into a unit below it.")
            % {"title": upper.shown_title}
        )
    arriving = [u.number for u in units if u.node.parent_id != (parent and parent.number)]
    if parent and arriving:
        rearrangement.own([parent.number])
    beside = None if position == "into" else target
    rearrangement.apply(rearrangement.placing(units, parent, beside, after=position == "after"))
    rearrangement.refresh_paths(arriving)
    return rearrangement.finish(units, parent, _note(units, parent))


def _common_parent(rearrangement: Rearrangement, units: Sequence[Record]) -> Record | None:
    if len({unit.node.parent_id for unit in units}) > 1:
        raise Refused(gettext("Select units that have the same parent."))
    return rearrangement.parent_of(units[0])


def _note(units: Sequence[Record], parent: Record | None) -> str:
    """Return the change set's note. It has only titles and signs, so it needs no translation."""
    moved = units[0].shown_title + (f" (+{len(units) - 1})" if len(units) > 1 else "")
    return f"{moved} → {parent.shown_title}" if parent else moved
