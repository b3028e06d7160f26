"""The edits by which the embargo page sets, changes and lifts the embargoes of a unit."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.utils.translation import gettext

from archival.embargoes import fields, replacing
from archival.models import Embargo
from records.access import Viewer
from records.cataloguing import guard
from records.cataloguing.protection_events import ProtectionEvent, lowered
from records.cataloguing.refusals import Refused
from records.cataloguing.vocabularies import load_vocabularies
from records.cataloguing.writing import Edit
from records.format import facts
from records.format.description import Description
from records.format.protection import Protections, unit_of
from records.format.vocabulary import term_key
from records.hierarchy import hierarchy
from records.models import Record
from records.models.record import RecordQuerySet
from records.protection import StoredUnits

# In the place of a key, for all that hides the record itself.
HIDING = "hiding"


class Choice(NamedTuple):
    """The embargo that a user entered in the form. `change` is the key of the one it replaces."""

    kind: str
    end: str
    restrict: bool
    hide: bool
    each: bool = False  # also in the records below
    change: str = ""


def units_below(viewer: Viewer, number: int) -> RecordQuerySet:
    return viewer.own_records().filter(hierarchy().within(number)).exclude(number=number)


def copies_below(viewer: Viewer, number: int) -> Counter[str]:
    """Return, by key, how many of the viewer's records below a unit have each embargo."""
    rows = Embargo.objects.filter(record__in=units_below(viewer, number), covers="document")
    terms = Counter(row[1:] for row in set(rows.values_list("record", "kind", "end_text")))
    copies: Counter[str] = Counter()
    for term, count in terms.items():
        copies[replacing.embargo_key(*term)] += count
    return copies


def replaced(description: Description, choice: Choice) -> list[facts.Embargo]:
    """Return the record's embargoes on the documents that give way to the chosen one."""
    own = replacing.restrictions(description)
    if not choice.restrict:
        return []
    if not choice.change:
        return [each for each in own if replacing.contradicts(each, choice.kind, choice.end)]
    named = replacing.restrictions_with_keys(description, {choice.change})
    if not named:
        raise Refused(gettext("This embargo has been changed or lifted in the meantime."))
    return [each for each in own if each in named or term_key(each.kind) == term_key(choice.kind)]


def imposing(viewer: Viewer, record: Record, choice: Choice) -> list[Edit]:
    """Return the edits that set or change an embargo. Below, only its copies give way to it."""
    description, old = record.description, replaced(record.description, choice)
    if choice.restrict:
        description = replacing.with_restriction_replaced(description, old, choice.kind, choice.end)
    if choice.hide:
        description = replacing.with_hiding_replaced(description, choice.kind, choice.end)
    changes = [(record, description)]
    if choice.restrict and choice.each:
        keys = {replacing.embargo_key(each.kind, each.end_text) for each in old}
        for unit in units_below(viewer, record.number).with_data():
            stored = unit.description
            copies = replacing.restrictions_with_keys(stored, keys)
            if copies or not choice.change:
                new = replacing.with_restriction_replaced(stored, copies, choice.kind, choice.end)
                if copies or unit_of(new).own.ends != unit_of(stored).own.ends:
                    changes.append((unit, new))
    return _edits(changes)


def lifting(viewer: Viewer, record: Record, key: str, each: bool) -> list[Edit]:
    """Return the edits that lift an embargo on the documents, and with `each` its copies below."""
    if not replacing.restrictions_with_keys(record.description, {key}):
        return []
    embargoed = units_below(viewer, record.number).filter(
        number__in=Embargo.objects.values("record")
    )
    records = [record, *(embargoed.with_data() if each else ())]
    conditions = load_vocabularies().get("conditions")

    def without(unit: Record, inherits: bool) -> Description:
        gone = replacing.restrictions_with_keys(unit.description, {key})
        return fields.without_embargoes(unit.description, gone, conditions, inherits)

    # Whether the notice in 852 goes depends on what will be left above.
    units, stored = {unit.number: unit_of(without(unit, True)) for unit in records}, StoredUnits()
    stored.load(unit.parent for unit in units.values())
    after = Protections(lambda number: units.get(number) or stored(number))
    return _edits(
        (unit, without(unit, after.of(units[unit.number].parent).restricted is not None))
        for unit in records
    )


def unhiding(record: Record) -> list[Edit]:
    """Return the edit that removes a record's own `hide_this` and its 355 5_, if it has any."""
    return _edits([(record, fields.unhidden(record.description))])


def falls(viewer: Viewer, edits: Sequence[Edit], *, worded: bool) -> list[ProtectionEvent]:
    """Return the list that the write path would ask about, without changing anything.

    `worded` says that the edits will be saved as the editor saves them, and not as a release.
    """
    proposal = guard.Proposal(
        {e.description.assigned_number: unit_of(e.description) for e in edits}
    )
    proposal.worded = set(proposal.units) if worded else ()
    return lowered(guard.assess(viewer, proposal, reveal=True).events)


def _edits(changes: Iterable[tuple[Record, Description]]) -> list[Edit]:
    return [Edit(new, record.version) for record, new in changes if new != record.description]
