"""Dates and numbers as they are written in Switzerland: 21.12.2026 and 2’847."""

DATE_FORMAT = "j F Y"
DATETIME_FORMAT = "j F Y H:i"
SHORT_DATE_FORMAT = "d.m.Y"
SHORT_DATETIME_FORMAT = "d.m.Y H:i"
THOUSAND_SEPARATOR = "’"
DECIMAL_SEPARATOR = "."
