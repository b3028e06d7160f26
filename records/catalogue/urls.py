from django.urls import path

from records.catalogue import views

urlpatterns = [
    path("", views.home, name="home"),
    path("records/<sys:number>/", views.record_page, name="record"),
]
