"""Which records of a file come in, under which numbers, and with their links resolved."""

from collections.abc import Callable, Container

from django.db.models import QuerySet

from records.access import Viewer
from records.cataloguing.importing.holdings import Holdings
from records.cataloguing.importing.link_index import LinkIndex, open_links
from records.cataloguing.importing.origins import Identity
from records.cataloguing.importing.owner_lookup import OwnerLookup, held_by, owner_of
from records.cataloguing.importing.paths import Paths
from records.cataloguing.importing.report import Report
from records.cataloguing.importing.sources import IncomingRecord
from records.format import facts
from records.format.conventions import conventions
from records.format.description import Description, Field, format_number
from records.format.findings import Finding
from records.format.fixed import entered_today
from records.format.wording import Message, gettext_noop
from records.models import Institution, InstitutionName, Record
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
    """What cannot be decided before all files are read is `waiting`."""

    def __init__(
        self,
        viewer: Viewer,
        report: Report,
        taken: Container[int | str],
        replace: bool,
        holder: Institution | None,
    ) -> None:
        self.directory = LinkIndex(viewer)
        self.waiting: list[IncomingRecord] = []
        self._viewer, self._report = viewer, report
        self._replace, self._holder = replace, holder
        self._custody = None if viewer.is_admin and not holder else OwnerLookup(viewer)
        self.may_alter = holder is not None  # even a record whose numbers are final
        self._paths, self._holdings = Paths(viewer), Holdings(viewer)
        self._taken = taken
        self._seen: set[int | str] = set()  # origins, and the numbers that are not taken yet

    def admit(
        self, batch: list[IncomingRecord], next_number: Callable[[], int]
    ) -> list[IncomingRecord]:
        """Those of the batch that can be stored now. The others wait, or are reported."""
        stored = self._stored(batch)
        fresh = []
        for arrival in batch:
            key = arrival.origin or arrival.description.number or 0
            row = stored.get(key)
            key = row.number if row else key
            if key in self._seen or key in self._taken:
                self.refuse(arrival, "number-twice")
            elif row is None:
                arrival.change = arrival.version = None  # exported from another catalogue
                fresh.append(arrival)
            elif self._follows(arrival, row):
                fresh.append(arrival)
            self._seen.add(key)
        # A number is given only to what is stored in this transaction; another might take it.
        ready = self._without_waiting(fresh)
        for arrival in ready:
            if arrival.identity and arrival.description.number is None:
                arrival.description = arrival.description.with_number(next_number())
                arrival.has_new_number = True
                self.directory.enter(arrival.identity, arrival.description)
        ready = self._linked(ready)
        self._paths.complete([arrival for arrival in ready if arrival.identity])
        self._holdings.complete(ready)
        self._seen.difference_update([arrival.description.number for arrival in ready])
        return ready

    def admit_waiting(self, next_number: Callable[[], int]) -> list[IncomingRecord]:
        self.directory.is_complete = True
        batch, self.waiting = self.waiting, []
        self._seen.clear()
        return self.admit(batch, next_number)

    def refuse(self, arrival: IncomingRecord, rule: str) -> None:
        number = format_number(arrival.description.number or 0)
        message = Message(_REFUSALS[rule], {"number": number})
        self._report.refusal(arrival.remark(Finding(rule, "error", message)))

    def _stored(self, batch: list[IncomingRecord]) -> dict[int | str, Record]:
        rows = Record.objects.all()
        if self._replace or any(arrival.change for arrival in batch):
            rows = rows.select_related("content")
        found: dict[int | str, Record] = {}
        for chunk in chunks(batch):
            numbers = [a.description.number for a in chunk if not a.origin]
            found.update((row.number, row) for row in rows.filter(number__in=numbers))
            if origins := [a.origin for a in chunk if a.origin]:
                alike = rows.exclude(origin="").filter(origin__in=origins)
                found.update((row.origin, row) for row in alike)
            missed = [a.identity for a in chunk if a.identity and a.origin not in found]
            found.update(
                self._stored_without_archive(
                    rows, [each for each in missed if each.origin_without_archive]
                )
            )
        return found

    def _stored_without_archive(
        self, rows: QuerySet[Record], missed: list[Identity]
    ) -> dict[str, Record]:
        """A list that came without its archive's name is the same list when it comes with it."""
        if not missed:
            return {}
        origins = {identity.origin_without_archive: identity.origin for identity in missed}
        names = InstitutionName.objects.filter(key=missed[0].archive)
        owners = None, *names.values_list("institution", flat=True)
        return {
            origins[row.origin]: row
            for row in rows.exclude(origin="").filter(origin__in=origins)
            if owner_of(row) in owners and self._viewer.is_staff_of(owner_of(row))
        }

    def _follows(self, arrival: IncomingRecord, row: Record) -> bool:
        """Make the arrival the next version of the stored record, or refuse it."""
        is_live = row.state == Record.State.LIVE
        if arrival.change and not is_live:
            self.refuse(arrival, "nothing-to-correct")
            return False
        arrival.description = arrival.description.with_number(row.number)
        if (is_live or owner_of(row)) and not self._viewer.is_staff_of(owner_of(row)):
            self.refuse(arrival, "not-yours")
            return False
        if arrival.identity and is_live:
            self.directory.enter(arrival.identity, arrival.description)
        if is_live and not (self._replace or arrival.change):
            self.refuse(arrival, "number-exists")
            return False
        if arrival.change:
            arrival.description = arrival.change(row.description)
            is_stale = arrival.version not in (None, row.version)
            if is_stale and arrival.description != row.description:
                self.refuse(arrival, "changed-meanwhile")
                return False
        elif arrival.origin and is_live:
            arrival.description = _entered_as(arrival.description, row.description)
        arrival.version = row.version
        arrival.before = row.description if is_live else None
        return True

    def _without_waiting(self, batch: list[IncomingRecord]) -> list[IncomingRecord]:
        named = [(a, a.identity) for a in batch if a.identity]
        if not self.directory.is_complete:
            waiting = {id(a): a for a in batch if self._must_wait(a)}
            # So must whatever needs a record that is not here yet, or that waits itself.
            here: set[tuple[int, str]] = set()
            for arrival, identity in named:
                if id(arrival) in waiting:
                    continue
                needed = self._needs(arrival, identity.file)
                if all((identity.file, name) in here for name in needed):
                    here.update((identity.file, name) for name in identity.names)
                else:
                    waiting[id(arrival)] = arrival
            if waiting:
                self.waiting += waiting.values()
                batch = [a for a in batch if id(a) not in waiting]
        for arrival in batch if named else ():
            if arrival.identity and arrival.description.number:
                self.directory.enter(arrival.identity, arrival.description)
        return batch

    def _must_wait(self, arrival: IncomingRecord) -> bool:
        """What is to hide a record, or the units below it, may come later in the file."""
        if arrival.before is None:
            return False
        description = arrival.description
        if facts.hides_itself(arrival.before) and not facts.hides_itself(description):
            return True
        if arrival.identity:
            description = self.directory.resolved(description, arrival.identity.file)
        return bool(arrival.change) or facts.parent_number(arrival.before) != facts.parent_number(
            description
        )

    def _needs(self, arrival: IncomingRecord, file: int) -> list[str]:
        """MARC 21 links mostly lead out of the file, so they hold nothing up."""
        if not conventions(arrival.description.edition).is_han:
            return []
        return [name for _, name in open_links(self.directory.resolved(arrival.description, file))]

    def _linked(self, batch: list[IncomingRecord]) -> list[IncomingRecord]:
        """Resolve the links, but to no record that is then turned away."""
        if self._custody is None:
            for arrival in batch:
                if arrival.identity:
                    arrival.description = self._resolved(arrival)
            return batch
        while True:
            coming = {a.description.number or 0: self._resolved(a) for a in batch}
            owners = self._owners(self._custody, coming)
            own = [a for a in batch if self._may_stay(a, owners[a.description.number or 0])]
            if len(own) == len(batch):
                break
            batch = own
        for arrival in batch:
            number = arrival.description.number or 0
            arrival.description = coming[number]
            self._custody.admit(number, owners[number])
        return batch

    def _resolved(self, arrival: IncomingRecord) -> Description:
        if arrival.identity is None:
            return arrival.description
        return self.directory.resolved(arrival.description, arrival.identity.file)

    def _owners(
        self, custody: OwnerLookup, coming: dict[int, Description]
    ) -> dict[int, int | None]:
        """Gives the holder's name to the units at the top that have none."""
        for number, description in coming.items() if self._holder else ():
            parent = facts.parent_number(description)
            is_top = parent not in coming and (parent is None or self.directory.is_complete)
            if self._holder and is_top and custody.owner(description, coming) is None:
                coming[number] = held_by(description, self._holder)
        return {number: custody.owner(each, coming) for number, each in coming.items()}

    def _may_stay(self, arrival: IncomingRecord, owner: int | None) -> bool:
        may_learn = owner is None and not self.directory.is_complete
        if self._viewer.is_staff_of(owner) and not may_learn:
            return True
        if arrival.identity and arrival.before is None:
            self.directory.withdraw(arrival.identity, arrival.description.number or 0)
        if arrival.has_new_number:
            arrival.description = arrival.description.with_number(None)
        if may_learn:
            self.waiting.append(arrival)
        else:
            self.refuse(arrival, "not-your-archive")
        return False


def _entered_as(description: Description, stored: Description) -> Description:
    """Readers that make an 008 start it with today's date, which is no change to a record."""
    coming, day = description.control("008"), stored.control("008")[:6]
    if not (coming.startswith(entered_today()) and len(day) == 6):
        return description
    kept = Field.control("008", day + coming[6:])
    return description.with_fields(kept if field.tag == "008" else field for field in description)
