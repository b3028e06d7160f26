"""URLs of batch corrections and the quality report."""

from django.urls import path

from records.batches import views
from records.batches.quality.views import quality

urlpatterns = [
    path("batches/", views.batch_list, name="batches"),
    path("batches/new/", views.new_batch, name="new_batch"),
    path("batches/<int:pk>/", views.batch_page, name="batch"),
    path("batches/<int:pk>/apply", views.apply_batch, name="apply_batch"),
    path("quality/", quality, name="quality"),
]
