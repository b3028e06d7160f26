"""Showing and arranging the tree: the tree panel, moving and deleting units, and rapid entry.

Scripts use `operations`. The tree is derived from the records' links (490 and 773), so every
operation works by editing those fields.
"""
