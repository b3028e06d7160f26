"""Completes the path in 490 $a for imported units that go below a stored record."""

from records.access import Viewer
from records.cataloguing.importing.sources import IncomingRecord
from records.cataloguing.linking import PATH_SEPARATOR, link_names
from records.format import facts


class PathCompleter:
    """Puts the titles of the stored units above in front of the path that a reader made.

    The reader of a table or finding aid knows only the titles in its file.
    """

    def __init__(self, viewer: Viewer) -> None:
        self._viewer = viewer
        self._above: dict[int | None, str] = {}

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
        unnamed = {link.target for _, link in linked if link.target and not link.title}
        names = link_names(self._viewer, unnamed) if unnamed else {}
        for incoming, link in linked:
            description = incoming.description
            above = self._above.get(link.target) if link.title else names.get(("490", link.target))
            if above:
                self._above[description.number] = above
                path = PATH_SEPARATOR.join(filter(None, (above, link.title)))
                others = (each for each in link.field.subfields if each[0] != "a")
                named = link.field.with_subfields((("a", path), *others))
                fields = (named if field is link.field else field for field in description)
                incoming.description = description.with_fields(fields)
