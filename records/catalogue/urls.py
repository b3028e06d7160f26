"""The routes of the public catalogue."""

from django.urls import path
from django.views.generic import RedirectView, TemplateView

from records.catalogue import advanced, browse, holdings, persons, record, results

urlpatterns = [
    path("", holdings.home, name="home"),
    path("fonds/", holdings.holdings, name="holdings"),
    path("records/<sys:number>/", record.record_page, name="record"),
    path("search/", results.results, name="search"),
    path("search/advanced/", advanced.advanced_search, name="advanced-search"),
    path("search/export/<slug:name>", results.download_results, name="search-export"),
    path("browse/", RedirectView.as_view(pattern_name="browse"), {"index": "PER"}),
    path("browse/<slug:index>/", browse.browse, name="browse"),
    path(
        "robots.txt",
        TemplateView.as_view(template_name="catalogue/robots.txt", content_type="text/plain"),
    ),
    path("persons/", persons.person_page, name="person"),
]
