"""Updating the records that use a changed authority or a renamed term, as one change set."""

from collections.abc import Callable, Collection, Iterable
from functools import partial
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext

from records.access import Viewer
from records.authorities import names
from records.authorities.operations import links_to, with_identifiers
from records.authorities.terms import uses_of, with_term_renamed
from records.cataloguing.progress import ProgressListener
from records.cataloguing.writing import Edit, begin_change_set, writing
from records.format.description import Description
from records.jobs.models import Job
from records.jobs.queue import start_job
from records.jobs.running import Run
from records.models import ChangeSet, Record
from records.models.bulk import chunks

# So many records are written in one transaction. More are left to a background job.
CHUNK_SIZE = 500
JOB = "following"  # the job kind, as stored in the database

_Rewrite = Callable[[Description], Description]


class HeadingUpdate(NamedTuple):
    """The changed authorities, or the renamed term, whose records are to be updated.

    It holds only plain values, because it is also stored as the parameters of a job.
    """

    note: str  # for the change set
    authorities: Collection[str] = ()  # identifiers, which outlive a merge
    term: tuple[str, str, str] | None = None  # vocabulary, old and new

    @property
    def kind(self) -> str:
        return ChangeSet.Kind.BATCH if self.term else ChangeSet.Kind.AUTHORITY

    def changes(self) -> dict[int, list[_Rewrite]]:
        """Return the functions that rewrite each record concerned, by system number."""
        found: dict[int, list[_Rewrite]] = {}

        def add(uses: QuerySet[Any], change: _Rewrite) -> None:
            for number in set(uses.values_list("record", flat=True)):
                found.setdefault(number, []).append(change)

        if self.term:
            vocabulary, old, new = self.term
            add(uses_of(vocabulary, old), partial(with_term_renamed, vocabulary, old, new))
        for some in chunks(self.authorities, CHUNK_SIZE):
            for authority in with_identifiers(some).prefetch_related("former_identifiers"):
                facts = authority.kind, authority.name, authority.known_identifiers()
                add(links_to(authority), partial(names.with_headings_updated, *facts))
        return found


def update_records(viewer: Viewer, update: HeadingUpdate) -> ChangeSet | Job | None:
    """Update a few records at once, or start a job if there are many.

    Returns the change set or the job, or None if no record needed a change.
    """
    changes = update.changes()
    if len(changes) > CHUNK_SIZE:
        return start_job(viewer, JOB, update._asdict())
    return apply_update(viewer, update, ProgressListener(), changes=changes)


def run_update_job(run: Run) -> None:
    """Run the job that `update_records` started."""
    apply_update(run.viewer, HeadingUpdate(**run.parameters), run, run.job.change_set)


def apply_update(
    viewer: Viewer,
    update: HeadingUpdate,
    listener: ProgressListener,
    change_set: ChangeSet | None = None,
    changes: dict[int, list[_Rewrite]] | None = None,
) -> ChangeSet | None:
    """Rewrite the records, a chunk in each transaction, and return the change set if any.

    Records that are right already are left alone, so an interrupted run can be repeated.
    """
    changes = update.changes() if changes is None else changes
    for index, chunk in enumerate(chunks(sorted(changes), CHUNK_SIZE)):
        listener.progress(index * CHUNK_SIZE, len(changes), gettext("Correcting the records…"))
        with writing(viewer, update.kind) as write:
            records = Record.objects.live().filter(number__in=chunk).with_data()
            edits = [edit for each in records if (edit := _edit(each, changes[each.number]))]
            if edits:
                write.change_set = change_set = change_set or begin_change_set(
                    viewer, update.kind, update.note, finished=False
                )
                write.apply(edits)
                listener.checkpoint(change_set)
    if change_set:
        change_set.finished = True
        change_set.save(update_fields=["finished"])
    return change_set


def _edit(record: Record, changes: Iterable[_Rewrite]) -> Edit | None:
    description = record.description
    for change in changes:
        description = change(description)
    return Edit(description, record.version) if description != record.description else None
