"""The quality report: the findings of the whole catalogue, by rule, institution and fonds."""
