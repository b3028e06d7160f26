"""Dates and numbers as they are written in Switzerland: 21.12.2026 and 2’847."""

SHORT_DATE_FORMAT = "d.m.Y"
SHORT_DATETIME_FORMAT = "d.m.Y H:i"
THOUSAND_SEPARATOR = "’"
DECIMAL_SEPARATOR = "."
