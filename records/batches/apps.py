"""The app of batch corrections. It registers their jobs and the mirror of findings."""

from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


class BatchesConfig(AppConfig):
    name = "records.batches"

    def ready(self) -> None:
        from records.batches import applying, previewing
        from records.batches.quality import checking, mirror
        from records.cataloguing.mirrors import register_mirror
        from records.jobs.kinds import register_daily, register_job

        register_job(previewing.KIND, _("Preview of a batch"), previewing.preview, stoppable=True)
        register_job(applying.KIND, _("Batch correction"), applying.apply, stoppable=True)
        register_job(checking.KIND, _("Quality check"), checking.check)
        register_daily(
            "clear-previews", _("Removal of old previews"), previewing.clear_old_previews
        )
        register_mirror(mirror.FindingsMirror())
        post_migrate.connect(mirror.last_check, sender=self)
