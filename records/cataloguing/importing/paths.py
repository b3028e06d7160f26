"""490 $a for the units of a table or finding aid that go below a stored record."""

from records.access import Viewer
from records.cataloguing.importing.sources import IncomingRecord
from records.cataloguing.linking import PATH_SEPARATOR, link_names
from records.format import facts


class Paths:
    """A reader knows only the titles in its file. This puts those above them in front."""

    def __init__(self, viewer: Viewer) -> None:
        self._viewer = viewer
        self._above: dict[int | None, str] = {}

    def complete(self, batch: list[IncomingRecord]) -> None:
        linked = [
            (arrival, link)
            for arrival in batch
            if (arrival.change or arrival.is_made)  # a link that the file has stays as it is
            and (link := facts.parent_link(arrival.description))
            and link.field.tag == "490"
            and link.target
            and not (arrival.change and arrival.before and link.field in arrival.before.fields)
        ]
        unnamed = {link.target or 0 for _, link in linked if not link.title}
        names = link_names(self._viewer, unnamed) if unnamed else {}
        for arrival, link in linked:
            description = arrival.description
            above = self._above.get(link.target) if link.title else names.get(("490", link.target))
            if above:
                self._above[description.number] = above
                path = PATH_SEPARATOR.join(filter(None, (above, link.title)))
                others = (each for each in link.field.subfields if each[0] != "a")
                named = link.field.with_subfields((("a", path), *others))
                fields = (named if field is link.field else field for field in description)
                arrival.description = description.with_fields(fields)
