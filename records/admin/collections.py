from django.contrib import admin

from records.admin.base import CatalogueAdmin
from records.search.models import Collection


@admin.register(Collection)
class CollectionAdmin(CatalogueAdmin[Collection]):
    list_display = ["__str__", "slug", "code"]
    fields = ["code", "slug", "label_de", "label_fr", "label_it", "label_en"]
