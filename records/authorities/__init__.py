"""Standard forms: the authority file, and where records use authorities and vocabulary terms."""
