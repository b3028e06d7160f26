"""The job that previews a batch: it tries the correction on each record, and changes none."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import NamedTuple

from django.db import transaction
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext

from records.access import Viewer
from records.batches import protection
from records.batches.models import Batch, Item
from records.batches.selection import Selection
from records.cataloguing.corrections.correction import Correction
from records.cataloguing.drafting import NotForTrainees
from records.cataloguing.refusals import worded
from records.cataloguing.relatives import Relatives
from records.cataloguing.review import added_errors, errors
from records.cataloguing.vocabularies import load_vocabularies
from records.format.description import Description
from records.format.findings import Finding
from records.format.protection import Protections, unit_of
from records.format.public import public_view
from records.format.relations import relative_of
from records.format.validation import validate
from records.jobs.models import Job
from records.jobs.running import Run
from records.models.bulk import chunks, insert_rows
from records.models.record import stored_description
from records.protection import protections

KIND = "batch-preview"
PREVIEW_LIFETIME = timedelta(days=30)
_RELATING_TAGS = ("351", "490", "773", "830")


class _ItemRow(NamedTuple):
    """The columns of an `Item`, apart from its batch."""

    record: int
    version: int
    outcome: str
    exposure: int = 0
    shows_more: bool = False
    cause: str = ""
    questions: str = ""


def preview(run: Run) -> None:
    """Store an `Item` for each selected record concerned, going on from the job's checkpoint."""
    batch = Batch.objects.get(pk=run.parameters["batch"])
    run.progress(0, 0, gettext("Selecting the records…"))
    numbers = Selection(run.viewer, QueryDict(batch.selection)).numbers()
    rest = [number for number in numbers if number > run.result.get("reached", 0)]
    dry_run, done = _DryRun(run.viewer, batch.correction), len(numbers) - len(rest)
    for chunk in chunks(rest):
        run.progress(done, len(numbers), gettext("Trying the correction…"))
        rows = [(batch.pk, *row) for row in dry_run.items(chunk)]
        with transaction.atomic():
            insert_rows(Item, ("batch", *_ItemRow._fields), rows)
            run.checkpoint(reached=chunk[-1])
        done += len(chunk)
    foreseen = protection.preview_of(run.viewer, batch, dry_run.correct)
    run.result.update(foreseen.as_result(), selected=len(numbers))


def clear_old_previews(run: Run) -> None:
    """Delete old batches that were never applied. Their items take room, and go stale."""
    old = Batch.objects.filter(applying=None, created_at__lt=timezone.now() - PREVIEW_LIFETIME)
    for batch in old.exclude(previewing__state__in=Job.ACTIVE):
        with transaction.atomic():
            if Batch.objects.filter(pk=batch.pk, applying=None).delete()[0] and batch.previewing:
                batch.previewing.delete()


def causes(findings: Sequence[Finding]) -> str:
    """Return findings as the text of `Item.cause`, one a line."""
    return "\n".join(f"{finding.place}: {worded(finding.message)}" for finding in findings)


class _DryRun:
    """A correction that is tried on records in memory."""

    def __init__(self, viewer: Viewer, correction: Correction) -> None:
        self._viewer = viewer
        self._vocabularies = load_vocabularies()
        self.correct = correction.corrector(self._vocabularies)
        self._moves_text = any(step.action == "move" for step in correction.steps)

    def items(self, numbers: list[int]) -> Iterator[_ItemRow]:
        """Yield a row for each record that would change, or that raises a question."""
        records = self._viewer.own_records().filter(number__in=numbers).order_by("number")
        relatives, stored = Relatives(self._viewer), protections()
        published = records.filter(institution__in=self._viewer.trainee_of, work_status="")
        barred = set(published.values_list("number", flat=True))
        for number, edition, data, version in records.values_list(
            "number", "edition", "content__data", "version"
        ):
            before = stored_description(number, edition, data)
            after, asked = self.correct(before)
            questions = "\n".join(map(worded, asked))
            if after.fields == before.fields:
                if questions:
                    yield _ItemRow(number, version, "same", questions=questions)
            elif number in barred:
                yield _ItemRow(number, version, "refused", cause=str(NotForTrainees(number)))
            elif added := self._added_errors(before, after, relatives):
                yield _ItemRow(number, version, "refused", cause=causes(added), questions=questions)
            else:
                exposure, shows_more = self._exposure(before, after, stored)
                yield _ItemRow(number, version, "ready", exposure, shows_more, questions=questions)

    def _added_errors(
        self, before: Description, after: Description, relatives: Relatives
    ) -> list[Finding]:
        """Predict the errors that the change adds.

        The write path has the last word, because it sees the records together.
        """
        is_relinked = any(before.all(tag) != after.all(tag) for tag in _RELATING_TAGS)
        findings = validate(after, self._vocabularies)
        if is_relinked:
            findings += relatives.findings_as_stored(relative_of(after))
            # The batch may give the parent its new level as well.
            findings = [finding for finding in findings if finding.rule != "level-order"]
        if not errors(findings):
            return []
        known = validate(before, self._vocabularies)
        if is_relinked:
            known += relatives.findings_as_stored(relative_of(before))
        return added_errors(after, findings, before, known)

    def _exposure(
        self, before: Description, after: Description, stored: Protections
    ) -> tuple[int, bool]:
        """Return an item's `exposure` and `shows_more`."""
        old, new = unit_of(before), unit_of(after)
        exposure = Item.Exposure.NONE if old == new else protection.exposure_of(old, new, stored)
        if (hid := bool(old.own.hidden or old.waits)) != bool(new.own.hidden or new.waits):
            return exposure.value, hid
        if self._bares_text(before, after):
            return (exposure or Item.Exposure.LOWERS).value, True
        return exposure.value, False

    def _bares_text(self, before: Description, after: Description) -> bool:
        if not self._moves_text:
            return False
        hidden = _texts(before) - _texts(public_view(before))
        return not hidden.isdisjoint(_texts(public_view(after)))


def _texts(description: Description) -> set[str]:
    return {text for field in description for _, text in field.subfields}
