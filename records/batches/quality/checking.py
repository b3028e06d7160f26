"""The job that brings the stored findings up to date.

A write stores the findings on a record's own fields. This job adds what no single write can know:
findings that depend on other records, and the effect of changed rules or vocabularies. It
also looks for ISAD(G)'s essential elements.
"""

from collections.abc import Iterable
from datetime import timedelta

from django.db.models import Max, Q
from django.utils import timezone
from django.utils.translation import gettext

from records.access import SYSTEM
from records.batches.models import Breaches, LastCheck, OwnBreaches, RelationBreaches
from records.batches.quality.essentials import missing_essentials
from records.batches.quality.marks import marks_of
from records.batches.quality.mirror import (
    differing_marks,
    last_check,
    own_marks,
    rules_digest,
    store_marks,
)
from records.cataloguing.relatives import Relatives
from records.cataloguing.vocabularies import load_vocabularies
from records.cataloguing.writing import locked
from records.format.relations import relative_of
from records.format.vocabulary import Vocabularies
from records.jobs.models import Job
from records.jobs.queue import start_job
from records.jobs.running import Run
from records.models import ChangeSet, Link, Record, Revision
from records.models.bulk import chunks
from records.models.record import stored_description

KIND = "quality"
# More records than this are checked in the background.
FOREGROUND_LIMIT = 2000


def catch_up(everything: bool = False) -> Job | None:
    """Start a check if the findings are out of date. Return its job, unless it is done already."""
    jobs = Job.objects.filter(kind=KIND)
    if active := jobs.filter(state__in=Job.ACTIVE).first():
        return active
    last, now = last_check(), _current_state(load_vocabularies())
    everything = everything or last.yardstick != now.yardstick
    if not everything and (last.revision, last.unfinished) == (now.revision, now.unfinished):
        return None
    # Keep recent jobs: somebody's page may still be asking for the progress of the last one.
    jobs.filter(finished_at__lt=timezone.now() - timedelta(minutes=10)).delete()
    is_short = len(_due(last, everything, most=FOREGROUND_LIMIT)) <= FOREGROUND_LIMIT
    job = start_job(SYSTEM, KIND, {"everything": everything}, page="/quality/", at_once=is_short)
    return None if job.state == Job.State.DONE else job


def check(run: Run) -> None:
    """Check the records that are due, and note in `LastCheck` how far the findings now reach."""
    vocabularies = load_vocabularies()
    last, now = last_check(), _current_state(vocabularies)
    everything = run.parameters.get("everything") or last.yardstick != now.yardstick
    numbers = sorted(_due(last, everything))
    done = 0
    for chunk in chunks(numbers):
        run.progress(done, len(numbers), gettext("Checking the records…"))
        _check_records(chunk, vocabularies if everything else None)
        done += len(chunk)
    now.save()


def _current_state(vocabularies: Vocabularies) -> LastCheck:
    """Return an unsaved `LastCheck` for the catalogue as it is now."""
    # In this order: a change set that begins in between has only later revisions.
    revision = Revision.objects.aggregate(last=Max("pk"))["last"] or 0
    unfinished = ChangeSet.objects.filter(finished=False).order_by("pk")
    return LastCheck(
        pk=1,
        yardstick=rules_digest(vocabularies),
        revision=revision,
        unfinished=list(unfinished.values_list("pk", flat=True)),
    )


def _due(last: LastCheck, everything: bool, most: int | None = None) -> set[int]:
    """Return the changed records, and all that link to them however indirectly.

    With `most`, stop as soon as more than that many are found.
    """
    limit = most + 1 if most else None
    if everything:
        return set(Record.objects.values_list("number", flat=True)[:limit])
    finished = ChangeSet.objects.filter(pk__in=last.unfinished, finished=True)
    revisions = Revision.objects.values_list("record", flat=True).distinct()
    due: set[int] = set()
    for since in (Q(pk__gt=last.revision), Q(change_set__in=finished)):
        due.update(revisions.filter(since)[:limit])
    newly: Iterable[int] = due
    links = Link.objects.order_by().values_list("record", flat=True)
    while newly and not (most and len(due) > most):
        newly = {n for chunk in chunks(newly) for n in links.filter(target__in=chunk)} - due
        due.update(newly)
    return due


def _check_records(numbers: list[int], vocabularies: Vocabularies | None) -> None:
    """Store these records' relation findings, and with `vocabularies` their own findings too."""
    records = Record.objects.filter(number__in=numbers).exclude(state=Record.State.DELETED)
    rows = list(records.values_list("number", "edition", "content__data", "version"))
    versions = {(number, version) for number, _edition, _data, version in rows}
    descriptions = [stored_description(number, edition, data) for number, edition, data, _ in rows]
    units = {each.assigned_number: relative_of(each) for each in descriptions}
    relatives = Relatives(SYSTEM)
    relatives.pending.update(units)
    relatives.load_above(units.values())
    related = {
        number: marks_of([*relatives.findings_after_write(unit), *missing_essentials(description)])
        for (number, unit), description in zip(units.items(), descriptions, strict=True)
    }
    wanted: dict[type[Breaches], dict[int, str]] = {RelationBreaches: related}
    if vocabularies:
        wanted[OwnBreaches] = own_marks(descriptions, vocabularies)
    if not any(differing_marks(table, marks) for table, marks in wanted.items()):
        return
    with locked():
        # A record that was saved meanwhile has newer findings than these.
        saved = versions - set(records.values_list("number", "version"))
        skipped = {number for number, _version in saved}
        for table, marks in wanted.items():
            differing = differing_marks(table, marks)
            store_marks(table, {n: text for n, text in differing.items() if n not in skipped})
