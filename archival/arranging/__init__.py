"""Showing and arranging the tree: the tree panel, moving and deleting units, the grid, renumbering.

Scripts use `operations` and `renumbering`. The tree is derived from the records' links (490 and
773), so every move works by editing those fields.
"""
