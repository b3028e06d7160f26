from typing import TYPE_CHECKING

from django.contrib import admin

from records.editor.models import RecordTemplate

if TYPE_CHECKING:
    _Admin = admin.ModelAdmin[RecordTemplate]
else:
    _Admin = admin.ModelAdmin


@admin.register(RecordTemplate)
class RecordTemplateAdmin(_Admin):
    list_display = ["name", "edition", "institution", "order"]
    list_filter = ["edition", "institution"]
    list_select_related = ["institution"]
    search_fields = ["name", "name_de", "name_fr", "name_it"]
    save_as = True
