"""Embargoes (355): what applies, what has ended, and lifting it."""
