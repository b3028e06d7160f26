"""Work that goes on in the background, with no service beyond the database."""
