"""The admin pages of record templates."""

from django.contrib import admin

from records.admin.base import CatalogueAdmin
from records.editor.models import RecordTemplate


@admin.register(RecordTemplate)
class RecordTemplateAdmin(CatalogueAdmin[RecordTemplate]):
    """Edits and copies the sets of fields with which new records start."""

    list_display = ["__str__", "edition", "institution", "order"]
    list_filter = ["edition", "institution"]
    list_select_related = ["institution"]
    search_fields = ["name", "name_de", "name_fr", "name_it"]
    save_as = True
