"""The findings of the whole catalogue, counted by rule, institution and fonds."""
