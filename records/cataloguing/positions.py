"""Translates a position in a file, such as `line 12`, into the user's language."""

from django.utils.translation import gettext

from records.files.positions import FilePosition
from records.format.wording import gettext_noop

_TEMPLATES = {
    "line": gettext_noop("line %(number)s"),
    "row": gettext_noop("row %(number)s"),
    "record": gettext_noop("record %(number)s"),
    "byte": gettext_noop("byte %(number)s"),
}


def worded_position(position: str) -> str:
    """Return a `FilePosition` in the active language, and any other string as it is."""
    if not isinstance(position, FilePosition):
        return position
    return ", ".join(gettext(_TEMPLATES[unit]) % {"number": n} for unit, n in position.parts)
