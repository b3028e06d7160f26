"""The building blocks of the arranging operations: loading, relinking and ordering units."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext

from archival.arranging import relinking
from archival.arranging.ordering import Sibling, sort_forms
from archival.models import Node
from records.cataloguing.linking import LINK_CODES, link_names, takes_bound_parts, with_names
from records.cataloguing.ownership import Owners
from records.cataloguing.protection_events import ProtectionEvent
from records.cataloguing.refusals import Forbidden, Refused
from records.cataloguing.writing import Consent, Edit, Writing
from records.format import facts, levels
from records.format.description import Description, format_number
from records.models import ChangeSet, Link, Record
from records.models.bulk import chunks


@dataclass
class Arranged:
    """The result of an arranging operation. `change_set` is None if nothing had to change."""

    units: list[Record] = field(default_factory=list)  # those moved, made or deleted
    parent: Record | None = None
    change_set: ChangeSet | None = None
    changed: set[int] = field(default_factory=set)
    kept_hidden: list[int] = field(default_factory=list)
    kept_embargo: list[int] = field(default_factory=list)
    events: list[ProtectionEvent] = field(default_factory=list)  # all that befell protection


class Rearrangement:
    """One arranging operation in progress, inside an open write.

    An operation loads its units with `topmost` or `own`, gets the edits from `placing`, stores them
    with `apply`, and returns `finish`. Records are cached until the next `apply`.
    """

    def __init__(self, write: Writing, reveal: Consent = False) -> None:
        self._write, self._reveal, self._viewer = write, reveal, write.viewer
        self._records: dict[int, Record] = {}
        self.outcome = Arranged(
            kept_hidden=write.kept_hidden, kept_embargo=write.kept_embargo, events=write.events
        )

    def records(self, numbers: Collection[int]) -> list[Record]:
        """Return these records in the order given, or raise `Refused` if one is missing."""
        rows = self._viewer.records().with_data().select_related("node")
        for chunk in chunks(set(numbers) - self._records.keys()):
            self._records |= {record.number: record for record in rows.filter(number__in=chunk)}
        for number in numbers:
            if number not in self._records:
                raise Refused(
                    gettext("There is no record %(number)s. It may have been deleted.")
                    % {"number": format_number(number)}
                )
        return [self._records[number] for number in numbers]

    def own(self, numbers: Collection[int]) -> list[Record]:
        """Return these records, or raise `Forbidden` if one belongs to another institution."""
        records = self.records(numbers)
        for record in records:
            if not self._viewer.is_staff_of(record.institution_id):
                raise Forbidden(
                    gettext("Record %(number)s belongs to another institution.")
                    % {"number": record.sys}
                )
        return records

    def topmost(self, numbers: Collection[int]) -> list[Record]:
        """Return the selected units in the tree's order, without those below another of them."""
        if not numbers:
            raise Refused(gettext("Select one or more units first."))
        units: list[Record] = []
        for unit in sorted(self.own(set(numbers)), key=lambda r: (r.node.tree_id, r.node.lft)):
            if not (units and contains(units[-1], unit)):
                units.append(unit)
        return units

    def parent_of(self, unit: Record) -> Record | None:
        return self.records([unit.node.parent_id])[0] if unit.node.parent_id else None

    def placing(
        self,
        units: Sequence[Record],
        parent: Record | None,
        beside: Record | None,
        leaving: Collection[int] = (),
        *,
        after: bool = False,
    ) -> list[Edit]:
        """Return the edits that put `units` below `parent`, or at the top if that is None.

        They go before or `after` the child `beside`, or else last. `leaving` are children that are
        about to go, and so do not count as neighbours.
        """
        pending = self._relinked(units, parent)
        if parent:
            pending = self._ordered(pending, parent, beside, leaving, after)
        return self._edits(pending)

    def add(
        self, new: Description, parent: Record | None, before: Record, leaving: Collection[int]
    ) -> Record:
        """Store an unlinked new unit, before a child of `parent`."""
        number = self._write.next_number()
        pending = {number: new.with_number(number)}
        if parent:
            self.own([parent.number])
            name = self._names_of(parent, Owners().named(new))["490"]
            pending[number] = relinking.with_parent(pending[number], "490", parent.number, name)
            pending = self._ordered(pending, parent, before, leaving, after=False)
        self.apply([Edit(pending.pop(number)), *self._edits(pending)])
        return self.records([number])[0]

    def apply(self, edits: Sequence[Edit]) -> list[int]:
        if not edits:
            return []
        numbers = self._write.apply(edits, reveal=self._reveal)
        self.outcome.changed.update(numbers)
        self.outcome.change_set = self._write.change_set
        self._records.clear()
        return numbers

    def refresh_paths(self, tops: Iterable[int], *, own_only: bool = False) -> None:
        """Write present titles into the links that lead to these units, or to one below them.

        Only the records of each unit's own institution are written, or with `own_only` all that the
        viewer may edit. None gets a title that its institution may not see.
        """
        nodes = Node.objects.order_by()
        targets: dict[int | None, set[int]] = defaultdict(set)  # by the institution of their top
        for chunk in chunks(tops):
            for top in nodes.filter(record__in=chunk).select_related("record"):
                below = nodes.filter(tree_id=top.tree_id, lft__range=(top.lft, top.rght))
                is_leaf = top.rght == top.lft + 1
                numbers = [top.pk] if is_leaf else below.values_list("record", flat=True)
                targets[top.record.institution_id].update(numbers)
        links = Link.objects.filter(self._viewer.owns("record__"), record__state=Record.State.LIVE)
        rows = links.values_list("record", "target", "record__institution")
        pairs: dict[int | None, list[tuple[int, int]]] = defaultdict(list)
        for institution, units in targets.items():
            for chunk in chunks(units):
                for linking, target, owner in rows.filter(target__in=chunk):
                    if target and (own_only or owner == institution):
                        pairs[owner].append((linking, target))
        for institution, own in pairs.items():
            names = link_names(
                self._viewer.for_institution(institution), {target for _, target in own}
            )
            for chunk in chunks(sorted({number for number, _ in own})):
                records = Record.objects.filter(number__in=chunk).with_data()
                renamed = [(old, with_names(old.description, names)) for old in records]
                self.apply([Edit(new, r.version) for r, new in renamed if new != r.description])

    def finish(self, units: Sequence[Record], parent: Record | None, note: str) -> Arranged:
        """Give the change set its note, and return the operation's result."""
        self.outcome.units, self.outcome.parent = list(units), parent
        if change_set := self.outcome.change_set:
            change_set.note = note
            change_set.save(update_fields=["note"])
        return self.outcome

    def _ordered(
        self,
        pending: Mapping[int, Description],
        parent: Record,
        beside: Record | None,
        leaving: Collection[int],
        after: bool,
    ) -> dict[int, Description]:
        """Return `pending` with sort forms, and with any siblings that have to make room."""
        gone = {*pending, *leaving}
        siblings = [each for each in siblings_below(parent.number) if each.number not in gone]
        at = len(siblings)
        if beside:
            mark = Sibling(beside.node.sort_key, beside.number)
            at = (bisect_right if after else bisect_left)(siblings, mark)

        def form_of(number: int) -> str:
            # A neighbour's form counts even if the viewer may not see the neighbour.
            description = pending.get(number) or Record.objects.get(number=number).description
            return relinking.sort_form_of(description)

        forms = sort_forms(siblings, at, list(pending), form_of)
        displaced = {each.number: each.description for each in self.own(forms.keys() - gone)}
        described = {**pending, **displaced}
        return {n: relinking.with_sort_form(described[n], form) for n, form in forms.items()}

    def _names_of(self, parent: Record, named_institution: int | None) -> dict[str, str]:
        """Return the text of a link to `parent` by tag, for a record that names this owner."""
        reader = self._viewer.for_institution(named_institution or parent.institution_id)
        names, number = link_names(reader, [parent.number]), parent.number
        return {tag: names.get((tag, number), format_number(number)) for tag in LINK_CODES}

    def _edits(self, pending: Mapping[int, Description]) -> list[Edit]:
        pairs = zip(pending.values(), self.records(pending), strict=True)
        return [Edit(new, old.version) for new, old in pairs if new != old.description]

    def _relinked(self, units: Sequence[Record], parent: Record | None) -> dict[int, Description]:
        pending = {unit.number: unit.description for unit in units}
        movers = [u for u in units if parent is None or u.node.parent_id != parent.number]
        if not movers:
            return pending
        if parent is None:
            pending |= {unit.number: _at_the_top(unit) for unit in movers}
        else:
            owners = {unit.named_institution_id for unit in movers}
            names = {owner: self._names_of(parent, owner) for owner in owners}
            bound = takes_bound_parts(self._viewer, parent)
            for unit in movers:
                is_part = bound and unit.level in ("", levels.ITEM.name)
                tag = relinking.link_tag(unit.description, is_part)
                name = names[unit.named_institution_id][tag]
                pending[unit.number] = relinking.with_parent(
                    unit.description, tag, parent.number, name
                )
        return pending


def contains(upper: Record, unit: Record) -> bool:
    """Return whether `unit` is `upper` or lies below it."""
    top, node = upper.node, unit.node
    return top.tree_id == node.tree_id and top.lft <= node.lft < top.rght


def siblings_below(parent: int) -> list[Sibling]:
    nodes = Node.objects.filter(parent=parent).order_by("sort_key", "record_id")
    return [Sibling(*row) for row in nodes.values_list("sort_key", "record")]


def _at_the_top(unit: Record) -> Description:
    if len(facts.links(unit.description)) > 1:
        raise Refused(
            gettext(
                "“%(title)s” has a virtual link, which would become its place in the tree."
                " Remove that link first, or choose a parent."
            )
            % {"title": unit.shown_title}
        )
    return relinking.without_parent(unit.description)
