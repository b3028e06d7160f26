"""The one write path. Editor, import, tree, batch and admin all change records through it."""

import logging
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum
from functools import cached_property, partial
from uuid import UUID

from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext

from records.access import Viewer
from records.cataloguing import drafting, guard, guarding, storing, write_checks
from records.cataloguing.guard import Assessment, Proposal
from records.cataloguing.locking import locked as locked
from records.cataloguing.ownership import Owners
from records.cataloguing.protection_events import (
    ConsentNeeded,
    ProtectionEvent,
    list_digest,
    lowered,
    store_events,
)
from records.cataloguing.refusals import AlreadyDone, Conflict, Forbidden
from records.cataloguing.refusals import HasChildren as HasChildren
from records.cataloguing.refusals import Invalid as Invalid
from records.cataloguing.relatives import Relatives
from records.cataloguing.storing import DELETED, LIVE, PENDING, WriteStep
from records.cataloguing.vocabularies import load_vocabularies
from records.format import facts
from records.format.description import FIRST_OWN_NUMBER, Description
from records.format.findings import Finding
from records.format.protection import OPEN, Protection, unit_of
from records.format.relations import relative_of
from records.format.routine import prepare_for_saving, with_next_cat
from records.format.validation import validate
from records.format.vocabulary import Vocabularies
from records.models import ChangeSet, Record
from records.models.bulk import chunks, sql_int_list

logger = logging.getLogger(__name__)


# The user's word that protection may fall. True lets all of it fall. A text is the value of the
# tick beside a list (`list_digest`): if another list would fall, `ConsentNeeded` is raised.
Consent = bool | str
# As a `Consent`: raise `ConsentNeeded` if anything would fall, so that a page can show the list.
ASK = "ask"


class WriteMode(Enum):
    """How much the write path does to the fields that it is given."""

    CATALOGUE = "catalogue"  # runs the routine, adds a CAT, and refuses new errors
    RESTORE = "restore"  # puts back earlier fields as they were, and adds a CAT
    IMPORT = "import"  # changes nothing; new records wait for `Writing.publish`


@dataclass(slots=True)
class Edit:
    """A request to store one record's fields, or to delete the record.

    A new record has no `version`. Any other edit names the version that it was made from, and an
    edit of a deleted record brings it back.

    A new record that was made from the fields of another names that as its `source`, and then keeps
    that one's protection. `source_fields` are the fields that the user saw there: to change their
    355 or 909 is the user's word.
    """

    description: Description
    version: int | None = None
    delete: bool = False
    origin: str = ""
    findings: Sequence[Finding] | None = None  # of `validate`, where the caller has run it
    basis: Description | None = None  # the fields of `version`, where the caller has read them
    source: int | None = None
    source_fields: Description | None = None
    retract: bool = False  # with `delete`: what links to it is as if the record had never come

    @classmethod
    def deleting(cls, record: Record) -> "Edit":
        return cls(Description((), record.number), record.version, delete=True)


def begin_change_set(viewer: Viewer, kind: str, note: str = "", **columns: object) -> ChangeSet:
    """Create a change set, for long work that passes it to `writing` again and again."""
    change_set = ChangeSet.objects.create(
        kind=kind, note=note, user_id=viewer.user_id, user_name=viewer.name, **columns
    )
    transaction.on_commit(
        lambda: logger.info("Change set %d: %s by %s", change_set.pk, kind, viewer.name)
    )
    return change_set


@contextmanager
def writing(
    viewer: Viewer, work: str | ChangeSet, note: str = "", token: UUID | None = None
) -> Iterator["Writing"]:
    """Lock the catalogue for one transaction, which is all or nothing.

    `work` is the kind of a new change set, or the change set that long work goes on with.
    """
    if not viewer.is_staff:
        raise Forbidden(gettext("Only cataloguers can change records."))
    with locked():
        if token and (done := ChangeSet.objects.filter(token=token).first()):
            raise AlreadyDone(list(done.revisions.order_by("pk").values_list("record", flat=True)))
        yield Writing(viewer, work, note, token)


def save(
    viewer: Viewer,
    edit: Edit,
    kind: str = ChangeSet.Kind.EDIT,
    *,
    token: UUID | None = None,
    reveal: Consent = False,
) -> Record:
    """Write one record as a change set of its own."""
    with writing(viewer, kind, token=token) as write:
        (number,) = write.apply([edit], reveal=reveal)
    return Record.objects.get(number=number)


