from django.urls import path

from records.editor import actions, views

urlpatterns = [
    path("records/new/", views.new, name="record-new"),
    path("records/<sys:number>/edit/", views.edit, name="record-edit"),
    path("drafts/", views.draft_list, name="drafts"),
    path("drafts/<uuid:token>/", views.resume, name="draft"),
    path("drafts/<uuid:token>/discard/", views.discard, name="draft-discard"),
    path("editor/format/", actions.format_offers, name="editor-format"),
    path("editor/lookup/", actions.lookup, name="editor-lookup"),
    path("editor/check/", actions.check, name="editor-check"),
    path("editor/redraw/", actions.redraw, name="editor-redraw"),
    path("editor/preview/", actions.preview, name="editor-preview"),
    path("editor/draft/", actions.keep_draft, name="editor-draft"),
    path("editor/templates/", actions.keep_template, name="editor-template"),
    path("editor/templates/<int:pk>/delete/", views.delete_template, name="editor-template-delete"),
]
