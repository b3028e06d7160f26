"""The harvesting app. It registers the mirrors that keep datestamps, and the delivery jobs."""

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class HarvestConfig(AppConfig):
    name = "records.harvest"

    def ready(self) -> None:
        from records.cataloguing.mirrors import TableMirror, register_mirror
        from records.harvest.deliveries import tasks
        from records.harvest.inheritance import InheritedConditionsMirror
        from records.harvest.mirror import HeaderMirror, PublicFormMirror, mentions
        from records.harvest.models import Mention
        from records.harvest.signals import connect_signals
        from records.jobs.kinds import register_daily, register_job

        register_mirror(TableMirror(Mention, ("target",), mentions, version=2))
        register_mirror(InheritedConditionsMirror())
        register_mirror(HeaderMirror())
        register_mirror(PublicFormMirror())
        connect_signals()
        label = _("Export for the union catalogue")
        register_job(tasks.KIND, label, tasks.write_delivery, stoppable=True)
        register_daily("old-deliveries", _("Removal of old exports"), tasks.delete_old_deliveries)
