"""The app of the site itself. It hooks HAN's own steps into Django's `migrate`."""

from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate, pre_migrate


class HanConfig(AppConfig):
    name = "han"

    def ready(self) -> None:
        from han.database import copy_before_upgrade, set_up_after_migrate

        # Django sends these signals once for each app that has models.
        records = apps.get_app_config("records")
        pre_migrate.connect(copy_before_upgrade, sender=records)
        post_migrate.connect(set_up_after_migrate, sender=records)
