"""Lifting the embargoes that have ended: for the overview, `han release` and the daily job."""

from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext

from archival.embargoes.changing import falls
from archival.embargoes.fields import lifted
from archival.models import Embargo
from records.access import SYSTEM, Viewer
from records.cataloguing.protection_events import EventKind, ProtectionEvent, journal_events
from records.cataloguing.vocabularies import load_vocabularies
from records.cataloguing.writing import Consent, Edit, WriteMode, writing
from records.format import facts
from records.format.description import Description
from records.jobs.running import Run
from records.models import ChangeSet, Record
from records.models.record import RecordQuerySet
from records.protection import protections


class Lifting(NamedTuple):
    """The release of one record: the record as stored, and its fields `after` the release."""

    record: Record
    after: Description
    is_hidden_above: bool = False  # by an embargo that has not ended

    @property
    def edit(self) -> Edit:
        return Edit(self.after, self.record.version)

    @property
    def ended(self) -> list[facts.Embargo]:
        kept = facts.embargoes(self.after)
        return [each for each in facts.embargoes(self.record.description) if each not in kept]

    @property
    def unhides(self) -> bool:
        return self.record.hides and not facts.hides_itself(self.after)

    @property
    def notices(self) -> list[str]:
        """Return the access notices left in 852 after the documents' last embargo is lifted."""
        if any(each.covers == "document" for each in facts.embargoes(self.after)):
            return []
        was_restricted = any(each.covers == "document" for each in self.ended)
        return [s.access for s in facts.shelfmarks(self.after) if s.access and was_restricted]


def with_ended_embargo(records: RecordQuerySet, day: date) -> RecordQuerySet:
    return records.filter(number__in=Embargo.objects.filter(ends__lt=day).values("record"))


def plan(records: Collection[Record], day: date) -> list[Lifting]:
    """Return what a release on `day` would do to each of these records."""
    conditions = load_vocabularies().get("conditions")
    above = protections(record.number for record in records)
    liftings = []
    for record in records:
        inherited = above.of(facts.parent_number(record.description))
        parts = inherited.hidden, inherited.restricted
        hidden, restricted = (bool(part and part.until >= day) for part in parts)
        after = lifted(record.description, day, conditions, restricted)
        liftings.append(Lifting(record, after, hidden))
    return liftings


def due(records: RecordQuerySet, day: date) -> list[Lifting]:
    """Return the liftings for those of `records` that have an embargo that ended before `day`."""
    ended = with_ended_embargo(records, day).with_data().order_by("number")
    return plan(list(ended), day)


def would_lower(viewer: Viewer, liftings: Collection[Lifting]) -> list[ProtectionEvent]:
    """Return what these liftings would make public or usable."""
    return falls(viewer, [each.edit for each in liftings], worded=False)


def lowered_by(change_set: ChangeSet | None) -> list[ProtectionEvent]:
    """Return what a release has made public or usable."""
    return journal_events(SYSTEM, change_set)[EventKind.LOWERED] if change_set else []


def release(
    viewer: Viewer, records: RecordQuerySet, day: date, reveal: Consent = True, note: str = ""
) -> tuple[list[Lifting], ChangeSet | None]:
    """Lift the embargoes that ended before `day`, and return the liftings and their change set.

    Nothing else in the records changes, and no old error stands in the way.
    """
    shown = date_format(day, "SHORT_DATE_FORMAT")
    note = note or gettext("Embargoes that ended before %(day)s") % {"day": shown}
    with writing(viewer, ChangeSet.Kind.RELEASE, note) as write:
        liftings = due(records, day)
        write.apply([each.edit for each in liftings], WriteMode.RESTORE, reveal=reveal)
        return liftings, write.change_set if liftings else None


def release_daily(run: Run) -> None:
    """Run the daily job, for the institutions that have turned it on."""
    records = Record.objects.live().filter(institution__releases_daily=True)
    note = gettext("Daily release of embargoes")
    liftings, change_set = release(SYSTEM, records, timezone.localdate(), note=note)
    run.checkpoint(change_set, released=len(liftings))
