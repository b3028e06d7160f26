"""TEI manuscript descriptions."""
