"""MARC-8, decoded with pymarc's tables.

pymarc's own converter drops the non-sort marks, and turns what it does not know into spaces.
"""

import re
from typing import NamedTuple
from unicodedata import normalize

from pymarc.marc8_mapping import CODESETS, ODD_MAP

_LATIN, _ANSEL, _EAST_ASIAN = 0x42, 0x45, 0x31
_CONTROLS = {0x88: "\x98", 0x89: "\x9c", 0x8D: "\u200d", 0x8E: "\u200c"}
_ESCAPE = re.compile(rb"\x1b(?:([sgbp])|\$?([(,)-]?)!?([1-4BENQS]))")
# What MARC-8 lacks is written as a character reference.
_REFERENCE = re.compile(
    rb"&#x(?!0*D[89A-F]\w\w;)((?:10|[0-9A-F])?[0-9A-F]{4})(?<!x001[D-F]);", re.IGNORECASE
)
# The accents of ISO 5426 would come out as signs inside a word: `pr℗eface`.
_OTHER_ACCENT = re.compile(rb"[A-Za-z][\xc1-\xc3\xc8][a-z]|\xc2[aeiouAEIOU][a-z]")
_BETWEEN_CONSONANTS = re.compile("(?i)[b-df-hj-np-tv-xz](?:n\u0303|[dlnt]\u030c)")
# Ligature halves, double tildes and other marks of transliteration that compose with nothing.
_NEVER_COMPOSED = re.compile("[\ufe20-\ufe23\u0310\u0313\u0315\u031c\u0325\u0326\u0332\u0333]")


class DecodedMarc8(NamedTuple):
    """Text decoded as MARC-8. It is `complete` if every byte was understood.

    `likely` and `unlikely` count the signs for and against the bytes being MARC-8 at all.
    """

    text: str
    complete: bool
    likely: int
    unlikely: int


def has_escapes(raw: bytes) -> bool:
    return bool(_ESCAPE.search(raw))


def decode(raw: bytes) -> DecodedMarc8:
    """Decode one subfield or control field. Each starts in the default character sets."""
    sets = [_LATIN, _ANSEL]
    text, accents = [], ""
    at = likely = unlikely = unknown = 0
    if raw.isascii() and b"\x1b" not in raw and b"&#x" not in raw:
        return DecodedMarc8(raw.decode(), True, 0, 0)
    if b"\x1b" not in raw:
        unknown = len(_OTHER_ACCENT.findall(raw))
    while at < len(raw):
        if raw[at] == 0x1B and (escape := _ESCAPE.match(raw, at)):
            final = (escape[1] or escape[3])[0]
            sets[escape[2] in (b")", b"-")] = _LATIN if final == ord("s") else final
            at, likely = escape.end(), likely + 1
            continue
        character, is_accent, width = _character(raw, at, sets[raw[at] >> 7])
        at += width
        if not character:
            unknown += 1
        elif is_accent:
            accents += character
        else:
            # MARC-8 puts accents before their letter, and Unicode after it.
            text.append(character + accents)
            if accents and _is_usual(character, accents) and not _is_vowel_in_latin1(text):
                likely += 1
            elif accents:
                unlikely += 1
            accents = ""
    whole = "".join(text) + accents
    return DecodedMarc8(whole, not unknown, likely, unlikely + unknown + len(accents))


def _character(raw: bytes, at: int, charset: int) -> tuple[str, bool, int]:
    byte = raw[at]
    if byte in _CONTROLS or (byte <= 0x20 and byte != 0x1B):
        return _CONTROLS.get(byte, chr(byte)), False, 1
    if charset == _LATIN and (reference := _REFERENCE.match(raw, at)):
        return chr(int(reference[1], 16)), False, len(reference[0])
    table = CODESETS[charset]
    if charset == _EAST_ASIAN:
        code = int.from_bytes(raw[at : at + 3]) & 0x7F7F7F
        point = table[code][0] if code in table else ODD_MAP.get(code)
        return chr(point) if point else "", False, 3
    # A set can be put in either half of the code table, and pymarc lists only its usual half.
    point, is_accent = table.get(byte) or table.get(byte ^ 0x80) or (0, False)
    return chr(point) if point > 0x20 else "", bool(is_accent), 1


def _is_vowel_in_latin1(text: list[str]) -> bool:
    """Return whether the last accent is more likely a vowel of Latin-1.

    The bytes of `ä` and `é` are MARC-8's tilde and caron: `Händel` would be `Hñdel`.
    """
    return bool(_BETWEEN_CONSONANTS.fullmatch("".join(text[-2:])))


def _is_usual(letter: str, accents: str) -> bool:
    if not letter.isascii() or _NEVER_COMPOSED.search(accents):
        return letter.isalpha()
    whole = normalize("NFC", letter + accents[0])
    # Of the rarer letters, only vowels and those with a dot below are common in catalogues.
    return len(whole) == 1 and (whole < "\u0180" or letter in "aeiouyAEIOUY" or "\u0323" in accents)