class Writing:
    """One transaction on the catalogue, whose edits make up one change set.

    `writing` opens it. `apply` checks permission and version, validates, stores the records and
    their revisions, and lets the mirrors and the tree follow. It may be called several times:

        with writing(viewer, ChangeSet.Kind.EDIT, "Conservation 2026") as write:
            write.apply([Edit(changed, record.version)])

    Each call goes through `guard`, which enters into a record whatever protection it would lose
    without the user's word. `events` then says what happened to protection. `drafting` makes
    new records drafts where they should be, and holds a trainee to drafts.

    A refusal is raised as a subclass of `Refused`, and that call has then changed nothing.
    """

    def __init__(
        self, viewer: Viewer, work: str | ChangeSet, note: str, token: UUID | None
    ) -> None:
        self.viewer = viewer
        self._work, self._note, self._token = work, note, token
        self._last_number: int | None = None
        self.events: list[ProtectionEvent] = []
        # See `Assessment`. Work of several transactions passes it from one to the next.
        self.from_new_place: dict[int, Protection] = {}
        self.kept_hidden: list[int] = []  # the records that the guard has given a hide_this
        self.kept_embargo: list[int] = []  # those that it has given a 355

    @cached_property
    def change_set(self) -> ChangeSet:
        """The change set, made on first use, so that a write that changes nothing leaves none."""
        if isinstance(self._work, ChangeSet):
            return self._work
        return begin_change_set(self.viewer, self._work, self._note, token=self._token)

    @cached_property
    def vocabularies(self) -> Vocabularies:
        return load_vocabularies()

    def next_number(self) -> int:
        """Reserve a system number, for a new record that others in this write link to."""
        if self._last_number is None:
            highest = Record.objects.aggregate(highest=Max("number"))["highest"] or 0
            self._last_number = max(highest, FIRST_OWN_NUMBER - 1)
        self._last_number += 1
        return self._last_number

    def apply(
        self,
        edits: Sequence[Edit],
        manner: WriteMode = WriteMode.CATALOGUE,
        *,
        reveal: Consent = False,
        at_least: Mapping[int, Protection] | None = None,
        publish: Collection[int] = (),
        withdraw: Collection[int] = (),
    ) -> list[int]:
        """Check and store the edits together, and return their system numbers.

        A change to a record's own 355 or 909 is the user's word, except in the mode `RESTORE`. For
        any other fall of protection that word is `reveal`; see `Consent`. Records in `at_least` get
        that protection in any case. `publish` and `withdraw` do what the methods of these names do,
        as part of the same change.
        """
        with transaction.atomic():
            steps = self._steps(edits, manner)
            is_unchecked = manner is WriteMode.RESTORE and self.viewer.is_admin
            relatives = self._relatives([] if is_unchecked else steps, manner)
            named = self._name_owners(steps, manner)
            owner_of = partial(write_checks.owner_after_write, relatives, named)
            write_checks.check_owners(self.viewer, steps, relatives, owner_of)
            if manner is not WriteMode.RESTORE:  # an undo may leave orphans as it found them
                write_checks.check_deletions(steps)
            if manner is WriteMode.CATALOGUE:
                write_checks.refuse_new_errors(steps, relatives, self.vocabularies)
                write_checks.refuse_too_deep(steps)
                drafting.mark_catalogued(self.viewer, steps, relatives, owner_of)
            else:
                drafting.mark_trainees(self.viewer, steps, owner_of)
            floors = self._floors(at_least or {}, reveal)
            proposal = Proposal(dict.fromkeys(withdraw), publish, at_least=floors)
            if manner is not WriteMode.RESTORE:
                proposal.worded = {step.number for step in steps}
            proposal.sources = {
                step.number: (edit.source, unit_of(seen) if (seen := edit.source_fields) else None)
                for step, edit in zip(steps, edits, strict=True)
                if edit.source
            }
            assessment = self._assess(proposal, steps, reveal)
            further, hidden, embargoed = guarding.follow(assessment, steps)
            changed = [s for s, e in zip(steps, edits, strict=True) if self._finish(s, e, manner)]
            changed += [
                s for s in further if self._finish(s, Edit(s.description), WriteMode.IMPORT)
            ]
            placed = [*publish, *withdraw]
            drafting.check_trainee(self.viewer, changed, placed, assessment.events, owner_of)
        # Nothing is refused from here on, and a savepoint would copy each page written.
        with transaction.atomic(savepoint=False):
            if changed:
                storing.store(self.change_set, changed)
            storing.publish(publish)
            storing.withdraw(withdraw)
            if assessment.events:
                store_events(self.change_set, assessment.events)
        self.events += assessment.events
        self.from_new_place.update(assessment.from_new_place)
        self.kept_hidden += hidden
        self.kept_embargo += embargoed
        return [step.number for step in steps]

    def publish(self, numbers: Collection[int]) -> None:
        """End an import: resolve the links of its pending records, and let them be seen."""
        self.apply([], WriteMode.RESTORE, publish=numbers)

    def withdraw(self, numbers: Collection[int]) -> None:
        """Reverse `publish`. Deleting many records after that lays the tree out only once."""
        self.apply([], WriteMode.RESTORE, withdraw=numbers)

    def renew_former_paths(self) -> None:
        """Do nothing. Scripts may still call this, but the public's paths are always current."""

    def _floors(self, at_least: Mapping[int, Protection], reveal: Consent) -> dict[int, Protection]:
        """Return `at_least`, with what the earlier writes of this work have counted on."""
        floors = {} if reveal else dict(self.from_new_place)
        for number, floor in at_least.items():
            waits = floor is guard.UNTIL_PARENT_ARRIVES
            floors[number] = floor if waits else floor.latest(floors.get(number, OPEN))
        return floors

    def _assess(
        self, proposal: Proposal, steps: Sequence[WriteStep], reveal: Consent
    ) -> Assessment:
        stored = guarding.propose(proposal, steps)
        assessment = guard.assess(self.viewer, proposal, reveal=bool(reveal), stored=stored)
        falls = lowered(assessment.events)
        if falls and isinstance(reveal, str) and reveal and reveal != list_digest(falls):
            raise ConsentNeeded(falls)
        return assessment

    def _steps(self, edits: Sequence[Edit], mode: WriteMode) -> list[WriteStep]:
        numbers = [edit.description.number for edit in edits if edit.description.number]
        if len(set(numbers)) < len(numbers):
            raise ValueError("One write takes one edit for each record.")
        if (highest := max(numbers, default=0)) >= FIRST_OWN_NUMBER:
            self._last_number = max(self.next_number() - 1, highest)
        rows = Record.objects.with_data()
        found = (rows.filter(number__in=sql_int_list(chunk)) for chunk in chunks(numbers))
        stored = {row.number: row for some in found for row in some}
        steps, stale = [], []
        for edit in edits:
            description = edit.description
            number = description.number or self.next_number()
            row = stored.get(number)
            if row and edit.basis:
                row.description = edit.basis
            if edit.version != (row.version if row else None):
                stale.append(number)
            elif edit.delete and row:
                steps.append(
                    WriteStep(number, row, row.description, DELETED, retracts=edit.retract)
                )
            else:
                waits = mode is WriteMode.IMPORT and (row is None or row.state != LIVE)
                numbered = description if description.number else description.with_number(number)
                steps.append(
                    WriteStep(number, row, numbered, PENDING if waits else LIVE, edit.origin)
                )
        if stale:
            raise Conflict(stale)
        return steps

    def _relatives(self, steps: Sequence[WriteStep], mode: WriteMode) -> Relatives:
        relatives = Relatives(self.viewer)
        if mode is WriteMode.IMPORT and self.viewer.is_admin:
            steps = [step for step in steps if step.was_live]  # the others need no check here
        for step in steps:
            coming = None if step.state == DELETED else relative_of(step.description)
            relatives.pending[step.number] = coming
            relatives.note_stored(step.number, step.stored if step.was_live else None)
        relatives.load_above(
            [*relatives.pending.values(), *(relatives.stored(s.number) for s in steps)]
        )
        return relatives

    def _name_owners(self, steps: Sequence[WriteStep], mode: WriteMode) -> dict[int, int | None]:
        """Give each step the institution that its own 852 names, and return these by number."""
        owners, viewer = Owners(), self.viewer
        for step in steps:
            # An unknown name below a parent is more likely a slip than a new institution.
            founds = viewer.is_admin and step.state != DELETED
            founds = founds and (mode is WriteMode.IMPORT or not facts.links(step.description))
            step.named_institution = owners.named(step.description, create=founds)
        return {step.number: step.named_institution for step in steps}

    def _finish(self, step: WriteStep, edit: Edit, mode: WriteMode) -> bool:
        """Give the step its final fields and findings. False if it would change nothing."""
        if step.state == DELETED:
            return step.stored is not None and step.stored.state != DELETED
        previous = step.stored.description if step.stored else None
        if mode is not WriteMode.IMPORT:
            name, now = self.viewer.name, timezone.localtime()
            if mode is WriteMode.CATALOGUE:
                step.description = prepare_for_saving(
                    step.description, self.vocabularies, previous=previous, cataloguer=name, now=now
                )
            else:
                step.description = with_next_cat(step.description, previous, name, now)
            if previous and step.was_live and same_but_for_cat(previous, step.description):
                return False
        if edit.findings is not None and edit.description.fields == step.description.fields:
            step.findings = edit.findings
        elif not (step.validated and same_but_for_cat(step.validated, step.description)):
            step.findings = validate(step.description, self.vocabularies)
        return True


def same_but_for_cat(one: Description, other: Description) -> bool:
    """Whether two versions differ at most in CAT, the log of who saved the record."""
    return one.edition == other.edition and [f for f in one if f.tag != "CAT"] == [
        f for f in other if f.tag != "CAT"
    ]
