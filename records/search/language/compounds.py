"""Finding the German compounds of a word, by splitting longer words against a list of words.

`Frauenstimmrecht` is a compound of `Stimmrecht` because `Frauen` is a word too. `Bernoulli` is none
of `Bern`, because `oulli` is not.
"""

import re
from collections.abc import Callable, Collection, Iterable, Set

from records.search.language import lexicon

# The words of the list on which a split rests, or None if there is no split.
Split = tuple[str, ...] | None

_SHORTEST_PART = 4
# From these lengths on, a word within another is hardly ever chance: the rest need not be known.
_SURE_ANYWHERE, _SURE_AT_START, _SURE_REST = 8, 5, 6
_TAKES_VERB_PREFIX = 7
# What joins two parts or ends the last, and what a first part may have lost: Stimm(e)recht.
_ENDINGS, _LOST_ENDINGS = ("s", "es", "n", "en", "e", "er", "ern"), ("e", "en", "n")
_SURE_FIRST_PART = re.compile(r".{3}(ungs|heits|keits|schafts|ions|tats|lings|innen)$")
# A first part that ends like a joint need not be known, before a word of this length. One that
# starts with a vowel may be the rest of a syllable, and has to be longer.
_AFTER_JOINT = {False: 4, True: 6}
_JOINED = re.compile(r".{4}s$|.{3}e[nr]$")
_GERMAN_START = re.compile(
    r"(sch[lmnrw]?|s[pt]r?|pf[lr]?|[bfgkp][lr]?|[dt]r|kn|zw|th|[dhjlmnrstvwz])?[aeiou]"
)
_ADJECTIVE_END = "(?:e[mnrs]?)?"
# The suffixes that keep a word's subject, by the least length of the word that takes them.
_DERIVATIONS = (
    (3, re.compile(f"lich{_ADJECTIVE_END}")),
    (4, re.compile(f"isch{_ADJECTIVE_END}")),
    (5, re.compile("innen|in|ismus|ist(?:innen|in|en)?")),
    (6, re.compile(f"er(?:innen|in|isch{_ADJECTIVE_END}|n)?")),
)


def compounds(
    forms: Collection[str],
    candidates: Iterable[str],
    words: Set[str],
    confirm: Callable[[set[str]], set[str]],
    derive: bool = True,
) -> list[str]:
    """Return the candidates that have one of a word's forms as a part.

    The other parts are sought in `words`, and count only if `confirm` returns them too. It is asked
    about as few as can be. With `derive`, `alkoholisch` counts for `Alkohol` as well.
    """
    confirmed: set[str] = set()
    refuted: set[str] = set()
    splitter = _Splitter(forms, lambda word: word in words and word not in refuted, derive)
    found, waiting = [], list(candidates)
    while waiting:
        splits = {word: parts for word in waiting if (parts := splitter.split(word)) is not None}
        asked = set().union(*splits.values()) - confirmed
        confirmed |= confirm(asked) if asked else set()
        refuted |= asked - confirmed
        found += [word for word, parts in splits.items() if confirmed.issuperset(parts)]
        waiting = [word for word, parts in splits.items() if not confirmed.issuperset(parts)]
    return sorted(found)


class _Splitter:
    """Splits longer words into one of `forms` and what stands before and after it."""

    def __init__(
        self, forms: Collection[str], is_word: Callable[[str], bool], derive: bool
    ) -> None:
        self._forms = sorted(forms, key=lambda form: (-len(form), form))
        self._length = min(map(len, forms))
        self._is_word = is_word
        self._derivations = _DERIVATIONS if derive else ()
        self._traps = [
            trap for trap in lexicon.NO_COMPOUNDS if not any(trap in form for form in forms)
        ]

    def split(self, word: str) -> Split:
        for form in self._forms:
            at = word.find(form)
            while at >= 0:
                if not self._is_trapped(word, at, len(form)):
                    before = self._before(word[:at], form)
                    after = None if before is None else self._after(word[at + len(form) :], form)
                    if before is not None and after is not None:
                        return before + after
                at = word.find(form, at + 1)
        return None

    def _is_trapped(self, word: str, at: int, length: int) -> bool:
        return any(
            trap in word and word.find(trap) < at + length and at < word.find(trap) + len(trap)
            for trap in self._traps
        )

    def _before(self, text: str, form: str) -> Split:
        if (
            not text
            or text in lexicon.FIRST_PARTS
            or (text in lexicon.VERB_PREFIXES and self._length >= _TAKES_VERB_PREFIX)
            or (len(text) >= _SHORTEST_PART and self._length >= _SURE_ANYWHERE)
            or _SURE_FIRST_PART.search(text)
            or (_JOINED.search(text) and self._length >= _AFTER_JOINT[form[0] in "aeiou"])
        ):
            return ()
        return self._parts(text)

    def _after(self, text: str, form: str) -> Split:
        if not text or (len(text) >= _SHORTEST_PART and self._length >= _SURE_ANYWHERE):
            return ()
        if self._length >= _SURE_AT_START and len(text) >= _SURE_REST and _GERMAN_START.match(text):
            return ()
        for shortest, suffix in self._derivations:
            if len(form) >= shortest and (derived := suffix.match(text)):
                rest = text[derived.end() :]
                if (parts := self._parts(rest) if rest else ()) is not None:
                    return parts
        return self._parts(text)

    def _parts(self, text: str) -> Split:
        """Split the text into one or two words."""
        if (whole := self._part(text)) is not None:
            return whole
        for at in range(3, len(text) - 2):
            first = () if text[:at] in lexicon.FIRST_PARTS else self._part(text[:at])
            if first is not None and (second := self._part(text[at:])) is not None:
                return first + second
        return None

    def _part(self, text: str) -> Split:
        if text in lexicon.SUFFIXES:
            return None
        bases = [text, *(text.removesuffix(end) for end in _ENDINGS if text.endswith(end))]
        if not lexicon.PARTS.isdisjoint(bases):
            return ()
        if len(text) >= _SHORTEST_PART:
            for word in (*bases, *(text + ending for ending in _LOST_ENDINGS)):
                if len(word) >= _SHORTEST_PART and self._is_word(word):
                    return (word,)
        return None
