"""The OAI-PMH 2.0 server, from which other catalogues harvest the public records."""
