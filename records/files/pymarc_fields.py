"""Builds pymarc's fields from ours, for the ISO 2709 writer and for `pymarc_records`."""

from collections.abc import Iterable

import pymarc

from records.format.description import Subfield


def pymarc_control_field(tag: str, value: str) -> pymarc.Field:
    """Return a control field, also under a tag such as FMT that pymarc takes for a data field's."""
    field = pymarc.Field(tag)
    field.control_field, field.data = True, value
    return field


def pymarc_data_field(tag: str, indicators: str, subfields: Iterable[Subfield]) -> pymarc.Field:
    """Return a data field, also under a tag such as 009, whose subfields pymarc would drop."""
    field = pymarc.Field(tag)
    field.control_field = False
    field.indicators = pymarc.Indicators._make(indicators)
    field.subfields = list(map(pymarc.Subfield._make, subfields))
    return field
