"""A codec for ISO 5426, and a way to tell which 8-bit character set a MAB2 file is in."""

import codecs
import re
from collections.abc import Sequence
from typing import Any
from unicodedata import normalize

from records.files.decoding import MARK_ERRORS

ISO_5426 = "iso5426"
NAMES = {ISO_5426: "ISO 5426", "cp850": "IBM 850", "cp1252": "Windows-1252"}

# `?` stands for a byte that has no character. From C0 to DF come the diacritics.
_UPPER_HALF = (
    "????????\x98\x9c??????????????????????"
    "?¡„£$¥†§′‘“«♭©℗®ʻʼ‚???‡·″’”»♯ʹʺ¿"
    "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b"
    "\u030c\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d?\u0360??"
    "?ÆĐ???Ĳ?ŁØŒ?Þ????æđð?ıĳ?łøœßþ???"
)
_TABLE = "".join(map(chr, range(128))) + _UPPER_HALF.replace("?", "\ufffe")
_DIACRITICS = bytes(range(0xC0, 0xE0))
_BEFORE_LETTER = re.compile("([\u0300-\u036f]++)([^\x00-\x1f]?)")

# What European text has beyond ASCII: letters, capitals that follow no small letter, and signs
# that stand in no word.
_LIKELY = re.compile(
    "[ß-ïñ-öø-ýāăąćčďđēėęěğīıłńňōőœřśşšţťūůűźżž¬‡’–\x98\x9c]"
    "|(?<![a-z])[À-ÏÑ-ÖØ-ÝČŁŒŘŚŠŻŽ]"
    "|(?<![A-Za-z])[„“”‘«»§©°£€—]|[“”«»§°—…´](?![a-z])"
)
_BEYOND_ASCII = re.compile("[^\x00-\x7f]")
_ENOUGH = 0.8


def _decode(raw: Any, errors: str = "strict") -> tuple[str, int]:
    """Decode ISO 5426, which puts a diacritic before its letter where Unicode puts it after."""
    text, length = codecs.charmap_decode(raw, errors, _TABLE)
    return _BEFORE_LETTER.sub(r"\2\1", text), length


class _Decoder(codecs.BufferedIncrementalDecoder):
    def _buffer_decode(self, input: Any, errors: str, final: bool) -> tuple[str, int]:
        return _decode(input if final else input.rstrip(_DIACRITICS), errors)


def _encode(text: str, errors: str = "strict") -> tuple[bytes, int]:
    raise UnicodeError("ISO 5426 is read, never written")


def _find_codec(name: str) -> codecs.CodecInfo | None:
    if name.replace("_", "") != ISO_5426:
        return None
    return codecs.CodecInfo(_encode, _decode, incrementaldecoder=_Decoder, name=ISO_5426)


codecs.register(_find_codec)


def likeliest(raw: bytes, candidates: Sequence[str]) -> str | None:
    """Return the first of the character sets that make the most plausible text, or None."""

    def fit(name: str) -> float:
        text = normalize("NFC", raw.decode(name, MARK_ERRORS))
        return len(_LIKELY.findall(text)) / max(len(_BEYOND_ASCII.findall(text)), 1)

    best = max(candidates, key=fit)
    return best if fit(best) >= _ENOUGH else None
