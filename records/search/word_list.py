"""The catalogue's own word list, in which a search looks for compounds and for similar words.

The list only proposes: it has the words of hidden text too, and keeps those that have gone.
`Postings` says which of them exist for a viewer. So hiding and releasing records change nothing
here, and a word that the viewer cannot see has no effect on any result.
"""

import re
from collections.abc import Collection, Iterable

from django.db import connection

from records.search.changes import InMemory
from records.search.models import Word
from records.search.sql_lists import text_list
from records.search.tables import joined

_SHORTEST, _LONGEST = 3, 60
_TABLE = Word._meta.db_table


class WordList:
    """The folded words of the catalogue, in memory. `word_list()` returns the current one."""

    def __init__(self, words: Iterable[str] = (), last_key: int = 0) -> None:
        self.words = frozenset(words)
        self.last_key = last_key
        self._lines = "\n".join(["", *self.words, ""])

    def containing(self, parts: Collection[str]) -> list[str]:
        """Return the words that contain one of these parts, in alphabetical order."""
        lines, found = self._lines, set()
        for part in parts:
            if not any(other in part for other in parts if other != part):
                for match in re.finditer(re.escape(part), lines):
                    start = lines.rfind("\n", 0, match.start()) + 1
                    found.add(lines[start : lines.find("\n", match.end())])
        return sorted(found)


def add_words(words: Iterable[str]) -> None:
    """Add those words to the stored list that it lacks."""
    given = text_list(sorted(_listable(words)))
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {_TABLE} (text) {given.sql}"
            f" WHERE NOT EXISTS (SELECT 1 FROM {_TABLE} WHERE text = value)",
            given.params,
        )


def unlisted_words(words: Iterable[str]) -> set[str]:
    """Return those of the words that the stored list should have, and lacks."""
    wanted = _listable(words)
    return wanted - set(
        Word.objects.filter(text__in=text_list(wanted)).values_list("text", flat=True)
    )


def _listable(words: Iterable[str]) -> set[str]:
    return {word for word in words if word.isalpha() and _SHORTEST <= len(word) <= _LONGEST}


def _with_new_words(known: WordList) -> WordList:
    with connection.cursor() as cursor:
        sql = f"SELECT {joined('text', ' ')}, max(id) FROM {_TABLE} WHERE id > %s"
        cursor.execute(sql, [known.last_key])
        words, last_key = cursor.fetchone()
    return WordList([*known.words, *words.split()], last_key) if words else known


_in_memory = InMemory(lambda: _with_new_words(WordList()), lambda known, _: _with_new_words(known))


def word_list() -> WordList:
    return _in_memory.current().data
