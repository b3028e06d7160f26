"""Embargoes (355): imposing them, telling readers what applies, and lifting those that ended."""
