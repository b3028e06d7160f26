"""The tree on the page, moving units, and rapid entry."""
