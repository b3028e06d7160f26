"""The app that holds the records. It registers their export formats, and the mirror of paths."""

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class RecordsConfig(AppConfig):
    name = "records"
    verbose_name = _("Catalogue")

    def ready(self) -> None:
        from records.cataloguing.link_texts import LinkTextMirror
        from records.cataloguing.mirrors import register_mirror
        from records.exports.marc import register_record_exports
        from records.exports.registry import register_export
        from records.exports.ris import RIS
        from records.exports.spreadsheets import register_sheet_exports

        register_mirror(LinkTextMirror())
        register_record_exports()
        register_sheet_exports()
        register_export(RIS)
