"""Template tags that put the tree beside a record."""
