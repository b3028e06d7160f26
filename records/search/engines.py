"""The word index in the database's own full-text engine: FTS5, or PostgreSQL's tsvector.

Both get the words ready-made from `words`, and so give the same hits. There are two tables of one
shape, so that a public query cannot touch hidden text.
"""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from django.db import connection

from records.models.bulk import chunks
from records.search.indexes import COLUMNS
from records.search.words import GAP

PUBLIC_WORDS, HIDDEN_WORDS = "search_public_words", "search_hidden_words"

Document = Sequence[str]  # one record's words, as one string for each of `COLUMNS`


class Phrase(NamedTuple):
    """Words that must stand next to each other, in any one of `columns`.

    With `truncated`, the last word is a prefix.
    """

    columns: tuple[str, ...]
    words: tuple[str, ...]
    truncated: bool = False


# A list of alternatives. A record matches if it has all the phrases of any one of them.
Match = Sequence[Sequence[Phrase]]


class FullTextEngine:
    """The interface to a database's full-text index. `engine()` returns the one in use.

    The index has a row for each record and a column for each word index. `table` is `PUBLIC_WORDS`
    or `HIDDEN_WORDS`. A search gets SQL from the engine, and uses it as a subquery:

        match = [[Phrase(("WTI",), ("brief",), truncated=True)]]
        Record.objects.filter(number__in=RawSQL(*engine().select(PUBLIC_WORDS, match)))
    """

    key: str  # the column that holds the system number

    def insert(self, table: str, documents: Iterable[tuple[int, Document]]) -> None:
        """Add documents, each under its system number. None may be there already."""
        raise NotImplementedError

    def differing(self, table: str, documents: dict[int, Document]) -> set[int]:
        """Return the system numbers whose stored words differ from these documents."""
        raise NotImplementedError

    def select(self, table: str, match: Match) -> tuple[str, list[Any]]:
        """Return SQL and parameters that select the matching records, as `number`."""
        raise NotImplementedError

    def delete(self, table: str, numbers: Iterable[int]) -> None:
        with connection.cursor() as cursor:
            for chunk in chunks(numbers):
                cursor.execute(f"DELETE FROM {table} WHERE {self._key_in(chunk)}", chunk)

    def _key_in(self, numbers: Sequence[int]) -> str:
        return f"{self.key} IN ({', '.join(['%s'] * len(numbers))})"


class SqliteEngine(FullTextEngine):
    """The full-text index on SQLite: an FTS5 table whose rowid is the system number."""

    key = "rowid"
    _columns = ", ".join(f"c{name}" for name in COLUMNS)

    def insert(self, table: str, documents: Iterable[tuple[int, Document]]) -> None:
        placeholders = ", %s" * len(COLUMNS)
        with connection.cursor() as cursor:
            cursor.executemany(
                f"INSERT INTO {table} (rowid, {self._columns}) VALUES (%s{placeholders})",
                # FTS5 starts a new segment whenever a rowid is lower than the one before.
                [(number, *document) for number, document in sorted(documents)],
            )

    def differing(self, table: str, documents: dict[int, Document]) -> set[int]:
        numbers = list(documents)
        with connection.cursor() as cursor:
            sql = f"SELECT rowid, {self._columns} FROM {table} WHERE {self._key_in(numbers)}"
            stored = {number: words for number, *words in cursor.execute(sql, numbers).fetchall()}
        empty = [""] * len(COLUMNS)
        return {n for n, document in documents.items() if stored.get(n, empty) != list(document)}

    def select(self, table: str, match: Match) -> tuple[str, list[Any]]:
        query = " OR ".join(f"({' AND '.join(map(self._phrase, all_of))})" for all_of in match)
        return f"SELECT rowid AS number FROM {table} WHERE {table} MATCH %s", [query]

    def _phrase(self, phrase: Phrase) -> str:
        columns = " ".join(f"c{name}" for name in phrase.columns)
        return f'{{{columns}}}: "{" ".join(phrase.words)}"{"*" * phrase.truncated}'


class PostgresEngine(FullTextEngine):
    """The full-text index on PostgreSQL: one tsvector for each record.

    A tsvector has no columns, so each lexeme carries its column's name: `WTI.brief`. Vectors are
    written as literals, so that no dictionary of PostgreSQL's changes the words.
    """

    key = "number"
    _LAST_POSITION = 16_383
    _LONGEST_WORD = 200
    _MOST_BYTES = 1_000_000

    def insert(self, table: str, documents: Iterable[tuple[int, Document]]) -> None:
        with connection.cursor() as cursor, cursor.copy(f"COPY {table} FROM STDIN") as copy:
            for number, document in documents:
                copy.write_row((number, self._vector(document)))

    def differing(self, table: str, documents: dict[int, Document]) -> set[int]:
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT wanted.number FROM unnest(%s::int[], %s::text[]) AS wanted (number, words)"
                f" LEFT JOIN {table} AS held USING (number)"
                " WHERE coalesce(held.words, '') <> wanted.words::tsvector",
                [list(documents), [self._vector(document) for document in documents.values()]],
            )
            return {number for (number,) in cursor.fetchall()}

    def select(self, table: str, match: Match) -> tuple[str, list[Any]]:
        query = " | ".join(f"({' & '.join(map(self._phrase, all_of))})" for all_of in match)
        return f"SELECT number FROM {table} WHERE words @@ %s::tsquery", [query]

    def _phrase(self, phrase: Phrase) -> str:
        def in_column(column: str) -> str:
            row = " <-> ".join(self._lexeme(column, word) for word in phrase.words)
            return f"({row}{':*' * phrase.truncated})"

        return f"({' | '.join(map(in_column, phrase.columns))})"

    def _lexeme(self, column: str, word: str) -> str:
        return f"'{column}.{word[: self._LONGEST_WORD]}'"

    def _vector(self, document: Document) -> str:
        vector = " ".join(
            [
                f"{self._lexeme(column, word)}:{min(position, self._LAST_POSITION)}"
                for column, text in zip(COLUMNS, document, strict=True)
                if text
                for position, word in enumerate(text.split(), 1)
                if word != GAP
            ]
        )
        if len(vector) * 4 > self._MOST_BYTES and len(raw := vector.encode()) > self._MOST_BYTES:
            # PostgreSQL's limit. Without positions a huge record is still found by its words.
            lexemes = " ".join(dict.fromkeys(re.findall("'[^']+'", raw.decode())))
            return lexemes.encode()[: self._MOST_BYTES].decode(errors="ignore").rpartition(" ")[0]
        return vector


def engine() -> FullTextEngine:
    """Return the full-text engine for the database in use."""
    return PostgresEngine() if connection.vendor == "postgresql" else SqliteEngine()
