"""URLs for listing, imposing and lifting embargoes."""

from django.urls import path

from archival.embargoes import views

urlpatterns = [
    path("embargoes/", views.overview, name="embargoes"),
    path("embargoes/release/", views.release, name="release"),
    path("records/<sys:number>/embargo/", views.impose, name="impose-embargo"),
    path("records/<sys:number>/unhide/", views.unhide, name="unhide"),
]
