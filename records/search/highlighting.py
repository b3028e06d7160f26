"""Showing where a hit has the words that were sought."""

import re
from collections.abc import Iterable

from records.format.description import Description
from records.format.sorting import without_marks
from records.search.query import Query, sought_terms
from records.search.words import words_of

_WORD = re.compile(r"([^\W_]+)")
# Shown beside the snippet anyway, or no prose.
_NO_SNIPPET = frozenset({"CAT", "040", "041", "044", "351", "490", "773", "856"})
_BEFORE, _LENGTH = 60, 220

# Pieces of text, each with whether it is a word that was sought.
Marked = list[tuple[str, bool]]


class Highlighter:
    def __init__(self, query: Query) -> None:
        self._whole: set[str] = set()
        stems = []
        for part in (part for term in sought_terms(query) for part in term.parts):
            words = words_of(part.text)
            self._whole.update(words)
            stems += words[-1:] if part.truncated else []
        self._stems = tuple(stems)

    def marked(self, text: str) -> Marked:
        pieces: Marked = []
        for at, piece in enumerate(_WORD.split(without_marks(text))):
            sought = at % 2 == 1 and bool(self._sought(words_of(piece)))
            if pieces and not sought and not pieces[-1][1]:
                pieces[-1] = (pieces[-1][0] + piece, False)
            elif piece:
                pieces.append((piece, sought))
        return pieces

    def snippet(self, description: Description) -> Marked:
        """From the field, other than the title, with the most of the words. Pass what is shown."""
        best, most = "", 0
        for field in description if self._whole else ():
            if field.subfields and field.tag not in _NO_SNIPPET:
                own = "anp" if field.tag == "245" else "01245689"
                text = ", ".join(text for code, text in field.subfields if code not in own)
                if (found := len(self._sought(words_of(text)))) > most:
                    best, most = text, found
        return self._around_first(without_marks(best))

    def _sought(self, words: Iterable[str]) -> set[str]:
        return {word for word in words if word in self._whole or word.startswith(self._stems)}

    def _around_first(self, text: str) -> Marked:
        hits = (m.start() for m in _WORD.finditer(text) if self._sought(words_of(m[0])))
        first = next(hits, 0)
        start = text.find(" ", first - _BEFORE, first) + 1 or first if first > _BEFORE else 0
        end = len(text)
        if end - start > _LENGTH:
            end = max(text.rfind(" ", first, start + _LENGTH), first + _BEFORE)
        return self.marked("… " * (start > 0) + text[start:end] + " …" * (end < len(text)))
