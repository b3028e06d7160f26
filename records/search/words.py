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
# The ue of Bauer, Steuer and Quelle stands for no ü. That of geuebt does.
_UMLAUT_UE = re.compile(r"ue(?:(?<![aeq]ue)|(?=b))e*")
_BRACKETED = re.compile(r"[(\[](\w+)[)\]]")
_MARK = re.compile(r"[()\[\]\u02b9-\u02bf]")
_MARK_IN_WORD = re.compile(
    r"[(\[\u02b9-\u02bf](?:(?<=\w[(\[])\w+[)\]]|(?<=[(\[])\w+[)\]]\w|(?<=\w[\u02b9-\u02bf])\w)"
)
_LETTER = r"[^\W_]|[\u00ad\u0300-\u036f\u0591-\u05bd\u05c1\u05c2\u064b-\u065f\u200c\ufe20-\ufe2f]"
# A word as a record writes it, with the marks and an editor's brackets that do not break it.
WRITTEN_WORD = re.compile(rf"((?:{_LETTER}|(?<=\w)[(\[]\w+[)\]]|[(\[]\w+[)\]](?=\w))+)")


def index_text(text: str) -> str:
    """Return the folded words of a text, separated by spaces. `Joh[ann]` is one word.

    `FIELD_END` becomes `GAP`, and `COLUMN_END` is kept.
    """
    text = fold(text)
    if "(" in text or "[" in text:
        text = _BRACKETED.sub(r"\1", text)
    text = text.encode().translate(_ASCII).decode() if text.isascii() else _NOT_WORD.sub(" ", text)
    # ä has lost its dots, so ae must lose its e for the three spellings to meet.
    while (shorter := text.replace("ae", "a").replace("oe", "o")) != text:
        text = shorter
    return _UMLAUT_UE.sub("u", text).replace(FIELD_END, f" {GAP} ")


def has_marked_words(text: str) -> bool:
    """Return whether a word has brackets or a modifier letter within it."""
    return bool(_MARK_IN_WORD.search(text))


def with_pieces(text: str) -> str:
    """Return the text, followed by the pieces of each word that has marks within it.

    Such a mark may also part two words, as in `Lehrer(innen)` and `dʼUrgell`.
    """
    marked = filter(has_marked_words, text.split())
    return f" {FIELD_END} ".join([text, *(_MARK.sub(" ", word) for word in marked)])


def words_of(text: str) -> list[str]:
    """Return the folded words of a text as a list."""
    return index_text(text.replace(FIELD_END, " ")).split()


def words_digest(text: str) -> int:
    """Return a number that is the same for texts with the same words in the same order."""
    return zlib.crc32(" ".join(words_of(text)).encode()) >> 1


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
