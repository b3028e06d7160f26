from django.urls import path

from records.editor.history import views

urlpatterns = [
    path("records/<sys:number>/history/", views.history, name="history"),
    path("records/<sys:number>/history/compare/", views.compare, name="history-compare"),
    path("records/<sys:number>/history/<int:version>/", views.restore, name="history-version"),
    path("deleted/", views.deleted, name="deleted"),
]
