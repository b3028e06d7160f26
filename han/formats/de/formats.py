"""Numbers as they are written in Switzerland: 2’847 and 1.5."""

THOUSAND_SEPARATOR = "’"
DECIMAL_SEPARATOR = "."
