"""Counts the letters that a person wrote to and got from each correspondent."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from records.access import Viewer
from records.catalogue.dating import readable_years
from records.catalogue.links import heading_address, search_address
from records.format import levels
from records.format.sorting import without_marks
from records.hierarchy import hierarchy
from records.search.browsing import BrowseLine, headings, headings_in

# These characters mean something in a query, and nothing in a heading.
_QUERY_SIGNS = re.compile('["“”„«»?*]')
_COLUMNS = ("letter_count", "level", "earliest", "latest")


class LetterCount(NamedTuple):
    """The letters in one direction, and the search that lists their records."""

    letters: int
    files: int  # that do not say how many letters they hold
    url: str


@dataclass
class Correspondent:
    """Someone with whom the person exchanged letters. `text` is their heading."""

    text: str
    earliest: int | None = None
    latest: int | None = None
    sent: LetterCount | None = None  # to the correspondent
    received: LetterCount | None = None

    @property
    def name(self) -> str:
        return without_marks(self.text)

    @property
    def url(self) -> str:
        return heading_address("PER", self.text)

    @property
    def years(self) -> str:
        return readable_years(self.earliest, self.latest)

    @property
    def total(self) -> int:
        return sum(each.letters + each.files for each in (self.sent, self.received) if each)


def correspondents(viewer: Viewer, person: BrowseLine) -> list[Correspondent]:
    """Return the correspondents, the one with most letters first.

    Letters are in the records that have an author and an addressee.
    """
    found: dict[str, Correspondent] = {}
    for own, other in ("AUT", "ADR"), ("ADR", "AUT"):
        letters = headings(viewer, own).filter(key=person.key).values("record")
        partners = headings_in(viewer, other, letters).exclude(key=person.key).order_by("text")
        rows = partners.values_list("key", "text", "record", *(f"record__{c}" for c in _COLUMNS))
        stated: dict[str, dict[int, int]] = defaultdict(dict)
        files = set()
        for key, text, number, count, level, earliest, latest in rows:
            partner = found.setdefault(key, Correspondent(text))
            partner.earliest = min(filter(None, (partner.earliest, earliest)), default=None)
            partner.latest = max(filter(None, (partner.latest, latest)), default=None)
            stated[key][number] = count
            if level != levels.ITEM.name:
                files.add(number)
        is_nested = bool(hierarchy().parents_among(viewer.records(), files))
        paths = hierarchy().paths(n for some in stated.values() for n in some) if is_nested else {}
        for key, counts in stated.items():
            partner = found[key]
            query = f'{other}="{_QUERY_SIGNS.sub(" ", partner.text)}"'
            url = search_address(q=query, heading=f"{own}:{person.text}", sort="date")
            counted = LetterCount(*_count_once(counts, paths), url)
            if own == "AUT":
                partner.sent = counted
            else:
                partner.received = counted
    return [found[key] for key in sorted(found, key=lambda key: (-found[key].total, key))]


def _count_once(stated: Mapping[int, int], paths: Mapping[int, list[int]]) -> tuple[int, int]:
    """Return the letters, and the files without a number. A file includes what stands below it."""
    below: Counter[int | None] = Counter()
    unknown = 0
    for number in sorted(stated, key=lambda n: -len(paths.get(n, ()))):
        parent = next((n for n in reversed(paths.get(number, [])) if n in stated), None)
        count = max(stated[number], below[number])
        below[parent] += count
        unknown += not count and parent is None
    return below[None], unknown
