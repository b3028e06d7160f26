from typing import Any

from django.apps import AppConfig
from django.conf import settings
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


class EditorConfig(AppConfig):
    name = "records.editor"
    verbose_name = _("Editor")

    def ready(self) -> None:
        post_migrate.connect(_install_templates, sender=self)


def _install_templates(**_signal: Any) -> None:
    from records.editor.templates import install_templates

    install_templates(settings.FIXTURES_DIR / "templates")
