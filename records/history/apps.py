from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class HistoryConfig(AppConfig):
    name = "records.history"

    def ready(self) -> None:
        from records.history.journal import undos
        from records.jobs.kinds import register_job

        register_job(undos.PREVIEW_KIND, _("Preview of an undo"), undos.preview_undo)
        register_job(undos.KIND, pgettext_lazy("kind of change", "Undo"), undos.run_undo)
