from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class BatchesConfig(AppConfig):
    name = "records.editor.batches"

    def ready(self) -> None:
        from records.cataloguing.mirrors import register_mirror
        from records.editor.batches import applying, previewing
        from records.editor.batches.journal import undos
        from records.editor.batches.quality import checking, mirror
        from records.jobs.kinds import register_daily, register_job

        register_job(previewing.KIND, _("Preview of a batch"), previewing.preview, stoppable=True)
        register_job(applying.KIND, _("Batch correction"), applying.apply, stoppable=True)
        register_job(undos.PREVIEW_KIND, _("Preview of an undo"), undos.preview_undo)
        register_job(undos.KIND, pgettext_lazy("kind of change", "Undo"), undos.run_undo)
        register_job(checking.KIND, _("Quality check"), checking.check)
        register_daily(
            "clear-previews", _("Removal of old previews"), previewing.clear_old_previews
        )
        register_mirror(mirror.FindingsMirror())
        post_migrate.connect(mirror.last_check, sender=self)
