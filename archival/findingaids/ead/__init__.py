"""EAD 2002, and apeEAD and EAD3 as variations of it."""
