"""The Django admin: vocabularies, authorities, institutions, collections, templates and users."""
