"""The journal of all change sets, and undoing them."""
