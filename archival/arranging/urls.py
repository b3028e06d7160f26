from django.urls import path

from archival.arranging import browsing

urlpatterns = [
    path("records/<sys:number>/tree/", browsing.contents, name="contents"),
    path("records/<sys:number>/tree/rows/", browsing.tree_rows, name="tree_rows"),
]
