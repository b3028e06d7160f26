"""The SRU 1.1 and 1.2 server, through which other systems search the public records."""
