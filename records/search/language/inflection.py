"""The inflected forms of a word.

Snowball's stemmers join too much on their own: to them Müller is Müll, and Kommission is
kommissarisch. So forms are made by exchanging the endings of one declension, and kept if Snowball
gives them the word's stem. Many of them exist in no language, and simply find nothing.
"""

import re
from functools import lru_cache

from Stemmer import Stemmer

from records.search.language import lexicon
from records.search.words import index_text

_SHORTEST_BASE = 3
_GERMAN_ADJECTIVE = re.compile(
    r".{3}(isch|lich|ig|bar|sam|los|frei|haft|voll|al|ell|iv|ar|os|end|iert)$"
)
# The endings that one word can have. `-` is none.
_DECLENSIONS = {
    "french": (
        "- s e es", "- x", "e ee es ees", "al ale ales aux", "if ive ifs ives", "eux euse euses",
        "el elle els elles", "ien ienne iens iennes",
    ),
    "italian": (
        "io i", "ca che", "ga ghe", "go ghi", "co ca ci chi che",
        "ano ana ani ane", "ivo iva ivi ive", "ato ata ati ate", "ario aria ari arie",
    ),
    "english": ("- s es", "y ies", "- s ed ing", "e es ed ing"),
}  # fmt: skip
# Plurals that Snowball does not know. It takes the Italian `lettere` for a verb.
_GERMAN_PLURALS = ("in innen", "nis nisse nissen nisses", "um ums en", "ma men", "al alien")
_OTHER_PLURALS = ("a e", "o i", "e i", "ail aux")
_IRREGULAR = (
    {"woman", "women"}, {"child", "children"}, {"uomo", "uomini"},
    {"ehe", "ehen"},
)  # fmt: skip


@lru_cache(maxsize=4096)
def german_forms(word: str) -> frozenset[str]:
    """Return the word with its cases and plurals, if it were German."""
    forms = {word}
    for ending in ("", "e", "en", "em", "er", "ern", "es", "n", "s"):
        base = word.removesuffix(ending)
        if len(base) >= _SHORTEST_BASE and ending in _german_endings(base):
            forms |= _same_stem("german", word, _exchanged(word, ending, _german_endings(base)))
    forms.update(*(irregular for irregular in _IRREGULAR if word in irregular))
    return frozenset(forms.union(*(_declined(word, endings) for endings in _GERMAN_PLURALS)))


@lru_cache(maxsize=4096)
def inflected_forms(word: str) -> frozenset[str]:
    """Return the word with its forms in all four languages."""
    forms = set(german_forms(word)).union(*(_declined(word, each) for each in _OTHER_PLURALS))
    for language, declensions in _DECLENSIONS.items():
        for endings in declensions:
            forms |= _same_stem(language, word, _declined(word, endings))
    return frozenset({word} | ({index_text(form) for form in forms} - lexicon.SMALL_WORDS))


def _german_endings(base: str) -> tuple[str, ...]:
    endings: tuple[str, ...] = ("", "e", "en", "es", "s")
    if base.endswith(("e", "er", "el")):
        endings += ("n",)
    if base in lexicon.SHORT_ADJECTIVES or _GERMAN_ADJECTIVE.search(base):
        endings += ("em", "er")
    if base.endswith(lexicon.PLURAL_IN_ER):
        endings += ("er", "ern")
    return endings


def _declined(word: str, declension: str) -> set[str]:
    endings = tuple(ending.strip("-") for ending in declension.split())
    return {
        form
        for ending in endings
        if word.endswith(ending) and len(word) - len(ending) >= _SHORTEST_BASE
        for form in _exchanged(word, ending, endings)
    }


def _exchanged(word: str, ending: str, endings: tuple[str, ...]) -> set[str]:
    if not word.endswith(ending) or (ending and word in lexicon.UNINFLECTED):
        return set()
    base = word.removesuffix(ending)
    return {base + each for each in endings if not each or base + each not in lexicon.UNINFLECTED}


def _same_stem(language: str, word: str, forms: set[str]) -> set[str]:
    if not forms:
        return forms
    # A stemmer must not be shared between threads.
    stem = Stemmer(language, 0).stemWord
    # Snowball takes one ending off, so the stem of Kurse is Kurs, whose own stem is shorter.
    own = {word, stem(word)}
    return {form for form in forms if form in own or stem(form) in own}
