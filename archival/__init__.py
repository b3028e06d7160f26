"""Records in relation: the tree, embargoes and finding aids."""
