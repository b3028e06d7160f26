"""What is derived from the fields on each write, in the same transaction."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import connection
from django.db.models import Model

from records import models
from records.format import facts
from records.format.conventions import conventions
from records.format.description import Description
from records.format.findings import Finding
from records.format.public import is_hidden
from records.format.relations import sibling_key
from records.format.sorting import natural_key
from records.models.bulk import delete_rows, insert_rows

Values = tuple[Any, ...]


@dataclass(slots=True)
class Change:
    """One record's step. `before` is None where the mirrors hold nothing of it; so is `after`."""

    number: int
    before: Description | None
    after: Description | None
    findings: Sequence[Finding] = ()  # of `after` by itself, without its relatives


class Mirror:
    name: str

    def refresh(self, changes: Sequence[Change]) -> None:
        """Follow changed fields. The records' rows are stored; their places are not settled."""

    def placed(self, numbers: Sequence[int]) -> None:
        """Follow a change of `is_public`, `institution` or `fonds`, which the tree derives."""

    def differing(self, descriptions: Sequence[Description]) -> set[int]:
        """The numbers of those records for which this mirror does not hold what it should."""
        return set()

    def leftovers(self) -> set[int]:
        """The numbers of deleted or unknown records of which this mirror still holds rows."""
        return set()

    def repair(self, descriptions: Sequence[Description]) -> None:
        self.refresh([Change(each.number or 0, each, each) for each in descriptions])


class TableMirror(Mirror):
    """A model with `record`, `position` and `fields`, whose values `derive` gives.

    `tags` names all that `derive` reads, if that is known. Other changes are then skipped.
    """

    def __init__(
        self,
        model: type[Model],
        fields: Sequence[str],
        derive: Callable[[Description], Iterable[Values]],
        tags: Collection[str] = (),
    ) -> None:
        self.name = str(model._meta.verbose_name_plural)
        self.model = model
        self.fields = ("record", "position", *fields)
        self.derive = derive
        self.tags = tags

    def refresh(self, changes: Sequence[Change]) -> None:
        self._rewrite([change for change in changes if self._is_concerned(change)])

    def repair(self, descriptions: Sequence[Description]) -> None:
        self._rewrite([Change(each.number or 0, each, each) for each in descriptions])

    def _is_concerned(self, change: Change) -> bool:
        before, after = change.before, change.after
        if before is None or after is None or before.edition != after.edition or not self.tags:
            return True
        return any(before.all(tag) != after.all(tag) for tag in self.tags)

    def _rewrite(self, changes: Sequence[Change]) -> None:
        delete_rows(self.model, "record", [c.number for c in changes if c.before is not None])
        rows = self._rows(c.after for c in changes if c.after is not None)
        if rows:
            insert_rows(self.model, self.fields, rows)

    def differing(self, descriptions: Sequence[Description]) -> set[int]:
        held = self.model._default_manager.filter(record__in=[d.number for d in descriptions])
        rows = list(held.order_by().values_list(*self.fields))
        seen: set[Values] = set()
        doubled = set()
        for row in rows:
            if row in seen:
                doubled.add(row)
            seen.add(row)
        return {row[0] for row in doubled | seen.symmetric_difference(self._rows(descriptions))}

    def leftovers(self) -> set[int]:
        return stale_numbers(self.model._meta.db_table)

    def _rows(self, descriptions: Iterable[Description]) -> list[Values]:
        return [
            (description.number, position, *values)
            for description in descriptions
            for position, values in enumerate(self.derive(description))
        ]


def stale_numbers(table: str, column: str = "record_id") -> set[int]:
    """The system numbers in a table's column whose records are deleted or never existed."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT DISTINCT held.{column} FROM {table} AS held WHERE NOT EXISTS"
            f" (SELECT 1 FROM {models.Record._meta.db_table} AS record"
            f" WHERE record.number = held.{column} AND record.state <> %s)",
            [models.Record.State.DELETED.value],
        )
        return {number for (number,) in cursor.fetchall()}


def _notes(description: Description) -> Iterator[Values]:
    for field in description.all("500"):
        if not is_hidden(description.edition, field):
            yield field.indicators.strip(), "; ".join(field.all("ab")), field.get("3")


def _shelfmarks(description: Description) -> Iterator[Values]:
    for s in facts.shelfmarks(description):
        yield s.kind, s.country, s.archive, s.location, s.text, natural_key(s.text), s.access


def _special_entries(description: Description) -> Iterator[Values]:
    if conventions(description.edition).has_role_fields and description.by_tag.keys().isdisjoint(
        facts.ROLE_RELATORS
    ):
        return
    for agent in facts.agents(description):
        for relator in agent.relators:
            yield agent.kind, relator, agent.name, agent.gnd


def _links(description: Description) -> Iterator[Values]:
    for link in facts.links(description):
        yield link.field.tag, link.target, link.numbering, sibling_key(link.sort_form)


MIRRORS: list[Mirror] = [
    TableMirror(models.Note, ("kind", "text", "part"), _notes, ["500"]),
    TableMirror(
        models.Shelfmark,
        ("kind", "country", "archive", "location", "text", "key", "access"),
        _shelfmarks,
        ["852"],
    ),
    TableMirror(models.SpecialEntry, ("kind", "relator", "name", "gnd"), _special_entries),
    TableMirror(models.Link, ("tag", "target", "numbering", "sort_key"), _links, ["490", "773"]),
]


def register_mirror(mirror: Mirror) -> None:
    """Call this once, from an app's `ready`."""
    MIRRORS.append(mirror)
