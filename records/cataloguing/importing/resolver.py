"""Decides which records of an import come in and under which numbers, and resolves their links."""

from collections.abc import Callable, Container

from records.access import Viewer
from records.cataloguing.depths import TreeDepths, depth_finding
from records.cataloguing.importing.holdings import HoldingCompleter
from records.cataloguing.importing.link_index import LinkIndex, open_links
from records.cataloguing.importing.owner_lookup import OwnerLookup, held_by, owner_of
from records.cataloguing.importing.paths import PathCompleter
from records.cataloguing.importing.refused import RefusedRecords
from records.cataloguing.importing.report import ImportReport
from records.cataloguing.importing.sources import IncomingRecord
from records.format import facts
from records.format.conventions import conventions
from records.format.description import Description, Field, format_number
from records.format.findings import Finding
from records.format.fixed import entered_today
from records.format.protection import OPEN, unit_of
from records.format.wording import Message, gettext_noop
from records.models import Institution, Record
from records.models.bulk import chunks

_REFUSALS = {
    "number-exists": gettext_noop(
        "Record %(number)s is in the catalogue already. Import with “replace” (--replace) to make"
        " this its next version."
    ),
    "number-twice": gettext_noop("This record occurs twice. Only the first is taken."),
    "not-yours": gettext_noop("Record %(number)s belongs to another institution."),
    "not-your-archive": gettext_noop(
        "The record would not belong to your institution. Enter your archive’s name in 852, or ask"
        " an administrator to add the name."
    ),
    "nothing-to-correct": gettext_noop("Record %(number)s has been deleted, and is not corrected."),
    "changed-meanwhile": gettext_noop(
        "Record %(number)s was changed after this file was exported, and stays as it is. Export it"
        " again, and repeat the correction."
    ),
}


