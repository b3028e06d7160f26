"""Searching and browsing the catalogue.

On each write, `mirror` stores what `indexing` and `facet_values` derive from a record. To search,
`ccl` parses the user's text into the tree of `query`, `matching` turns that into a filter on
records, and `Search` adds facets and order. `engines` holds all that differs between the full-text
engines of SQLite and PostgreSQL.
"""
