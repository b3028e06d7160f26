"""The app for importing from the browser, which registers its background jobs."""

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ImportsConfig(AppConfig):
    """The configuration of the imports app."""

    name = "records.imports"

    def ready(self) -> None:
        from records.imports import jobs
        from records.jobs.kinds import register_daily, register_job

        register_job(jobs.PREVIEW, _("Preview of an import"), jobs.run_preview, stoppable=True)
        register_job(jobs.IMPORT, _("Import"), jobs.run_import, stoppable=True)
        register_daily("clear-uploads", _("Removal of old uploads"), jobs.clear_old_uploads)
