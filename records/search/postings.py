"""The word index as one viewer sees it."""

from collections.abc import Iterable, Sequence

import numpy as np

from records.access import Viewer
from records.search.engines import HIDDEN_WORDS, PUBLIC_WORDS, Phrase, engine
from records.search.indexes import PLAIN
from records.search.tables import Mask, Rows, integers
from records.search.units import current_units

# One of a word's first records is nearly always visible, and then the others need not be read.
_FIRST_FEW = 8


class Postings:
    """Finds phrases in the text and the records that a viewer may see, as rows of `units`.

    Hits, word forms, corrections and suggestions all rest on its answers alone. That is why nothing
    hidden has a say in them.
    """

    def __init__(self, viewer: Viewer) -> None:
        self.viewer = viewer
        self.stamp, self.units = current_units()
        self.visible = self.units.seen_by(viewer)
        self._tables = [(PUBLIC_WORDS, self.visible)]
        if viewer.is_staff:
            self._tables.append((HIDDEN_WORDS, self.units.owned_by(viewer)))

    def rows(self, phrases: Sequence[Phrase]) -> list[Rows]:
        """Return the records of each phrase. For staff, a record may come twice."""
        by_table = [
            [self._seen(numbers, seen) for numbers in engine().find(table, phrases)]
            for table, seen in self._tables
        ]
        if not self.viewer.is_staff:
            return by_table[0]
        return [np.concatenate(found) for found in zip(*by_table, strict=True)]

    def mask(self, *phrases: Phrase) -> Mask:
        """Return the records that have any of these phrases."""
        return self.units.mask(self.rows(phrases))

    def all_of(self, phrases: Iterable[Phrase]) -> Mask:
        """Return the records that have each of these phrases."""
        found = self.visible.copy()
        for phrase in phrases:
            if found.any():
                found &= self.mask(phrase)
        return found

    def existing(self, words: set[str]) -> set[str]:
        """Return those of the words that a plain search would find."""
        found: set[str] = set()
        for table, seen in self._tables:
            asked = sorted(words - found)
            for limit in (_FIRST_FEW, None):
                phrases = [Phrase(PLAIN, (word,)) for word in asked]
                answers = dict(zip(asked, engine().find(table, phrases, limit), strict=True))
                found.update(word for word in asked if len(self._seen(answers[word], seen)))
                may_have_more = (w for w in asked if answers[w].count(",") + 1 >= _FIRST_FEW)
                asked = [word for word in may_have_more if word not in found]
        return found

    def _seen(self, numbers: str, seen: Mask) -> Rows:
        if not numbers:
            return np.empty(0, np.intp)
        rows = self.units.rows(integers(numbers))
        return rows[seen.take(rows)]
