"""What administrators keep: vocabularies, authorities, institutions and users."""
