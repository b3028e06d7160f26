from django.contrib import admin

from records.admin.base import Kept
from records.search.models import Collection


@admin.register(Collection)
class CollectionAdmin(Kept[Collection]):
    list_display = ["__str__", "slug", "code"]
    fields = ["code", "slug", "label_de", "label_fr", "label_it", "label_en"]
