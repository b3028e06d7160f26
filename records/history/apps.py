"""The Django app for history and the journal."""

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class HistoryConfig(AppConfig):
    """The app configuration. It registers the undo and its preview as kinds of job."""

    name = "records.history"

    def ready(self) -> None:
        from records.history.journal import undo_jobs
        from records.jobs.kinds import register_job

        register_job(undo_jobs.PREVIEW_KIND, _("Preview of an undo"), undo_jobs.preview_undo)
        register_job(undo_jobs.KIND, pgettext_lazy("kind of change", "Undo"), undo_jobs.run_undo)
