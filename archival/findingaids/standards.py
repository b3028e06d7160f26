"""Checks codes against the standards that the XML schemas demand. A refused value becomes ""."""

import re
from functools import cache

import pycountry

from records.format import codes

# The code lists of EAD 2002 were frozen before these were added.
_LATER_COUNTRIES = {"BL", "BQ", "CW", "GG", "IM", "JE", "ME", "MF", "RS", "SS", "SX"}
_LATER_LANGUAGES = {
    "ain", "alt", "anp", "frr", "frs", "gsw", "krl", "nqo",
    "rup", "srn", "syc", "zbl", "zxx", "zza",
}  # fmt: skip

_ISIL = re.compile(r"([A-Za-z]{1,4})-[A-Za-z0-9:/-]{1,11}")
_NOT_IN_TOKEN = re.compile("[^A-Za-z0-9À-ÖØ-öø-ÿ._-]+")


@cache
def _countries() -> frozenset[str]:
    return frozenset({country.alpha_2 for country in pycountry.countries} - _LATER_COUNTRIES)


def country_code(text: str) -> str:
    """Return the text as a country code of ISO 3166-1, as EAD 2002 lists them."""
    code = text.strip().upper()
    return code if code in _countries() else ""


def language_code(text: str) -> str:
    """Return the text if it is a language code of ISO 639-2, as EAD 2002 lists them."""
    return text if text in codes.LANGUAGES and text not in _LATER_LANGUAGES else ""


def isil(text: str) -> str:
    """Return the text if it is an ISIL, an institution's identifier under ISO 15511."""
    match = _ISIL.fullmatch(text.strip())
    if match is None or (len(match[1]) == 2 and match[1] not in _countries()):
        return ""
    return match[0]


def token(text: str) -> str:
    """Return as much of the text as an XML name token can hold."""
    return _NOT_IN_TOKEN.sub("-", text).strip("-")
