from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ImportsConfig(AppConfig):
    name = "records.imports"

    def ready(self) -> None:
        from records.imports import work
        from records.jobs.kinds import register_daily, register_job

        register_job(work.PREVIEW, _("Preview of an import"), work.preview, stoppable=True)
        register_job(work.IMPORT, _("Import"), work.bring_in, stoppable=True)
        register_daily("clear-uploads", _("Removal of old uploads"), work.clear_old_uploads)
