"""The root URL configuration, which includes the routes of each app."""

from django.contrib import admin
from django.urls import include, path
from django.views.i18n import set_language

from han.monitoring import health

urlpatterns = [
    path("", include("records.catalogue.urls")),
    path("", include("records.editor.urls")),
    path("", include("records.history.urls")),
    path("", include("records.batches.urls")),
    path("", include("records.imports.urls")),
    path("", include("records.harvest.urls")),
    path("", include("records.jobs.urls")),
    path("", include("archival.arranging.urls")),
    path("", include("archival.embargoes.urls")),
    path("", include("archival.findingaids.urls")),
    path("", include("archival.workflow.urls")),
    path("", include("records.exports.downloads")),
    path("", include("records.exports.spreadsheets")),
    path("accounts/", include("han.accounts")),
    path("language/", set_language, name="set_language"),
    path("health", health, name="health"),
    path("admin/", admin.site.urls),
]
