"""Finding records by what the authority file knows: a variant name, or a GND number."""

import re
from collections.abc import Iterable, Sequence

from records.search.engines import Phrase
from records.search.indexes import IDS
from records.search.postings import Postings
from records.search.query import Words
from records.search.tables import Mask
from records.search.variant_names import variant_names
from records.search.words import words_of

_GND = re.compile(
    r"(?:GND:? ?|\(?DE-588\)? ?|https?://d-nb\.info/gnd/)?([0-9]{4,10}-?[0-9X])", re.I
)
_GND_PREFIX = "(DE-588)"
_MOST_WORDS = 8


def by_variant_name(postings: Postings, parts: Sequence[Words]) -> dict[Words, Mask]:
    """Return for plain words the records that are linked to an authority with them in a variant.

    The query must have the variant's first word, and a second one if both have more.
    """
    typed = {p: set(words_of(p.text)) for p in parts if p.is_plain and not p.text.isdigit()}
    if not 0 < len(typed) <= _MOST_WORDS:
        return {}
    identifiers: dict[Words, set[str]] = {}
    for variant in variant_names([part.text for part in typed]):
        words = set(words_of(variant.text))
        shared = [part for part, own in typed.items() if own <= words]
        if len(shared) >= min(2, len(words), len(typed)):
            for part in shared:
                identifiers.setdefault(part, set()).update(variant.identifiers)
    return {part: _linked(postings, each) for part, each in identifiers.items()}


def by_gnd_number(postings: Postings, text: str) -> Mask | None:
    """Return the records that name this GND number, or None if the text cannot be one."""
    found = _GND.fullmatch(text)
    return _linked(postings, [_GND_PREFIX + found[1]]) if found else None


def _linked(postings: Postings, identifiers: Iterable[str]) -> Mask:
    # A record may give the GND's address instead of its prefix.
    written = {text for each in identifiers for text in (each, each.replace(_GND_PREFIX, "gnd/"))}
    spellings = {tuple(words_of(text.replace(")", " "))) for text in written}
    return postings.mask(*(Phrase((IDS,), words) for words in spellings if words))
