"""The routes of the page that offers finding aids, and of the finding aid as a web page."""

from django.urls import path

from archival.findingaids import views

urlpatterns = [
    path("records/<sys:number>/finding-aids/", views.finding_aids, name="finding_aids"),
    path("records/<sys:number>/finding-aids/page/", views.web_page, name="finding_aid_page"),
]
