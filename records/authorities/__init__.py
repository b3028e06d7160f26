"""Persons, bodies, meetings, places and subjects in their standard form."""
