from django.apps import AppConfig, apps
from django.db.models.signals import pre_migrate


class HanConfig(AppConfig):
    name = "han"

    def ready(self) -> None:
        from han.database import copy_before_upgrade

        # Django sends the signal once for each app that has models.
        pre_migrate.connect(copy_before_upgrade, sender=apps.get_app_config("records"))
