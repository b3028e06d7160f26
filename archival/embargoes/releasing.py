"""Lifting the embargoes that have ended: for the overview, `han release` and the daily job."""

from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from django.db.models import Q
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext

from archival.embargoes.fields import lifted
from archival.models import Embargo
from records.access import SYSTEM, Viewer
from records.cataloguing.vocabularies import load_vocabularies
from records.cataloguing.writing import Edit, WriteMode, writing
from records.format import facts
from records.format.description import Description
from records.hierarchy import hierarchy
from records.jobs.running import Run
from records.models import ChangeSet, Record
from records.models.bulk import chunks
from records.models.record import RecordQuerySet


class Lifting(NamedTuple):
    """The release of one record: the record as stored, and its fields `after` the release."""

    record: Record
    after: Description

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
    paths = hierarchy().paths(record.number for record in records)
    running = Embargo.objects.filter(Q(ends=None) | Q(ends__gte=day), covers="document")
    restricting = {
        number
        for chunk in chunks({above for path in paths.values() for above in path})
        for number in running.filter(record__in=chunk).values_list("record", flat=True)
    }
    return [
        Lifting(
            r, lifted(r.description, day, conditions, not restricting.isdisjoint(paths[r.number]))
        )
        for r in records
    ]


def due(records: RecordQuerySet, day: date) -> list[Lifting]:
    """Return the liftings for those of `records` that have an embargo that ended before `day`."""
    ended = with_ended_embargo(records, day).with_data().order_by("number")
    return plan(list(ended), day)


def release(
    viewer: Viewer, records: RecordQuerySet, day: date
) -> tuple[list[Lifting], ChangeSet | None]:
    """Lift the embargoes that ended before `day`, and return the liftings and their change set.

    Nothing else in the records changes, and no old error stands in the way.
    """
    shown = date_format(day, "SHORT_DATE_FORMAT")
    note = gettext("Embargoes that ended before %(day)s") % {"day": shown}
    with writing(viewer, ChangeSet.Kind.RELEASE, note) as write:
        liftings = due(records, day)
        write.apply([Edit(each.after, each.record.version) for each in liftings], WriteMode.RESTORE)
        return liftings, write.change_set if liftings else None


def release_daily(run: Run) -> None:
    """Run the daily job, for the institutions that have turned it on."""
    records = Record.objects.live().filter(institution__releases_daily=True)
    liftings, change_set = release(SYSTEM, records, timezone.localdate())
    run.checkpoint(change_set, released=len(liftings))
