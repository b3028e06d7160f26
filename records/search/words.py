"""Splitting text into words and folding their case and accents.

Index, query and highlighting all use these functions, so they agree on every database.
"""

import re
import zlib
from functools import lru_cache

from records.format.sorting import KEY_LENGTH, filing_form, fold, natural_key

FIELD_END = "\x1e"
COLUMN_END = "\x1f"
# Stands between two fields, so that no phrase runs across them. It is no word of any query.
GAP = "_"

_NOT_WORD = re.compile(r"[^\w\x1e\x1f]+|_")
_ASCII = bytes(c if chr(c).isalnum() or c in b"\x1e\x1f" else 32 for c in range(256))
_WORD = re.compile(r"[^\W_]+")
_NUMBERS_APART = re.compile(r"[0-9][\W_]+[0-9]")


def index_text(text: str) -> str:
    """Return the folded words of a text, separated by spaces.

    `FIELD_END` becomes `GAP`, and `COLUMN_END` is kept.
    """
    text = fold(text)
    text = text.encode().translate(_ASCII).decode() if text.isascii() else _NOT_WORD.sub(" ", text)
    # ä has lost its dots, so ae must lose its e for the three spellings to meet.
    while (shorter := text.replace("ae", "a").replace("oe", "o").replace("ue", "u")) != text:
        text = shorter
    return text.replace(FIELD_END, f" {GAP} ")


def words_of(text: str) -> list[str]:
    """Return the folded words of a text as a list."""
    return index_text(text.replace(FIELD_END, " ")).split()


def shelfmark_words(shelfmark: str) -> tuple[str, str]:
    """Return the two index words for a shelfmark.

    The first tells `G 1 : 23` from `G 12 : 3`. The second runs the parts together, so `G123` finds
    both.
    """
    return "n" + natural_key(shelfmark).replace(" ", ""), "s" + "".join(words_of(shelfmark))


def sought_shelfmark(text: str) -> list[str]:
    """Return the index words to seek for a shelfmark as a user typed it.

    If its numbers were typed apart, only the exact word is sought.
    """
    exact, run_together = shelfmark_words(text)
    return [exact] if _NUMBERS_APART.search(text) else [exact, run_together]


@lru_cache(maxsize=20_000)
def heading_key(text: str) -> str:
    """Return the key that sorts and identifies a heading.

    Headings with the same key are one heading: case, spacing and punctuation do not count.
    """
    filed = filing_form(text)
    key = natural_key(filed)
    if not key or (filed.isascii() and len(key) < KEY_LENGTH):
        return key
    # Müller files with Muller, but is another name; so are two long ones that start alike.
    spelling = " ".join(_WORD.findall(filed.casefold()))
    if spelling.isascii() and len(key) < KEY_LENGTH:
        return key
    return f"{key}\x01{zlib.crc32(spelling.encode()):08x}"
