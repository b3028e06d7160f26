"""The routes of the public catalogue."""

from django.urls import path
from django.views.generic import RedirectView

from records.catalogue import (
    advanced,
    browse,
    holdings,
    marked,
    metadata,
    persons,
    record,
    results,
    short_list,
    suggest,
)

urlpatterns = [
    path("", holdings.home, name="home"),
    path("fonds/", holdings.holdings, name="holdings"),
    path("fonds/export/<slug:name>", short_list.download_short_list, name="holdings-export"),
    path("records/<sys:number>/", record.record_page, name="record"),
    path("search/", results.results, name="search"),
    path("search/advanced/", advanced.advanced_search, name="advanced-search"),
    path("search/suggest/", suggest.suggest, name="search-suggest"),
    path("search/export/<slug:name>", results.download_results, name="search-export"),
    path("browse/", RedirectView.as_view(pattern_name="browse"), {"index": "PER"}),
    path("browse/<slug:index>/", browse.browse, name="browse"),
    path("marked/", marked.marked_list, name="marked"),
    path("marked/export/<slug:name>", marked.download_marked, name="marked-export"),
    path("unapi", metadata.unapi, name="unapi"),
    path("persons/", persons.person_page, name="person"),
]
