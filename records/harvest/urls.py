from django.urls import path

from records.harvest.oai.views import oai
from records.harvest.sru.views import sru

urlpatterns = [
    path("oai", oai, name="oai"),
    path("sru", sru, name="sru"),
]
