import gc

from django.apps import AppConfig, apps
from django.db.models.signals import pre_migrate


class HanConfig(AppConfig):
    name = "han"

    def ready(self) -> None:
        from han.database import copy_before_upgrade

        # Records are millions of small objects without cycles. At the default pace, looking for
        # cycles takes a fifth of an import or export.
        gc.set_threshold(100_000, 20, 20)
        # Django sends the signal once for each app that has models.
        pre_migrate.connect(copy_before_upgrade, sender=apps.get_app_config("records"))
