"""Finding and replacing text. Users' regular expressions run in RE2, which takes linear time."""

import re
from collections.abc import Callable
from typing import Any, Literal

import re2

from records.cataloguing.corrections.field_specs import CorrectionError
from records.format.wording import gettext_noop

Matching = Literal["exact", "any-case", "words", "pattern"]

# The most characters that one step may add to a text. Repeated steps could else fill the memory.
LONGEST_GROWTH = 100_000

_GROUP = re.compile(r"\\([0-9\\])")
_BAD_PATTERN = gettext_noop("This regular expression cannot be used: %(cause)s")
_NO_GROUP = gettext_noop("The regular expression has no group %(number)s.")
_TOO_LONG = gettext_noop("The replacement would make this text far too long.")


def compiled(text: str, matching: Matching, part: str) -> Any:
    """Return a pattern that finds `text`: from RE2 for a regular expression, and else from `re`."""
    if matching != "pattern":
        literal = re.escape(text)
        literal = rf"(?<!\w){literal}(?!\w)" if matching == "words" else literal
        return re.compile(literal, re.IGNORECASE if matching == "any-case" else 0)
    if r"\C" in text.replace("\\\\", ""):  # one byte, which would cut a character in two
        raise CorrectionError(part, _BAD_PATTERN, cause=r"\C")
    options = re2.Options()
    options.log_errors = False
    try:
        return re2.compile(text, options)
    except re2.error as error:
        cause = error.args[0]
        cause = cause.decode(errors="replace") if isinstance(cause, bytes) else cause
        raise CorrectionError(part, _BAD_PATTERN, cause=cause) from None


def replacer(find: str, replacement: str, matching: Matching) -> Callable[[str], str]:
    r"""Return a function that replaces `find` in a text.

    With a regular expression, `\1` in the replacement stands for its first group.
    """
    pattern = compiled(find, matching, "find")
    # Texts at the even places, and what followed a backslash at the odd ones.
    pieces = _GROUP.split(replacement) if matching == "pattern" else [replacement]
    for name in pieces[1::2]:
        if name.isdigit() and int(name) > pattern.groups:
            raise CorrectionError("text", _NO_GROUP, number=name)

    def replace(text: str) -> str:
        written = 0

        def expand(found: Any) -> str:
            nonlocal written
            new = "".join(
                found[int(piece)] or "" if at % 2 and piece.isdigit() else piece
                for at, piece in enumerate(pieces)
            )
            written += len(new) - len(found[0])
            if written > LONGEST_GROWTH:
                raise CorrectionError("text", _TOO_LONG)
            return new

        return str(pattern.sub(expand, text))

    return replace
