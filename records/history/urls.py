"""URLs of a record's history, the deleted records and the journal."""

from django.urls import path

from records.history import views
from records.history.journal.views import change_set_page, journal, undo_page

urlpatterns = [
    path("records/<sys:number>/history/", views.history, name="history"),
    path("records/<sys:number>/history/compare/", views.compare, name="history-compare"),
    path("records/<sys:number>/history/<int:version>/", views.restore, name="history-version"),
    path("deleted/", views.deleted, name="deleted"),
    path("journal/", journal, name="journal"),
    path("journal/<int:pk>/", change_set_page, name="change_set"),
    path("journal/<int:pk>/undo/", undo_page, name="undo"),
]
