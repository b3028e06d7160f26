"""The background jobs of an upload: its preview, its import, and its removal when it is old."""

from datetime import timedelta
from typing import cast

from django.utils import timezone
from django.utils.translation import gettext
from msgspec.structs import replace

from records.cataloguing.importing import Import, ImportReport
from records.cataloguing.importing.gone_units import GoneAction
from records.cataloguing.protection_events import ProtectionEvent, to_json
from records.cataloguing.refusals import Refused
from records.imports.log import ImportLog, questions_summary
from records.imports.models import Upload
from records.jobs.models import Job
from records.jobs.running import Run
from records.models import Record
from records.models.bulk import chunks

PREVIEW, IMPORT = "import-preview", "import"
UPLOAD_RETENTION = timedelta(days=30)


def run_preview(run: Run) -> None:
    _import(run, dry_run=True)


def run_import(run: Run) -> None:
    if not run.result.get("finished"):
        _import(run, dry_run=False)


def _import(run: Run, dry_run: bool) -> None:
    upload = Upload.objects.filter(pk=run.parameters["upload"]).first()
    if upload is None or not upload.folder.exists():
        raise Refused(gettext("The uploaded files are no longer there. Upload them again."))
    reading = gettext("Checking the records…") if dry_run else gettext("Importing the records…")
    linking = gettext("Arranging the tree…")
    with upload.report_of(run.job).open("wb") as file:
        log = ImportLog(file, dry_run)
        report = ImportReport(
            log.finding,
            log.problem,
            lambda done, size: run.progress(done, size, reading if done < size else linking),
            log.record,
        )
        begun = run.job.change_set
        if begun and not begun.undone_by.exists():
            report.change_set = begun
        importer = Import(
            run.viewer,
            report,
            replace=upload.replace,
            dry_run=dry_run,
            holder=upload.holder,
            listener=run,
            gone=cast(GoneAction, upload.gone),
            answers=upload.answers,
        )
        sources = upload.sources()
        importer.run(sources)
    summary = log.summary(run.viewer, sources, importer.units()) | report.counts()
    summary |= questions_summary(report.questions)
    events = _without_likely_numbers(report.events) if dry_run else report.events
    run.checkpoint(None, **summary, events=to_json(events))


def _without_likely_numbers(events: list[ProtectionEvent]) -> list[ProtectionEvent]:
    """Give 0 to the records that are not stored. Others may get their numbers in the meantime."""
    numbers = Record.objects.values_list("number", flat=True)
    stored = {n for some in chunks(e.number for e in events) for n in numbers.filter(pk__in=some)}
    return [event if event.number in stored else replace(event, number=0) for event in events]


def clear_old_uploads(run: Run) -> None:
    """Delete old uploads, since their files hold hidden text. The change sets stay."""
    old = Upload.objects.filter(created_at__lt=timezone.now() - UPLOAD_RETENTION)
    for upload in old.exclude(importing__state__in=Job.ACTIVE):
        upload.discard()
