"""Changing the catalogue: the one write path, and the work that is done through it."""
