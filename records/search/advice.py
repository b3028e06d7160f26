"""What to tell a reader about a query: the forms that it took, and the words that found nothing."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from records.access import shown
from records.format.description import Field
from records.models import Record
from records.search.engines import Phrase
from records.search.indexes import CUSTODY, PLAIN, WORD_INDEXES
from records.search.postings import Postings
from records.search.searching import Search
from records.search.word_hits import Form, SoughtWord
from records.search.word_list import word_list
from records.search.words import WRITTEN_WORD, index_text, words_of

_BRACKETS = re.compile(r"[()\[\]]")
_SHOWN_FORMS = 6
_MOST_CORRECTED = 3  # words of one query
# A word of this length may have so many slips.
_SLIPS = ((4, 1), (7, 2))


class TakenForms(NamedTuple):
    """The commonest other forms that a word has found, and the number of those left out."""

    word: str
    forms: list[str]
    more: int


class Advice(NamedTuple):
    """What a search did with the words of a query. `exact` and `corrected` are other queries."""

    taken: list[TakenForms]
    exact: str
    missing: list[str]  # the words that find nothing, even alone
    corrected: str


def advise(search: Search, text: str) -> Advice:
    """Return the advice on a search whose query was typed as `text`."""
    words = list(dict.fromkeys(search.words))
    expanded = [w for w in words if w.part.is_plain and w.forms] if search.total else []
    # A reader who types the archive's name is shown the index that has it.
    of_archive = [word for word in words if not word.hits and _names_archive(search.postings, word)]
    missing = [word for word in words if not word.hits and word not in of_archive]
    similar = {
        word.part.text: form
        for word in missing[:_MOST_CORRECTED]
        if (form := _most_similar(search.postings, word))
    }
    listed = {word: word.forms[: max(2, _SHOWN_FORMS // len(expanded))] for word in expanded}
    spelt = _spellings(search, [*similar.values(), *(f for some in listed.values() for f in some)])
    corrections = {typed: spelt[form] for typed, form in similar.items()}
    corrections |= {word.part.text: f"WRD={word.part.text}" for word in of_archive}
    return Advice(
        [
            TakenForms(word.part.text, [spelt[form] for form in some], len(word.forms) - len(some))
            for word, some in listed.items()
        ],
        _replaced(text, {word.part.text: f'"{word.part.text}"' for word in expanded}),
        [f"{word.index_name}={word.part}".removeprefix("=") for word in missing],
        _replaced(text, corrections),
    )


def _names_archive(postings: Postings, word: SoughtWord) -> bool:
    phrase = Phrase(CUSTODY, tuple(words_of(word.part.text)))
    return not word.index_name and word.part.is_plain and bool(postings.mask(phrase).any())


def _most_similar(postings: Postings, word: SoughtWord) -> Form | None:
    """Return the commonest of the words that differ least from one that found nothing."""
    typed, *others = words_of(word.part.text)
    slips = max((slips for length, slips in _SLIPS if len(typed) >= length), default=0)
    if others or not slips or not typed.isalpha() or word.part.truncated or word.part.open_start:
        return None
    columns: tuple[str, ...] = (word.index_name,) if word.index_name in WORD_INDEXES else PLAIN
    columns += CUSTODY if word.index_name == "WRD" else ()
    near = process.extract(
        typed, list(word_list().words), scorer=OSA.distance, score_cutoff=slips, limit=None
    )
    for distance in range(1, slips + 1):
        spellings = sorted((each,) for each, differs, _ in near if differs == distance)
        found = postings.rows([Phrase(columns, spelling) for spelling in spellings])
        forms = [
            Form(spelling, len(rows), int(postings.units.numbers[rows.min()]))
            for spelling, rows in zip(spellings, found, strict=True)
            if len(rows)
        ]
        if forms:
            return max(forms, key=lambda form: form.hits)
    return None


def _spellings(search: Search, forms: list[Form]) -> dict[Form, str]:
    """Return each form with its capitals and accents, as a record that the viewer sees has it."""
    if not forms:
        return {}
    examples = Record.objects.filter(number__in={form.example for form in forms})
    seen = {each.number: each.description for each in shown(search.viewer, examples)}
    return {form: _spelling(form, seen.get(form.example, ())) for form in forms}


def _spelling(form: Form, fields: Iterable[Field]) -> str:
    for text in (text for field in fields for _, text in field.subfields):
        if form.words[0] in index_text(text):
            written = list(WRITTEN_WORD.finditer(text))
            for first, last in zip(written, written[len(form.words) - 1 :], strict=False):
                if tuple(words_of(spelling := text[first.start() : last.end()])) == form.words:
                    return _BRACKETS.sub("", spelling)
    return " ".join(form.words)


def _replaced(text: str, replacements: Mapping[str, str]) -> str:
    """Return the query with other words in the place of some, or "" if none is to be replaced."""
    if not replacements:
        return ""
    typed = "|".join(map(re.escape, sorted(replacements, key=len, reverse=True)))
    changed = re.sub(rf"(?<![\w*-])(?:{typed})(?![\w*=-])", lambda m: replacements[m[0]], text)
    return "" if changed == text else changed
