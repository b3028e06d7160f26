"""Completes the path in 490 $a for imported units that go below a stored record."""

from collections import defaultdict
from typing import NamedTuple

from records.access import PUBLIC, Viewer
from records.cataloguing.importing.sources import IncomingRecord
from records.cataloguing.linking import link_names
from records.cataloguing.ownership import Owners
from records.format import facts
from records.format.description import format_number
from records.format.paths import PATH_SEPARATOR


class _Top(NamedTuple):
    """The stored unit above a unit of the files, and who may be told its path.

    `replaced` is the start of the reader's path that the stored path takes the place of.
    """

    number: int
    reader: Viewer
    replaced: str = ""


class PathCompleter:
    """Puts the titles of the stored units above in front of the path that a reader made.

    The reader of a table or finding aid knows only the titles in its file. A record gets no
    hidden title of another institution, whoever imports it.
    """

    def __init__(self, viewer: Viewer) -> None:
        self._viewer = viewer
        self._above: dict[int | None, _Top] = {}

    def complete(self, batch: list[IncomingRecord]) -> None:
        linked = [
            (incoming, link)
            for incoming in batch
            if (incoming.change or incoming.is_made)  # a link that the file has stays as it is
            and (link := facts.parent_link(incoming.description))
            and link.field.tag == "490"
            and link.target
            and not (incoming.change and incoming.before and link.field in incoming.before.fields)
        ]
        if not linked:
            return
        stored = self._viewer.records().filter(number__in={link.target for _, link in linked})
        owner_of = dict(stored.values_list("number", "institution"))
        owners, completed = Owners(), []
        wanted: dict[Viewer, set[int]] = defaultdict(set)
        for incoming, link in linked:
            shelfmark = facts.active_shelfmark(incoming.description)
            is_named = bool(shelfmark and shelfmark.archive)
            named = owners.named(incoming.description) if is_named else None
            top = self._above.get(link.target) if link.title else None
            # The file's own titles are no better, if they are those of another institution.
            if link.target and link.target in owner_of:
                owner = owner_of[link.target]
                if not link.title or (is_named and named != owner):
                    top = _Top(link.target, self._viewer.for_institution(owner), link.title)
            if top:
                if is_named:
                    top = top._replace(
                        reader=self._viewer.for_institution(named) if named else PUBLIC
                    )
                self._above[incoming.description.number] = top
                wanted[top.reader].add(top.number)
                completed.append((incoming, link, top))
        names = {reader: link_names(reader, numbers) for reader, numbers in wanted.items()}
        for incoming, link, top in completed:
            own = link.title.removeprefix(top.replaced).removeprefix(PATH_SEPARATOR)
            parts = (names[top.reader].get(("490", top.number)), own)
            path = PATH_SEPARATOR.join(filter(None, parts)) or format_number(top.number)
            others = (each for each in link.field.subfields if each[0] != "a")
            field = link.field.with_subfields((("a", path), *others))
            description = incoming.description
            incoming.description = description.with_fields(
                field if each is link.field else each for each in description
            )
