"""The routes of OAI-PMH, SRU, the sitemap and the deliveries."""

from django.urls import path

from records.harvest import sitemap
from records.harvest.deliveries import views
from records.harvest.oai.views import oai
from records.harvest.sru.views import sru

urlpatterns = [
    path("oai", oai, name="oai"),
    path("sru", sru, name="sru"),
    path("robots.txt", sitemap.robots),
    path("sitemap.xml", sitemap.sitemap, name="sitemap"),
    path("sitemap-<int:part>.xml", sitemap.sitemap_part, name="sitemap-part"),
    path("deliveries/", views.deliveries, name="deliveries"),
    path("deliveries/<int:pk>/", views.delivery, name="delivery"),
    path("deliveries/<int:pk>/file", views.delivered_file, name="delivered_file"),
]
