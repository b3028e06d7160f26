"""Where something stands in a file, in the reader's language."""

import re

from django.utils.translation import gettext

from records.format.wording import gettext_noop

_PARTS = {
    "line": gettext_noop("line %(number)s"),
    "row": gettext_noop("row %(number)s"),
    "record": gettext_noop("record %(number)s"),
    "byte": gettext_noop("byte %(number)s"),
}
_PART = re.compile(rf"({'|'.join(_PARTS)}) (\d+)")


def worded_position(position: str) -> str:
    """Readers of files give it in English, as `line 12` or `record 3, byte 4410`."""
    return _PART.sub(lambda part: gettext(_PARTS[part[1]]) % {"number": part[2]}, position)
