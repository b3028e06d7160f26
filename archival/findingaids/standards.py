"""Values in the forms that the XML schemas demand. Each gives "" for what would be refused."""

import re
from functools import cache, lru_cache
from urllib.parse import quote

import pycountry

from records.format import codes
from records.format.dates import DateSpan

# The code lists of EAD 2002 were frozen before these were added.
_LATER_COUNTRIES = {"BL", "BQ", "CW", "GG", "IM", "JE", "ME", "MF", "RS", "SS", "SX"}
_LATER_LANGUAGES = {
    "ain", "alt", "anp", "frr", "frs", "gsw", "krl", "nqo",
    "rup", "srn", "syc", "zbl", "zxx", "zza",
}  # fmt: skip
_LAST_YEAR = 2999  # of the pattern for `normal`

_ISIL = re.compile(r"([A-Za-z]{1,4})-[A-Za-z0-9:/-]{1,11}")
_URL_PART = r"(?:[\w.~!$&'()*+,;=:@/?-]|%[0-9A-Fa-f]{2})*"
_URL = re.compile(
    rf"(?:https?|ftp)://(?:[\w.~-]|%[0-9A-F]{{2}})+(?::[0-9]{{1,5}})?(?:[/?]{_URL_PART})?"
    rf"(?:#{_URL_PART})?",
    re.ASCII | re.IGNORECASE,
)
_NOT_IN_TOKEN = re.compile("[^A-Za-z0-9À-ÖØ-öø-ÿ._-]+")
_BARE_PERCENT = re.compile("%(?![0-9A-Fa-f]{2})")


@cache
def _countries() -> frozenset[str]:
    return frozenset({country.alpha_2 for country in pycountry.countries} - _LATER_COUNTRIES)


def country_code(text: str) -> str:
    """ISO 3166-1."""
    code = text.strip().upper()
    return code if code in _countries() else ""


def language_code(text: str) -> str:
    """ISO 639-2, as EAD 2002 lists it."""
    return text if text in codes.LANGUAGES and text not in _LATER_LANGUAGES else ""


def isil(text: str) -> str:
    """ISO 15511."""
    match = _ISIL.fullmatch(text.strip())
    if match is None or (len(match[1]) == 2 and match[1] not in _countries()):
        return ""
    return match[0]


def token(text: str) -> str:
    """As much of the text as an XML name token can hold."""
    return _NOT_IN_TOKEN.sub("-", text).strip("-")


def web_address(text: str) -> str:
    """An address that is safe to follow, as RFC 3986 spells it."""
    quoted = quote(text.strip(), safe="!$&'()*+,;=:@/?#%", errors="replace")
    quoted = _BARE_PERCENT.sub("%25", quoted)
    return quoted if _URL.fullmatch(quoted) else ""


def gnd_address(number: str) -> str:
    return web_address(f"https://d-nb.info/gnd/{number}")


@lru_cache(maxsize=4096)
def iso_bounds(span: DateSpan, this_year: int) -> tuple[str, str]:
    """The first and last date that a sort date allows, in ISO 8601, as exact as it is known.

    An end that is wholly unknown cannot lie after the present.
    """
    first, last = span.years
    end = span.end or span.start
    if end.startswith("u"):
        last = max(first, this_year)
    if last > _LAST_YEAR or (span.start.startswith("u") and end.startswith("u")):
        return "", ""
    return _known(span.start, first), _known(end, last)


def _known(text: str, year: int) -> str:
    parts = text.split(".")
    known = next((at for at, part in enumerate(parts) if "u" in part), len(parts))
    return "-".join(parts[:known]) or f"{year:04}"
