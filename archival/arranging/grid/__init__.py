"""Rapid entry: many new children of one unit, a row each."""
