"""The admin pages of collections."""

from django.contrib import admin

from records.admin.base import CatalogueAdmin
from records.search.models import Collection


@admin.register(Collection)
class CollectionAdmin(CatalogueAdmin[Collection]):
    """Edits the codes in 909 $f by which the public may filter and harvest."""

    list_display = ["__str__", "slug", "code"]
    fields = ["code", "slug", "label_de", "label_fr", "label_it", "label_en"]
