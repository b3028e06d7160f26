"""Writes finding aids as EAD 2002, and as apeEAD and EAD3, which are variations of it."""
