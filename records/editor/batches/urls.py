from django.urls import path

from records.editor.batches import views
from records.editor.batches.journal.views import change_set_page, journal, undo_page
from records.editor.batches.quality.views import quality

urlpatterns = [
    path("batches/", views.batch_list, name="batches"),
    path("batches/new/", views.new_batch, name="new_batch"),
    path("batches/<int:pk>/", views.batch_page, name="batch"),
    path("batches/<int:pk>/apply", views.apply_batch, name="apply_batch"),
    path("journal/", journal, name="journal"),
    path("journal/<int:pk>/", change_set_page, name="change_set"),
    path("journal/<int:pk>/undo/", undo_page, name="undo"),
    path("quality/", quality, name="quality"),
]
