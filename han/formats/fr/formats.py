"""Dates as they are written in Switzerland: 21.12.2026."""

SHORT_DATE_FORMAT = "d.m.Y"
SHORT_DATETIME_FORMAT = "d.m.Y H:i"
