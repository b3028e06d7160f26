"""The word index in the database's own full-text engine: FTS5, or PostgreSQL's tsvector.

Both get the words ready-made from `words`, and so give the same hits. There are two tables of one
shape, so that a public query cannot touch hidden text.
"""

import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from django.db import connection

from records.models.bulk import chunks
from records.search.indexes import COLUMNS, HEADINGS, PERSON, TITLE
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


class FullTextEngine:
    """The interface to a database's full-text index. `engine()` returns the one in use.

    The index has a row for each record and a column for each word index. `table` is `PUBLIC_WORDS`
    or `HIDDEN_WORDS`. The engine only looks phrases up, and leaves combining and ranking to Python:

        (numbers,) = engine().find(PUBLIC_WORDS, [Phrase(("WTI",), ("brief",), truncated=True)])
    """

    key: str  # the column that holds the system number

    def insert(self, table: str, documents: Iterable[tuple[int, Document]]) -> None:
        """Add documents, each under its system number. None may be there already."""
        raise NotImplementedError

    def differing(self, table: str, documents: dict[int, Document]) -> set[int]:
        """Return the system numbers whose stored words differ from these documents."""
        raise NotImplementedError

    def find(self, table: str, phrases: Sequence[Phrase], limit: int | None = None) -> list[str]:
        """Return for each phrase the system numbers of its records, joined by commas.

        A string is many times quicker to fetch than rows. `limit` holds for each phrase.
        """
        if not phrases:
            return []
        with connection.cursor() as cursor:
            cursor.execute(*self._finding(table, phrases, limit))
            return [numbers or "" for (numbers,) in cursor.fetchall()]

    def _finding(
        self, table: str, phrases: Sequence[Phrase], limit: int | None
    ) -> tuple[str, list[Any]]:
        raise NotImplementedError

    def delete(self, table: str, numbers: Iterable[int]) -> None:
        with connection.cursor() as cursor:
            for chunk in chunks(numbers):
                cursor.execute(f"DELETE FROM {table} WHERE {self._key_in(chunk)}", chunk)

    def _key_in(self, numbers: Sequence[int]) -> str:
        return f"{self.key} IN ({', '.join(['%s'] * len(numbers))})"


class SqliteEngine(FullTextEngine):
    """The full-text index on SQLite: an FTS5 table whose rowid is the system number.

    FTS5 has one list of records for each word, and reads all of it to find the word in one column.
    So in the columns that every search ranks by, words get a prefix, and thus short lists of their
    own.
    """

    key = "rowid"
    _columns = ", ".join(f"c{name}" for name in COLUMNS)
    _PREFIXES = {**dict.fromkeys(TITLE, "_t"), **dict.fromkeys(HEADINGS, "_h"), PERSON: "_p"}
    _prefixed = tuple((COLUMNS.index(name), prefix) for name, prefix in _PREFIXES.items())

    def insert(self, table: str, documents: Iterable[tuple[int, Document]]) -> None:
        placeholders = ", %s" * len(COLUMNS)
        with connection.cursor() as cursor:
            cursor.executemany(
                f"INSERT INTO {table} (rowid, {self._columns}) VALUES (%s{placeholders})",
                # FTS5 starts a new segment whenever a rowid is lower than the one before.
                [(number, *self._stored(document)) for number, document in sorted(documents)],
            )

    def differing(self, table: str, documents: dict[int, Document]) -> set[int]:
        numbers = list(documents)
        with connection.cursor() as cursor:
            sql = f"SELECT rowid, {self._columns} FROM {table} WHERE {self._key_in(numbers)}"
            stored = {number: words for number, *words in cursor.execute(sql, numbers).fetchall()}
        empty = [""] * len(COLUMNS)
        return {
            n for n, document in documents.items() if stored.get(n, empty) != self._stored(document)
        }

    def _stored(self, document: Document) -> list[str]:
        stored = list(document)
        for at, prefix in self._prefixed:
            if stored[at]:
                stored[at] = prefix + f" {prefix}".join(stored[at].split())
        return stored

    def _finding(
        self, table: str, phrases: Sequence[Phrase], limit: int | None
    ) -> tuple[str, list[Any]]:
        found = f"{table} WHERE {table} MATCH sought.value"
        if limit:
            found = f"(SELECT rowid FROM {found} LIMIT {limit:d})"
        sql = f"SELECT (SELECT group_concat(rowid) FROM {found}) FROM json_each(%s) AS sought"
        return sql, [json.dumps([self._phrase(phrase) for phrase in phrases])]

    def _phrase(self, phrase: Phrase) -> str:
        by_prefix: dict[str, list[str]] = {}
        for name in phrase.columns:
            by_prefix.setdefault(self._PREFIXES.get(name, ""), []).append(f"c{name}")
        return " OR ".join(
            f'{{{" ".join(columns)}}}: "{words}"{"*" * phrase.truncated}'
            for prefix, columns in by_prefix.items()
            for words in [" ".join(prefix + word for word in phrase.words)]
        )


