"""Template tags that add the tree and the embargoes to the pages of `records`."""