class ImportResolver:
    """Prepares batches of incoming records for the write path.

    It matches each with the stored record that it replaces or corrects, refuses duplicates and what
    belongs to another institution, gives new numbers, and resolves links. A record that cannot be
    decided before all files are read is kept in `waiting`.
    """

    def __init__(
        self,
        viewer: Viewer,
        report: ImportReport,
        accepted: Container[int | str],
        replace: bool,
        holder: Institution | None,
    ) -> None:
        self.waiting: list[IncomingRecord] = []
        self.refused = RefusedRecords()
        self._depths = TreeDepths()
        self.link_index = LinkIndex(viewer, accepted, self._depths, self.refused)
        self._viewer, self._report = viewer, report
        self._replace, self._holder = replace, holder
        self._owner_lookup = None if viewer.is_admin and not holder else OwnerLookup(viewer)
        self.may_add_holder = holder is not None  # so a record may change after it was validated
        self._paths, self._holdings = PathCompleter(viewer), HoldingCompleter(viewer, report)
        self._accepted = accepted
        self._seen: set[int | str] = set()  # origins, and the numbers that are not accepted yet

    def admit(
        self, batch: list[IncomingRecord], next_number: Callable[[], int]
    ) -> list[IncomingRecord]:
        """Return those of the batch that can be stored now. The others wait, or are reported."""
        stored = self._stored(batch)
        fresh = []
        for incoming in batch:
            key = incoming.origin or incoming.description.assigned_number
            row = stored.get(key)
            key = row.number if row else key
            if key in self._seen or key in self._accepted:
                self.refuse(incoming, "number-twice")
            elif row is None:
                incoming.change = incoming.version = None  # exported from another catalogue
                fresh.append(incoming)
            elif self._match_stored(incoming, row):
                fresh.append(incoming)
            self._seen.add(key)
        # A number is given only to what is stored in this transaction; another might take it.
        ready = self._without_waiting(fresh)
        for incoming in ready:
            if incoming.identity and incoming.description.number is None:
                incoming.description = incoming.description.with_number(next_number())
                incoming.has_new_number = True
                self.link_index.enter(incoming.identity, incoming.description)
        ready = self._within_depth(self._linked(ready))
        self._paths.complete([incoming for incoming in ready if incoming.identity])
        self._holdings.complete(ready)
        self._seen.difference_update([incoming.description.number for incoming in ready])
        return ready

    def admit_waiting(self, next_number: Callable[[], int]) -> list[IncomingRecord]:
        """Decide on the records that waited, now that all files have been read."""
        self.link_index.is_complete = True
        batch, self.waiting = self.waiting, []
        self._seen.clear()
        return self.admit(batch, next_number)

    def refuse(self, incoming: IncomingRecord, rule: str) -> None:
        number = incoming.description.number
        message = Message(_REFUSALS[rule], {"number": format_number(number) if number else ""})
        self.refuse_for(incoming, Finding(rule, "error", message))

    def refuse_for(self, incoming: IncomingRecord, finding: Finding) -> None:
        self._report.refusal(incoming.remark(finding))
        description = self._resolved(incoming)
        if incoming.has_new_number:  # which another record may get
            description = description.with_number(None)
        self.refused.add(description, incoming.identity)

    def _stored(self, batch: list[IncomingRecord]) -> dict[int | str, Record]:
        """Return the stored records that the batch matches, by number or origin."""
        rows = Record.objects.all()
        if self._replace or any(incoming.change for incoming in batch):
            rows = rows.with_data()
        found: dict[int | str, Record] = {}
        for chunk in chunks(batch):
            numbers = [each.description.number for each in chunk if not each.origin]
            found.update((row.number, row) for row in rows.filter(number__in=numbers))
            if origins := [each.origin for each in chunk if each.origin]:
                alike = rows.exclude(origin="").filter(origin__in=origins)
                found.update((row.origin, row) for row in alike)
        return found

    def _match_stored(self, incoming: IncomingRecord, row: Record) -> bool:
        """Make `incoming` the next version of the stored record, or refuse it and return False."""
        is_live = row.state == Record.State.LIVE
        if incoming.change and not is_live:
            self.refuse(incoming, "nothing-to-correct")
            return False
        incoming.description = incoming.description.with_number(row.number)
        if (is_live or owner_of(row)) and not self._viewer.is_staff_of(owner_of(row)):
            self.refuse(incoming, "not-yours")
            return False
        if incoming.identity and is_live:
            self.link_index.enter(incoming.identity, incoming.description)
        if is_live and not (self._replace or incoming.change):
            self.refuse(incoming, "number-exists")
            return False
        if incoming.change:
            incoming.description = incoming.change(row.description)
            is_stale = incoming.version not in (None, row.version)
            if is_stale and incoming.description != row.description:
                self.refuse(incoming, "changed-meanwhile")
                return False
        elif incoming.origin and is_live:
            incoming.description = _entered_as(incoming.description, row.description)
        incoming.version = row.version
        incoming.before = row.description if is_live else None
        return True

    def _without_waiting(self, batch: list[IncomingRecord]) -> list[IncomingRecord]:
        named = [(each, each.identity) for each in batch if each.identity]
        if not self.link_index.is_complete:
            waiting = {id(each): each for each in batch if self._must_wait(each)}
            # So must whatever needs a record that is not here yet, or that waits itself.
            here: set[tuple[int, str]] = set()
            for incoming, identity in named:
                if id(incoming) in waiting:
                    continue
                needed = self._needs(incoming, identity.file)
                if all((identity.file, name) in here for name in needed):
                    here.update((identity.file, name) for name in identity.names)
                else:
                    waiting[id(incoming)] = incoming
            if waiting:
                self.waiting += waiting.values()
                batch = [each for each in batch if id(each) not in waiting]
        for incoming in batch if named else ():
            if incoming.identity and incoming.description.number:
                self.link_index.enter(incoming.identity, incoming.description)
        return batch

    def _must_wait(self, incoming: IncomingRecord) -> bool:
        """Return whether this change of a stored record has to wait for the end of the files.

        What is to protect the record, or the units below it, may come later in them.
        """
        if incoming.before is None:
            return False
        description = incoming.description
        old, new = unit_of(incoming.before), unit_of(description)
        if old.own.beyond(new.own) != OPEN or old.waits:
            return True
        if incoming.identity:
            description = self.link_index.resolved(description, incoming.identity.file)
        moves = facts.parent_number(incoming.before) != facts.parent_number(description)
        return bool(incoming.change) or moves

    def _needs(self, incoming: IncomingRecord, file: int) -> list[str]:
        """Return the names of the link targets that the record has to wait for.

        A MARC 21 record waits for none, since its links mostly lead out of the file.
        """
        if not conventions(incoming.description.edition).is_han:
            return []
        return [
            name for _, name in open_links(self.link_index.resolved(incoming.description, file))
        ]

    def _linked(self, batch: list[IncomingRecord]) -> list[IncomingRecord]:
        """Resolve the links, but to no record that is then turned away."""
        if self._owner_lookup is None:
            for incoming in batch:
                if incoming.identity:
                    incoming.description = self._resolved(incoming)
            return batch
        while True:
            in_batch = {each.description.assigned_number: self._resolved(each) for each in batch}
            owners = self._owners(self._owner_lookup, in_batch)
            own = [
                each
                for each in batch
                if self._may_stay(each, owners[each.description.assigned_number])
            ]
            if len(own) == len(batch):
                break
            batch = own
        for incoming in batch:
            number = incoming.description.assigned_number
            incoming.description = in_batch[number]
            self._owner_lookup.admit(number, owners[number])
        return batch

    def _within_depth(self, batch: list[IncomingRecord]) -> list[IncomingRecord]:
        """Refuse the records that would make a tree too deep, and return the others."""
        moves = {
            each.description.assigned_number: parent
            for each in batch
            for parent in [facts.parent_number(each.description)]
            if each.before is None or parent != facts.parent_number(each.before)
        }
        too_deep = self._depths.refused(moves)
        for incoming in batch if too_deep else ():
            if (number := incoming.description.assigned_number) in too_deep:
                self.refuse_for(incoming, depth_finding(incoming.description))
                if incoming.identity and incoming.before is None:
                    self.link_index.withdraw(incoming.identity, number)
        return [each for each in batch if each.description.number not in too_deep]

    def _resolved(self, incoming: IncomingRecord) -> Description:
        if incoming.identity is None:
            return incoming.description
        return self.link_index.resolved(incoming.description, incoming.identity.file)

    def _owners(
        self, owner_lookup: OwnerLookup, in_batch: dict[int, Description]
    ) -> dict[int, int | None]:
        """Return each record's owner, after naming the holder in top units that name none."""
        for number, description in in_batch.items() if self._holder else ():
            parent = facts.parent_number(description)
            is_top = parent not in in_batch and (parent is None or self.link_index.is_complete)
            if self._holder and is_top and owner_lookup.owner(description, in_batch) is None:
                in_batch[number] = held_by(description, self._holder)
        return {number: owner_lookup.owner(each, in_batch) for number, each in in_batch.items()}

    def _may_stay(self, incoming: IncomingRecord, owner: int | None) -> bool:
        may_get_owner = owner is None and not self.link_index.is_complete
        if self._viewer.is_staff_of(owner) and not may_get_owner:
            return True
        if incoming.identity and incoming.before is None:
            self.link_index.withdraw(incoming.identity, incoming.description.assigned_number)
        if incoming.has_new_number:
            incoming.description = incoming.description.with_number(None)
        if may_get_owner:
            self.waiting.append(incoming)
        else:
            self.refuse(incoming, "not-your-archive")
        return False


def _entered_as(description: Description, stored: Description) -> Description:
    """Return the record with the stored date of entry, if its 008 starts with today's.

    Readers that make an 008 start it with today's date, which is no change to a record.
    """
    new, day = description.control("008"), stored.control("008")[:6]
    if not (new.startswith(entered_today()) and len(day) == 6):
        return description
    kept = Field.control("008", day + new[6:])
    return description.with_fields(kept if field.tag == "008" else field for field in description)
