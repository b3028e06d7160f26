"""Searching and browsing the catalogue.

On each write, `mirror` stores what `indexing` and `facet_values` derive from a record. `engines`
holds all that differs between the full-text engines of SQLite and PostgreSQL.

To search, `ccl` and `plain` parse the user's text into the tree of `query`. `matching` evaluates it
with `word_hits`, which looks words and their forms up in `postings`. `Search` adds filters, facets
and order. All that is arithmetic on the columns that `units`, `periods` and `facet_table` hold in
memory, and that `changes` keeps current.
"""
