"""The app of the record editor."""

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class EditorConfig(AppConfig):
    name = "records.editor"
    verbose_name = _("Editor")
