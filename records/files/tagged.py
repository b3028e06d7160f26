"""Tagged text, one field a line, as the format document prints it: `245 __ $a Title`."""

import re

from records.format.description import CONTROL_TAGS, POSITIONAL_TAGS, Field

_SUBFIELD = re.compile(r"(?:^|\s)\$(\w)(?=\s|$)")


def parse_field(line: str) -> Field:
    tag, rest = line[:3], line[3:].strip()
    if tag in CONTROL_TAGS:
        return Field.control(tag, re.sub("[-^_]", " ", rest) if tag in POSITIONAL_TAGS else rest)
    head, *parts = _SUBFIELD.split(rest)
    subfields = zip(parts[::2], (text.strip() for text in parts[1::2]), strict=True)
    return Field(tag, head.strip().replace("_", " ").ljust(2), tuple(subfields))
