"""The routes of the pages for background jobs."""

from django.urls import path

from records.jobs import views

urlpatterns = [
    path("jobs/", views.job_list, name="jobs"),
    path("jobs/<int:pk>/", views.job_page, name="job"),
    path("jobs/<int:pk>/progress", views.progress, name="job_progress"),
    path("jobs/<int:pk>/stop", views.stop, name="job_stop"),
    path("jobs/<int:pk>/resume", views.resume, name="job_resume"),
]
