"""A record's versions: who changed what, comparing and restoring."""
