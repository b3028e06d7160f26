"""Keeps indexes and datestamps current when a link's public text, its path or title, changes.

`LinkDigest` notes what each link said when its record was last indexed. Before a transaction
commits, the links to and below the units that it has renamed, moved, hidden or released are
compared with that, and the mirrors are told of the records in which one differs. So a record is
indexed again only if it must be, and once, however many steps the transaction had.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache, lru_cache
from hashlib import blake2b
from typing import NamedTuple

from django.db import connection

from records.cataloguing.locking import before_commit
from records.cataloguing.mirrors import MIRRORS, Change, TableMirror, Values
from records.format import facts
from records.format.description import Description, cached, parse_number
from records.format.paths import PATH_TAG, LinkText
from records.format.public import linked_numbers
from records.link_targets import LinkTargets
from records.models import LinkDigest, Record
from records.models.bulk import chunks, read_rows, sql_int_list, update_rows

_LIVE, _PENDING = Record.State.LIVE.value, Record.State.PENDING.value
_NO_RECORD, _WITHHELD = 0, 1  # in the place of a digest


class IndexedLinks(NamedTuple):
    """For `public_links`: which of a record's link targets are hidden, and the others' texts."""

    hidden: set[int]
    texts: dict[int, LinkText]


class _Target(NamedTuple):
    """The record that a $w names. `has_path` says that the link is a 490."""

    number: int
    is_parent: bool
    has_path: bool


class LinkTextMirror(TableMirror):
    """Keeps `LinkDigest`, and notes the units whose change may alter the text of links."""

    def __init__(self) -> None:
        super().__init__(LinkDigest, ("target", "is_parent", "has_path", "digest"), _targets)

    def refresh(self, changes: Sequence[Change]) -> None:
        super().refresh(changes)
        review_links(change.number for change in changes if _may_alter_paths(change))

    def placed(self, numbers: Sequence[int]) -> None:
        review_links(numbers)

    def differing(self, descriptions: Sequence[Description]) -> set[int]:
        differing = super().differing(descriptions)
        return differing - waiting_for_paths(differing)

    def _rows(self, descriptions: Iterable[Description]) -> list[Values]:
        found = list(descriptions)
        said = indexed_links(found)
        return [
            (each.number, position, *target, _digest(target, said[each.assigned_number]))
            for each in found
            for position, target in enumerate(_targets(each))
        ]


def indexed_links(descriptions: Sequence[Description]) -> dict[int, IndexedLinks]:
    """Return what the links of these stored records should say in the indexes."""
    wanted = {each.assigned_number: _targets(each) for each in descriptions}
    known = LinkTargets(target.number for targets in wanted.values() for target in targets)
    said = {number: IndexedLinks(set(), {}) for number in wanted}
    linking = [number for number, targets in wanted.items() if targets]
    columns = ("number", "named_institution", "state")
    for number, named, state in read_rows(Record, columns, "number", linking):
        said[number] = _said(wanted[number], known, named, state == _PENDING)
    return said


def review_links(numbers: Iterable[int]) -> None:
    """Have the links of these records, to them and below them compared before the commit."""
    before_commit(_renew, numbers)


def waiting_for_paths(numbers: Collection[int]) -> set[int]:
    """Return the records of unfinished imports whose links will be renewed when they end."""
    return {number for _pk, number, _new in _outdated(numbers, _PENDING)}


def _renew(numbers: set[int]) -> None:
    for chunk in chunks(sorted(numbers | _linking_below(numbers))):
        if outdated := list(_outdated(chunk, _LIVE)):
            update_rows(LinkDigest, ("digest",), [(new, pk) for pk, _number, new in outdated])
            records = sorted({number for _pk, number, _new in outdated})
            for mirror in MIRRORS:
                mirror.links_changed(records)


def _linking_below(tops: set[int]) -> set[int]:
    """Return the live records that link to one of these units, or to a unit below them."""
    linking: set[int] = set()
    asked, fresh = set(tops), tops
    while fresh:
        rows = list(_read("record_id, is_parent", "target", fresh, _LIVE))
        linking.update(number for number, _is_parent in rows)
        fresh = {number for number, is_parent in rows if is_parent} - asked
        asked |= fresh
    return linking


def _outdated(numbers: Collection[int], state: str) -> Iterator[tuple[int, int, int]]:
    """Yield key, record and new digest of each link that no longer says what it said."""
    columns = "target, is_parent, has_path, named_institution_id, id, record_id, digest"
    rows = list(_read(columns, "record_id", numbers, state))
    known = LinkTargets(target for target, *_ in rows)

    @cache  # siblings share theirs
    def digest_of(target: _Target, institution: int | None) -> int:
        return _digest(target, _said([target], known, institution, state == _PENDING))

    for target, is_parent, has_path, institution, pk, number, held in rows:
        if (due := digest_of(_Target(target, is_parent, has_path), institution)) != held:
            yield pk, number, due


def _read(columns: str, key: str, numbers: Iterable[int], state: str) -> Iterator[Values]:
    """Yield raw rows of `LinkDigest` with their records. CROSS JOIN fixes SQLite's plan."""
    with connection.cursor() as cursor:
        for chunk in chunks(numbers):
            cursor.execute(
                f"SELECT {columns} FROM {LinkDigest._meta.db_table}"
                f" CROSS JOIN {Record._meta.db_table}"
                f" WHERE {key} IN ({sql_int_list(chunk).sql})"
                " AND number = record_id AND state = %s",
                [state],
            )
            yield from cursor.fetchall()


@cached
def _targets(description: Description) -> list[_Target]:
    parent = facts.parent_number(description)
    with_path = {parse_number(w) for field in description.all(PATH_TAG) for w in field.all("w")}
    return [_Target(n, n == parent, n in with_path) for n in linked_numbers(description)]


def _said(
    targets: Iterable[_Target], known: LinkTargets, named_institution: int | None, is_pending: bool
) -> IndexedLinks:
    said = IndexedLinks(set(), {})
    for number, is_parent, _has_path in targets:
        if number not in known:
            continue
        if is_parent:
            text = known.parent_text(number, named_institution, is_pending)
        else:
            text = known.texts.get(number)
        if text:
            said.texts[number] = text
        else:
            said.hidden.add(number)
    return said


def _digest(target: _Target, said: IndexedLinks) -> int:
    if text := said.texts.get(target.number):
        return _hashed(f"{text.path}\x1f{text.title}" if target.has_path else text.title)
    return _WITHHELD if target.number in said.hidden else _NO_RECORD


@lru_cache(maxsize=4096)
def _hashed(text: str) -> int:
    digest = blake2b(text.encode(errors="replace"), digest_size=8).digest()
    return int.from_bytes(digest, signed=True)


def _may_alter_paths(change: Change) -> bool:
    if change.before is None or change.after is None or change.touches(("245", "351")):
        return True
    return facts.parent_number(change.before) != facts.parent_number(change.after)
