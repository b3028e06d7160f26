"""Web addresses that records give."""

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
    """An address that is safe to follow, as RFC 3986 spells it."""
    quoted = quote(text.strip(), safe="!$&'()*+,;=:@/?#%", errors="replace")
    quoted = _BARE_PERCENT.sub("%25", quoted)
    return quoted if _URL.fullmatch(quoted) else ""


def gnd_address(number: str) -> str:
    return web_address(f"https://d-nb.info/gnd/{number}")
