"""URLs of the editor's pages, of drafts, and of the JSON views that the editor's script calls."""

from django.urls import path

from records.editor import ajax_views, picker_views, views

urlpatterns = [
    path("records/new/", views.new, name="record-new"),
    path("records/<sys:number>/edit/", views.edit, name="record-edit"),
    path("drafts/", views.draft_list, name="drafts"),
    path("drafts/<uuid:token>/", views.resume, name="draft"),
    path("drafts/<uuid:token>/discard/", views.discard, name="draft-discard"),
    path("pick/units/", picker_views.units, name="pick-unit"),
    path("pick/fields/", picker_views.fields, name="pick-field"),
    path("editor/format/", ajax_views.format_json, name="editor-format"),
    path("editor/lookup/", ajax_views.lookup, name="editor-lookup"),
    path("editor/check/", ajax_views.check, name="editor-check"),
    path("editor/redraw/", ajax_views.redraw, name="editor-redraw"),
    path("editor/preview/", ajax_views.preview, name="editor-preview"),
    path("editor/draft/", ajax_views.save_draft, name="editor-draft"),
    path("editor/templates/", ajax_views.save_as_template, name="editor-template"),
    path("editor/templates/<int:pk>/delete/", views.delete_template, name="editor-template-delete"),
]
