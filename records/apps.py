from typing import Any

from django.apps import AppConfig
from django.conf import settings
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


class RecordsConfig(AppConfig):
    name = "records"
    verbose_name = _("Catalogue")

    def ready(self) -> None:
        from records.exports.marc import register_record_exports
        from records.exports.spreadsheets import register_sheet_exports

        register_record_exports()
        register_sheet_exports()
        post_migrate.connect(_install_vocabularies, sender=self)


def _install_vocabularies(**_signal: Any) -> None:
    from records.cataloguing.vocabularies import install_vocabularies

    install_vocabularies(settings.FIXTURES_DIR / "vocabularies")
