"""Carrying a changed authority or a renamed term into its records, as one change set."""

from collections.abc import Callable, Collection, Iterable
from functools import partial
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext

from records.access import Viewer
from records.authorities import names
from records.authorities.keeping import links_to, with_identifiers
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
AT_ONCE = 500
JOB = "following"

Change = Callable[[Description], Description]


class HeadingUpdate(NamedTuple):
    """What the records are to follow. It is a job's parameters as well."""

    note: str
    authorities: Collection[str] = ()  # identifiers, which outlive a merge
    term: tuple[str, str, str] | None = None  # vocabulary, old and new

    @property
    def kind(self) -> str:
        return ChangeSet.Kind.BATCH if self.term else ChangeSet.Kind.AUTHORITY

    def changes(self) -> dict[int, list[Change]]:
        """By system number, what is to be done to each record."""
        found: dict[int, list[Change]] = {}

        def note(uses: QuerySet[Any], change: Change) -> None:
            for number in set(uses.values_list("record", flat=True)):
                found.setdefault(number, []).append(change)

        if self.term:
            note(uses_of(*self.term[:2]), partial(with_term_renamed, *self.term))
        for some in chunks(self.authorities, AT_ONCE):
            for authority in with_identifiers(some).prefetch_related("former_identifiers"):
                facts = authority.kind, authority.name, authority.known_identifiers()
                note(links_to(authority), partial(names.following, *facts))
        return found


def follow(viewer: Viewer, following: HeadingUpdate) -> ChangeSet | Job | None:
    """Correct a few records at once, and many in the background. None if none needed it."""
    changes = following.changes()
    if len(changes) > AT_ONCE:
        return start_job(viewer, JOB, following._asdict())
    return correct(viewer, following, ProgressListener(), changes=changes)


def follow_in_background(run: Run) -> None:
    correct(run.viewer, HeadingUpdate(**run.parameters), run, run.job.change_set)


def correct(
    viewer: Viewer,
    following: HeadingUpdate,
    watcher: ProgressListener,
    change_set: ChangeSet | None = None,
    changes: dict[int, list[Change]] | None = None,
) -> ChangeSet | None:
    """Records that are right already are left alone, so an interrupted run can be repeated."""
    changes = following.changes() if changes is None else changes
    for place, chunk in enumerate(chunks(sorted(changes), AT_ONCE)):
        watcher.progress(place * AT_ONCE, len(changes), gettext("Correcting the records…"))
        with writing(viewer, following.kind) as write:
            records = Record.objects.live().filter(number__in=chunk).select_related("content")
            edits = [edit for each in records if (edit := _edit(each, changes[each.number]))]
            if edits:
                write.change_set = change_set = change_set or begin_change_set(
                    viewer, following.kind, following.note, finished=False
                )
                write.apply(edits)
                watcher.checkpoint(change_set)
    if change_set:
        change_set.finished = True
        change_set.save(update_fields=["finished"])
    return change_set


def _edit(record: Record, changes: Iterable[Change]) -> Edit | None:
    description = record.description
    for change in changes:
        description = change(description)
    return Edit(description, record.version) if description != record.description else None
