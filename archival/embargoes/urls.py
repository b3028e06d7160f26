"""URLs for listing, imposing and lifting embargoes."""

from django.urls import path

from archival.embargoes import unit_views, views

urlpatterns = [
    path("embargoes/", views.overview, name="embargoes"),
    path("embargoes/release/", views.release, name="release"),
    path("embargoes/opened/", views.opened, name="opened"),
    path("records/<sys:number>/embargo/", unit_views.impose, name="impose-embargo"),
    path("records/<sys:number>/embargo/end/", unit_views.counted_end, name="embargo-end"),
    path("records/<sys:number>/embargo/lift/", unit_views.lift, name="lift-embargo"),
    path("records/<sys:number>/unhide/", unit_views.unhide, name="unhide"),
]
