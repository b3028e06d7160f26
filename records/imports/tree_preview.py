"""Builds the top of the tree that an import makes, small enough for a page."""

from collections import defaultdict, deque
from typing import Any, NamedTuple

from django.utils.translation import gettext

from records.access import Viewer
from records.format import facts
from records.format.description import Description
from records.format.protection import Protections
from records.format.relations import Relative, sibling_key
from records.format.sorting import without_marks
from records.models import Record
from records.models.bulk import chunks
from records.models.level_labels import level_labels
from records.protection import StoredUnits

MOST_UNITS, MOST_TOPS, MOST_SIBLINGS, DEEPEST = 500, 25, 25, 12

Branch = dict[str, Any]


class _UnitDetails(NamedTuple):
    number: int
    sort_form: str
    shelfmark: str
    date: str
    sys: str  # empty where a dry run cannot know the number


class TreePreview:
    """Collects what the page shows of each imported unit, and arranges the first ones as a tree."""

    def __init__(self) -> None:
        self._details: dict[int | None, _UnitDetails] = {}

    def add(self, description: Description, sys: str) -> None:
        link, shelfmark = facts.parent_link(description), facts.active_shelfmark(description)
        self._details[description.number] = _UnitDetails(
            description.assigned_number,
            link.sort_form if link else "",
            shelfmark.text if shelfmark else "",
            facts.date_text(description),
            sys,
        )

    def summary(self, viewer: Viewer, units: list[Relative]) -> dict[str, Any]:
        """Return the `tree` of top units, each with the stored record that it goes below."""
        below: defaultdict[int | None, list[Relative]] = defaultdict(list)
        for unit in units:
            below[unit.parent].append(unit)
        outside = {parent for parent in below if parent and parent not in self._details}
        stored = {n: r for c in chunks(outside) for n, r in viewer.records().in_bulk(c).items()}
        tops = [unit for unit in units if unit.parent not in self._details]
        sizes, concealed = _sizes(tops, below), _hidden(units, outside)
        tree: list[Branch] = []
        queue = deque((unit, tree, 0) for unit in tops[:MOST_TOPS])
        room = MOST_UNITS
        while queue:
            unit, siblings, depth = queue.popleft()
            stored_parent = stored.get(unit.parent) if unit.parent and not depth else None
            branch = self._branch(unit, stored_parent)
            children = sorted(below.get(unit.number, ()), key=self._order)
            shown = children[: min(MOST_SIBLINGS, room) if depth < DEEPEST else 0]
            room -= len(shown)
            branch |= {
                "hidden": unit.number in concealed,
                "size": sizes[unit.number] - 1,
                "more": len(children) - len(shown),
            }
            siblings.append(branch)
            queue.extend((child, branch["children"], depth + 1) for child in shown)
        return {"tree": tree, "more_tops": len(tops) - len(tree), "hidden": len(concealed)}

    def _order(self, unit: Relative) -> tuple[str, int]:
        details = self._details[unit.number]
        return sibling_key(details.sort_form), details.number

    def _branch(self, unit: Relative, parent: Record | None) -> Branch:
        details = self._details[unit.number]
        texts = {
            "title": without_marks(unit.title) or gettext("[No title]"),
            "level": level_labels().get(unit.level, ""),
            "shelfmark": details.shelfmark,
            "date": details.date,
            "sys": details.sys,
            "parent": parent.shown_title if parent else "",
        }
        return {key: text[:300].replace("\0", "␀") for key, text in texts.items()} | {
            "children": []
        }


def _hidden(units: list[Relative], outside: set[int]) -> set[int | None]:
    """Return the units that the public will not see. `outside` are their stored parents."""
    imported, stored = {unit.number: unit for unit in units}, StoredUnits()
    stored.load(outside)
    protections = Protections(lambda n: imported[n].unit if n in imported else stored(n))
    return {number for number in imported if protections.of(number).hidden}


def _sizes(tops: list[Relative], below: dict[int | None, list[Relative]]) -> dict[int | None, int]:
    """Return the size of each unit's subtree."""
    downwards = list(tops)
    for unit in downwards:
        downwards += below.get(unit.number, ())
    sizes: dict[int | None, int] = {}
    for unit in reversed(downwards):
        sizes[unit.number] = 1 + sum(sizes[child.number] for child in below.get(unit.number, ()))
    return sizes
