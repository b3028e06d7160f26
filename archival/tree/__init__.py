"""The tree of fonds, series, files and items, derived from the links in 490 and 773."""
