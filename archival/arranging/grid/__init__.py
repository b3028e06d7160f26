"""Rapid entry: a grid in which each row becomes a new child of one unit."""
