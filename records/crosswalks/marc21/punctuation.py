"""Removes ISBD punctuation from subfields, and marks nonfiling words as D-A-CH MARC 21 does."""

import re
from collections.abc import Sequence

from records.format.description import Field, Subfield
from records.format.nonfiling import COUNTING_INDICATOR, counted_article

NONSORT_START, NONSORT_END = "\x98", "\x9c"

_NONSORT = re.compile("<<([^<>]*)>>|¬([^¬]*)¬")
_PAIR_OR_STRAY = re.compile("(\x98[^\x98\x9c]*\x9c)|[\x98\x9c]")
_MARKS = (" :", " /", " ;", " =", " +")
_LAST_CHARACTERS = frozenset(":/;=+, \t\r\n")


def tidied(field: Field) -> Field:
    """Return the field without empty subfields and closing ISBD marks, and with non-sort marks."""
    for _, text in field.subfields:
        if (
            not text
            or text[-1] in _LAST_CHARACTERS
            or "<<" in text
            or "¬" in text
            or NONSORT_START in text
            or NONSORT_END in text
        ):
            return field.with_subfields(_tidy_subfields(field.tag, field.subfields))
    return field


def _tidy_subfields(tag: str, subfields: Sequence[Subfield]) -> list[Subfield]:
    tidy = []
    opening = ""
    for code, entered in subfields:
        text = _PAIR_OR_STRAY.sub(lambda found: found[1] or "", entered).rstrip()
        if _is_filed(tag, code):
            text = _NONSORT.sub(_marked, text)
        mark = text[-1:] if text.endswith(_MARKS) else ""
        while text.endswith(_MARKS):
            text = text[:-1].rstrip()
        if text.endswith(",") and ("1" < tag < "5" or "6" < tag < "84"):
            text = text[:-1].rstrip()
        if text:
            tidy.append((code, opening + text if code == "b" else text))
        # A parallel or further title would read as other title information without its mark.
        opening = f"{mark} " if tag == "245" and mark in ("=", ";") else ""
    return tidy


def _is_filed(tag: str, code: str) -> bool:
    """Return whether a subfield is sorted on, as titles and headings are.

    Elsewhere, in notes and addresses, `<<` may be a quotation mark.
    """
    if tag in ("505", "509"):
        return code in "tp"
    return "100" <= tag < "250" or tag in ("440", "490", "880", "901", "902") or "6" < tag < "84"


def _marked(found: re.Match[str]) -> str:
    return NONSORT_START + (found[1] or found[2] or "") + NONSORT_END


def without_nonfiling_count(field: Field) -> Field:
    """Replace an indicator's count of nonfiling characters by 0, and by marks in the text."""
    which = COUNTING_INDICATOR[field.tag]
    if article := counted_article(field):
        marked = NONSORT_START + article + NONSORT_END + field.get("a")[len(article) :]
        field = field.with_subfield("a", marked)
    return Field(field.tag, field.ind1 + "0" if which else "0" + field.ind2, field.subfields)


def plain(text: str) -> str:
    """Return the text without non-sort marks."""
    return text.replace(NONSORT_START, "").replace(NONSORT_END, "")


def joined(first: str, mark: str, second: str) -> str:
    """Join two texts with `mark`, unless the cataloguer has typed it already."""
    if not first:
        return second
    sign = mark.strip()
    if sign and (first.endswith(sign) or second.startswith(f"{sign} ")):
        mark = " "
    return first + mark + second
