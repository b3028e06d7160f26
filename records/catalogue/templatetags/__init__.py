"""Template filters of the public catalogue."""
