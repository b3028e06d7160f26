"""Marking the words of a query in the titles and snippets of its hits."""

from collections.abc import Iterable

from records.format.sorting import without_marks
from records.search.query import Query, sought_terms
from records.search.words import WRITTEN_WORD, with_pieces, words_of

_BEFORE, _LENGTH = 60, 220  # characters of a snippet: before its first hit, and in all

# Pieces of text, each with whether it is a word that was sought.
Marked = list[tuple[str, bool]]


class Highlighter:
    """Finds one query's words in text, whatever their case and accents.

    To mark their other forms too, give it `Search.sought`.
    """

    def __init__(self, query: Query) -> None:
        self._whole: set[str] = set()
        stems = []
        for part in (part for term in sought_terms(query) for part in term.parts):
            words = words_of(part.text)
            self._whole.update(words)
            stems += words[-1:] if part.truncated else []
        self._stems = tuple(stems)

    def marked(self, text: str) -> Marked:
        """Split the text into pieces, each with whether it is a word that was sought."""
        pieces: Marked = []
        for at, piece in enumerate(WRITTEN_WORD.split(without_marks(text))):
            sought = at % 2 == 1 and bool(self._sought(words_of(with_pieces(piece))))
            previous, previous_sought = pieces[-1] if pieces else ("", True)
            if not sought and not previous_sought:
                pieces[-1] = (previous + piece, False)
            elif piece:
                pieces.append((piece, sought))
        return pieces

    def found_in(self, text: str) -> set[str]:
        """Return the folded words of the text that were sought."""
        return self._sought(words_of(with_pieces(text))) if self._whole else set()

    def _sought(self, words: Iterable[str]) -> set[str]:
        return {word for word in words if word in self._whole or word.startswith(self._stems)}

    def excerpt(self, text: str) -> Marked:
        """Return a marked part of the text, around the first word that was sought."""
        text = without_marks(text)
        hits = (m.start() for m in WRITTEN_WORD.finditer(text) if self.found_in(m[0]))
        first = next(hits, 0)
        start = text.find(" ", first - _BEFORE, first) + 1 or first if first > _BEFORE else 0
        end = len(text)
        if end - start > _LENGTH:
            end = max(text.rfind(" ", first, start + _LENGTH), first + _BEFORE)
        return self.marked("… " * (start > 0) + text[start:end] + " …" * (end < len(text)))
