"""Sort keys and folded text, computed in Python so that every database gives the same order."""

import re
import unicodedata
from functools import lru_cache

# HAN's marks round an article, and those of D-A-CH MARC 21.
_NONFILING = re.compile("<<([^<>]*)>>|\x98([^\x9c]*)\x9c")
_TOKEN = re.compile(r"[0-9]+|[^\W\d_]+")
# Letters that Unicode does not decompose.
_LETTERS = {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ı": "i"}
_WHOLE_LETTER = re.compile(f"[{''.join(_LETTERS)}]")
_MARKS = re.compile(
    "[\u0300-\u036f\u1dc0-\u1dff\ufe20-\ufe2f"  # accents, and the ties of transliteration
    "\u02b9-\u02bf"  # its modifier letters, for ayn, hamza and the soft sign
    "\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7"  # Hebrew points
    "\u0610-\u061a\u0640\u064b-\u065f\u0670"  # Arabic vowels, and the stroke that stretches
    "\u00ad\u200c-\u200f\u2060\ufeff]"  # the soft hyphen, and other signs without width
)
# With nine written as VIIII, the Roman numerals up to XXXIX sort by their letters.
_NINES = {f"{'x' * tens}ix": f"{'x' * tens}viiii" for tens in range(4)}

KEY_LENGTH = 200


def has_marks(text: str) -> bool:
    """Return whether the text marks words to skip in sorting, as in `<<Die>> Landfrau`."""
    return "<<" in text or "\x98" in text


def without_marks(text: str) -> str:
    """Return the text as it is shown: `Die Landfrau` for `<<Die>> Landfrau`."""
    return _NONFILING.sub(r"\1\2", text) if has_marks(text) else text


def filing_form(text: str) -> str:
    """Return the text as it is sorted: `Landfrau` for `<<Die>> Landfrau`."""
    return (_NONFILING.sub("", text) if has_marks(text) else text).strip()


def fold(text: str) -> str:
    """Return the text in lower case and without accents, points and invisible signs."""
    if text.isascii():
        return text.lower()
    text = _MARKS.sub("", unicodedata.normalize("NFKD", text)).casefold()
    return text if text.isascii() else _WHOLE_LETTER.sub(lambda found: _LETTERS[found[0]], text)


@lru_cache(maxsize=20_000)  # a shelfmark is asked for by four mirrors, and numberings repeat
def natural_key(text: str) -> str:
    """Return a sort key that puts `Mus 2` before `Mus 100` and `V` before `IX`.

    Punctuation does not count. Keys must be compared by code point.
    """
    tokens = _TOKEN.findall(fold(text))
    return " ".join([_counted(t) if t[0] <= "9" else _NINES.get(t, t) for t in tokens])[:KEY_LENGTH]


def _counted(digits: str) -> str:
    """Prefix a number with its length, so that it sorts as text."""
    digits = digits.lstrip("0")
    return f"{min(len(digits), 99):02}{digits}"
