"""Keeping other catalogues current: OAI-PMH, SRU, and deliveries as files."""
