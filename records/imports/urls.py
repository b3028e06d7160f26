"""The routes of the import pages."""

from django.urls import path

from records.imports import views

urlpatterns = [
    path("imports/", views.start, name="imports"),
    path("imports/<int:pk>/", views.show, name="upload"),
    path("imports/<int:pk>/columns", views.map_columns, name="upload_columns"),
    path("imports/<int:pk>/import", views.confirm, name="upload_confirm"),
    path("imports/<int:pk>/discard", views.discard, name="upload_discard"),
    path("imports/<int:pk>/report", views.report, name="upload_report"),
]
