"""The preview and the import as jobs. They differ only in that the preview stores nothing."""

from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext

from records.cataloguing.importing import Import, Report
from records.cataloguing.refusals import Refused
from records.imports.log import ImportLog
from records.imports.models import Upload
from records.jobs.models import Job
from records.jobs.running import Run

PREVIEW, IMPORT = "import-preview", "import"
KEPT = timedelta(days=30)


def preview(run: Run) -> None:
    _import(run, dry_run=True)


def bring_in(run: Run) -> None:
    if not run.result.get("finished"):
        _import(run, dry_run=False)


def _import(run: Run, dry_run: bool) -> None:
    upload = Upload.objects.filter(pk=run.parameters["upload"]).first()
    if upload is None or not upload.folder.exists():
        raise Refused(gettext("The uploaded files are no longer there. Upload them again."))
    reading = gettext("Checking the records…") if dry_run else gettext("Importing the records…")
    linking = gettext("Arranging the tree…")
    with upload.report_of(run.job).open("wb") as file:
        minutes = ImportLog(file, dry_run)
        report = Report(
            minutes.finding,
            minutes.problem,
            lambda done, size: run.progress(done, size, reading if done < size else linking),
            minutes.record,
        )
        begun = run.job.change_set
        if begun and not begun.undone_by.exists():
            report.change_set = begun
        work = Import(
            run.viewer,
            report,
            replace=upload.replace,
            dry_run=dry_run,
            holder=upload.holder,
            watcher=run,
        )
        sources = upload.sources()
        work.run(sources)
    run.checkpoint(None, **minutes.summary(run.viewer, sources, work.units()) | report.counts())


def clear_old_uploads(run: Run) -> None:
    """The files hold hidden text, and the change set outlasts them."""
    old = Upload.objects.filter(created_at__lt=timezone.now() - KEPT)
    for upload in old.exclude(importing__state__in=Job.ACTIVE):
        upload.discard()