class PostgresEngine(FullTextEngine):
    """The full-text index on PostgreSQL: one tsvector for each record.

    A tsvector has no columns, so each lexeme carries its column's name: `WTI.brief`. Vectors are
    written as literals, so that no dictionary of PostgreSQL's changes the words.

    PostgreSQL keeps 256 positions of a word, and none beyond 16,383. A column that exceeds either
    also gets each pair of neighbouring words as a lexeme, and has a phrase if it has all its pairs.
    """

    key = "number"
    _LAST_POSITION = 16_383
    _MOST_POSITIONS = 255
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

    def _finding(
        self, table: str, phrases: Sequence[Phrase], limit: int | None
    ) -> tuple[str, list[Any]]:
        # MATERIALIZED keeps the limit from the planner, which would read the table from its start.
        sql = (
            f"SELECT (WITH found AS MATERIALIZED (SELECT number FROM {table} WHERE words @@ query)"
            " SELECT string_agg(number::text, ',') FROM (SELECT number FROM found LIMIT %s) AS few)"
            " FROM unnest(%s::text[]::tsquery[]) WITH ORDINALITY AS sought (query, place)"
            " ORDER BY place"
        )
        return sql, [limit, [self._phrase(phrase) for phrase in phrases]]

    def _phrase(self, phrase: Phrase) -> str:
        end, ways = ":*" * phrase.truncated, []
        for column in phrase.columns:
            ways.append(" <-> ".join(self._lexeme(column, word) for word in phrase.words) + end)
            if pairs := [self._lexeme(column, *pair) for pair in pairwise(phrase.words)]:
                ways.append(" & ".join(pairs) + end)
        return " | ".join(f"({way})" for way in ways)

    def _lexeme(self, column: str, word: str, following: str = "") -> str:
        if following:
            return f"'{column}.{word[: self._LONGEST_WORD]} {following[: self._LONGEST_WORD]}'"
        return f"'{column}.{word[: self._LONGEST_WORD]}'"

    def _pairs(self, column: str, words: list[str]) -> list[str]:
        """Return the lexemes for pairs of words, if the column has too many words for positions."""
        if len(words) <= self._MOST_POSITIONS:
            return []
        most = max(count for word, count in Counter(words).items() if word != GAP)
        if most <= self._MOST_POSITIONS and len(words) < self._LAST_POSITION:
            return []
        return [self._lexeme(column, *p) for p in dict.fromkeys(pairwise(words)) if GAP not in p]

    def _vector(self, document: Document) -> str:
        columns = [(name, t.split()) for name, t in zip(COLUMNS, document, strict=True) if t]
        lexemes = [
            f"{self._lexeme(column, word)}:{min(position, self._LAST_POSITION)}"
            for column, words in columns
            for position, word in enumerate(words, 1)
            if word != GAP
        ]
        vector = " ".join(lexemes + [pair for each in columns for pair in self._pairs(*each)])
        if len(vector) * 4 > self._MOST_BYTES and len(raw := vector.encode()) > self._MOST_BYTES:
            # PostgreSQL's limit. Without positions a huge record is still found by its words.
            bare = " ".join(dict.fromkeys(re.findall("'[^']+'", raw.decode())))
            kept = bare.encode()[: self._MOST_BYTES].decode(errors="ignore")
            return " ".join(re.findall("'[^']+'", kept))
        return vector


def engine() -> FullTextEngine:
    """Return the full-text engine for the database in use."""
    return PostgresEngine() if connection.vendor == "postgresql" else SqliteEngine()
