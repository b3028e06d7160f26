"""Turns URLs and GND numbers from records into addresses that are safe to link to."""

import re
from urllib.parse import quote

_URL_PART = r"(?:[\w.~!$&'()*+,;=:@/?-]|%[0-9A-Fa-f]{2})*"
_URL = re.compile(
    rf"(?:https?|ftp)://(?:[\w.~-]|%[0-9A-F]{{2}})+(?::[0-9]{{1,5}})?(?:[/?]{_URL_PART})?"
    rf"(?:#{_URL_PART})?",
    re.ASCII | re.IGNORECASE,
)
_BARE_PERCENT = re.compile("%(?![0-9A-Fa-f]{2})")


def web_address(text: str) -> str:
    """Return the text as an http, https or ftp URL by RFC 3986, or "" if it is not one."""
    quoted = quote(text.strip(), safe="!$&'()*+,;=:@/?#%", errors="replace")
    quoted = _BARE_PERCENT.sub("%25", quoted)
    return quoted if _URL.fullmatch(quoted) else ""


def gnd_address(number: str) -> str:
    """Return the URL of an entry in the Gemeinsame Normdatei (GND)."""
    return web_address(f"https://d-nb.info/gnd/{number}")
