"""The public catalogue: home page, search results, browse indexes and record pages."""
