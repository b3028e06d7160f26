"""The indexes for manuscript scholars: words inside one kind of note, and a name in one role.

The word index gives the records that have the words anywhere. Their `Note` or `SpecialEntry` rows
then tell where.
"""

from collections.abc import Sequence

from records.models import Note, SpecialEntry
from records.search.indexes import NOTE_INDEXES, ROLE_INDEXES
from records.search.postings import Postings
from records.search.query import SearchTerm
from records.search.sql_lists import number_list
from records.search.tables import Mask
from records.search.word_hits import SoughtWord, index_hits, plain_hits
from records.search.words import FIELD_END, index_text, with_pieces, words_of


def scholarly_hits(postings: Postings, term: SearchTerm) -> tuple[Mask, list[SoughtWord]]:
    """Return the records whose notes of one kind have all words, or one name in the role does.

    Notes are prose, so their words count in any form. A name counts as typed.
    """
    is_note = term.index in NOTE_INDEXES
    found = [
        plain_hits(postings, part) if is_note else index_hits(postings, "WPE", part)
        for part in term.parts
    ]
    candidates = postings.visible.copy()
    for each in found:
        candidates &= each.anywhere
    listed = number_list(postings.units.numbers[candidates].tolist())
    texts: list[tuple[int, str]]
    if is_note:
        notes: dict[int, list[str]] = {}
        rows = Note.objects.filter(record__in=listed, kind__in=NOTE_INDEXES[term.index][1])
        for number, text in rows.order_by().values_list("record", "text"):
            notes.setdefault(number, []).append(text)
        texts = [(number, FIELD_END.join(own)) for number, own in notes.items()]
    else:
        entries = SpecialEntry.objects.filter(record__in=listed, relator=ROLE_INDEXES[term.index])
        texts = list(entries.order_by().values_list("record", "name"))
    words = [each.sought._replace(index_name=term.index) for each in found]
    wanted = [_spellings(word) for word in words]
    return postings.units.among(n for n, text in texts if _has_all(text, wanted)), words


def _spellings(word: SoughtWord) -> list[str]:
    """Return the strings that stand for a word in a text whose words have spaces round them."""
    typed = " " + " ".join(words_of(word.part.text)) + ("" if word.part.truncated else " ")
    return [typed, *(f" {' '.join(form.words)} " for form in word.forms)]


def _has_all(text: str, wanted: Sequence[Sequence[str]]) -> bool:
    spaced = f" {' '.join(index_text(with_pieces(text)).split())} "
    return all(any(spelling in spaced for spelling in spellings) for spellings in wanted)
