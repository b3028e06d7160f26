"""Word and browse indexes, and the query languages."""
