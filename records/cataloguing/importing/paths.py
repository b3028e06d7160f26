"""Completes the path in 490 $a for imported units that go below a stored record."""

from collections import defaultdict

from records.access import PUBLIC, Viewer
from records.cataloguing.importing.sources import IncomingRecord
from records.cataloguing.linking import link_names
from records.cataloguing.ownership import Owners
from records.format import facts
from records.format.description import format_number
from records.format.paths import PATH_SEPARATOR


class PathCompleter:
    """Puts the titles of the stored units above in front of the path that a reader made.

    The reader of a table or finding aid knows only the titles in its file. A record gets no
    hidden title of another institution, whoever imports it.
    """

    def __init__(self, viewer: Viewer) -> None:
        self._viewer = viewer
        # For each unit of the files: the stored unit above it, and who may be told that one's path.
        self._above: dict[int | None, tuple[int, Viewer]] = {}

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
        unnamed = {link.target for _, link in linked if link.target and not link.title}
        stored = self._viewer.records().filter(number__in=unnamed)
        tops: dict[int | None, tuple[int, Viewer]] = {
            number: (number, self._viewer.for_institution(owner))
            for number, owner in stored.values_list("number", "institution")
        }
        owners, completed = Owners(), []
        wanted: dict[Viewer, set[int]] = defaultdict(set)
        for incoming, link in linked:
            if above := (self._above if link.title else tops).get(link.target):
                top, reader = above
                shelfmark = facts.active_shelfmark(incoming.description)
                if shelfmark and shelfmark.archive:
                    named = owners.named(incoming.description)
                    reader = self._viewer.for_institution(named) if named else PUBLIC
                self._above[incoming.description.number] = top, reader
                wanted[reader].add(top)
                completed.append((incoming, link, top, reader))
        names = {reader: link_names(reader, numbers) for reader, numbers in wanted.items()}
        for incoming, link, top, reader in completed:
            parts = (names[reader].get(("490", top)), link.title)
            path = PATH_SEPARATOR.join(filter(None, parts)) or format_number(top)
            others = (each for each in link.field.subfields if each[0] != "a")
            field = link.field.with_subfields((("a", path), *others))
            description = incoming.description
            incoming.description = description.with_fields(
                field if each is link.field else each for each in description
            )
