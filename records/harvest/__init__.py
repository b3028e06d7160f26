"""OAI-PMH and SRU."""
