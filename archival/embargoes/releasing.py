"""Lifting the embargoes that have ended."""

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
        """What 852 still says of access although no embargo on the documents is left."""
        if any(each.covers == "document" for each in facts.embargoes(self.after)):
            return []
        was_restricted = any(each.covers == "document" for each in self.ended)
        return [s.access for s in facts.shelfmarks(self.after) if s.access and was_restricted]


def with_ended_embargo(records: RecordQuerySet, day: date) -> RecordQuerySet:
    return records.filter(number__in=Embargo.objects.filter(ends__lt=day).values("record"))


def plan(records: Collection[Record], day: date) -> list[Lifting]:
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
    ended = with_ended_embargo(records, day).select_related("content").order_by("number")
    return plan(list(ended), day)


def release(
    viewer: Viewer, records: RecordQuerySet, day: date
) -> tuple[list[Lifting], ChangeSet | None]:
    """One change set. Nothing else in the records changes, and no old error stands in the way."""
    shown = date_format(day, "SHORT_DATE_FORMAT")
    note = gettext("Embargoes that ended before %(day)s") % {"day": shown}
    with writing(viewer, ChangeSet.Kind.RELEASE, note) as write:
        liftings = due(records, day)
        write.apply([Edit(each.after, each.record.version) for each in liftings], WriteMode.RESTORE)
        return liftings, write.change_set if liftings else None


def release_daily(run: Run) -> None:
    records = Record.objects.live().filter(institution__releases_daily=True)
    liftings, change_set = release(SYSTEM, records, timezone.localdate())
    run.checkpoint(change_set, released=len(liftings))
