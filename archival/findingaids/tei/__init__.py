"""Writes finding aids as TEI manuscript descriptions."""
