"""The search app. It registers the mirror that keeps the indexes."""

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class SearchConfig(AppConfig):
    name = "records.search"
    verbose_name = _("Public catalogue")

    def ready(self) -> None:
        from records.cataloguing.mirrors import register_mirror
        from records.search.mirror import SearchMirror

        register_mirror(SearchMirror())
