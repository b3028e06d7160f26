"""URLs for browsing the tree, arranging and deleting units, the grid, and renumbering."""

from django.urls import path

from archival.arranging import tree_views, undoing, views
from archival.arranging.grid.views import count_up, grid
from archival.arranging.renumbering.views import concordance_page, renumbering
from records.editor import picker_views

urlpatterns = [
    path("records/<sys:number>/tree/", tree_views.contents, name="contents"),
    path("records/<sys:number>/tree/rows/", tree_views.tree_rows, name="tree_rows"),
    path("records/<sys:number>/arrange/", views.arrange, name="arrange"),
    path("records/<sys:number>/paths/", views.refresh_paths_below, name="refresh_paths"),
    path("records/<sys:number>/delete/", views.delete, name="delete"),
    path("records/<sys:number>/grid/", grid, name="grid"),
    path("records/<sys:number>/renumber/", renumbering, name="renumber"),
    path("records/<sys:number>/concordance/", concordance_page, name="concordance"),
    path("arrange/undo/", undoing.undo_step),
    path("arrange/count/", count_up),
    path("arrange/destinations/", picker_views.units, {"own": True}),
    path("arrange/move/", views.move),
    path("arrange/shift/", views.shift),
    path("arrange/insert/", views.insert_level),
    path("arrange/paths/", views.refresh_paths),
]
