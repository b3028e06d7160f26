"""Finding aids: EAD, TEI and print. The writers know nothing of the database."""
