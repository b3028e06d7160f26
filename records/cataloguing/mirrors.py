"""Mirrors: tables that are derived from the records' fields, in the transaction of each write."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db import connection
from django.db.models import Model

from records import models
from records.format import facts
from records.format.authorship import NAME_TAGS
from records.format.conventions import conventions
from records.format.description import Description
from records.format.digests import definition_digests
from records.format.findings import Finding
from records.format.notes import NOTE_TAGS, notes
from records.format.public import without_hidden
from records.format.relations import sibling_key
from records.format.sorting import natural_key
from records.models.bulk import delete_rows, insert_rows

Values = tuple[Any, ...]

# The key of the code's version among a mirror's inputs.
CODE = "code"


@dataclass
class Change:
    """One record's fields before and after a write.

    `before` is None for a record that is new or comes back, and `after` for one that is deleted.
    """

    number: int
    before: Description | None
    after: Description | None
    findings: Sequence[Finding] = ()  # of `after` by itself, without its relatives

    def touches(self, tags: Iterable[str]) -> bool:
        """Whether fields with these tags changed. A change of edition or existence touches all."""
        return self._changed_tags is None or not self._changed_tags.isdisjoint(tags)

    @cached_property
    def _changed_tags(self) -> set[str] | None:
        if self.before is None or self.after is None or self.before.edition != self.after.edition:
            return None
        before, after = self.before.by_tag, self.after.by_tag
        return {tag for tag in before.keys() | after.keys() if before.get(tag) != after.get(tag)}


class Mirror:
    """Data that is derived from the records' fields, such as a table of shelfmarks or an index.

    The write path calls `refresh`, `placed` and `links_changed` on every registered mirror,
    `han verify` calls `differing`, `leftovers` and `repair`, and an upgrade calls `upgrade`. A
    subclass overrides what it needs; for a plain table of rows, use `TableMirror`.

    Raise `version` when the code derives something else from the same fields. Stored catalogues
    are then derived again before they answer anything.
    """

    name: str  # what `han verify` calls it
    version = 1

    @property
    def key(self) -> str:
        """Identifies the mirror's `Derivation` row from release to release."""
        return getattr(self, "name", type(self).__qualname__)

    def inputs(self) -> dict[str, str]:
        """Return what the mirror depends on beside the records: its version and the definition."""
        return {CODE: str(self.version), **definition_digests()}

    def refresh(self, changes: Sequence[Change]) -> None:
        """Follow changed fields. The records' rows are stored, but the tree has yet to follow."""

    def placed(self, numbers: Sequence[int]) -> None:
        """Follow a change of `is_public`, `institution` or `fonds`, which the tree derives."""

    def links_changed(self, numbers: Sequence[int]) -> None:
        """Follow a change of the paths and titles that these records' links get from the tree."""

    def differing(self, descriptions: Sequence[Description]) -> set[int]:
        """Return the numbers of those records for which the mirror holds the wrong data."""
        return set()

    def leftovers(self) -> set[int]:
        """Return the numbers of deleted or unknown records of which the mirror still holds rows."""
        return set()

    def repair(self, descriptions: Sequence[Description]) -> None:
        """Derive the data of these records again."""
        self.refresh([Change(each.assigned_number, each, each) for each in descriptions])

    def upgrade(self, descriptions: Sequence[Description]) -> None:
        """Bring these records' data up to date after `inputs` have changed."""
        if differing := self.differing(descriptions):
            self.repair([each for each in descriptions if each.number in differing])


class TableMirror(Mirror):
    """A mirror that keeps a model with the columns `record`, `position` and `fields`.

    `derive` yields the values of `fields`, a tuple for each row of one record:

        TableMirror(Language, ["code"], lambda d: zip(facts.languages(d)), tags=["008", "041"])

    `tags` names all that `derive` reads, if that is known. Other changes are then skipped.
    """

    def __init__(
        self,
        model: type[Model],
        fields: Sequence[str],
        derive: Callable[[Description], Iterable[Values]],
        tags: Collection[str] = (),
        version: int = 1,
    ) -> None:
        self.version = version
        self.name = str(model._meta.verbose_name_plural)
        self.model = model
        self.fields = ("record", "position", *fields)
        self.derive = derive
        self.tags = tags

    @property
    def key(self) -> str:
        return self.model._meta.label_lower

    def refresh(self, changes: Sequence[Change]) -> None:
        self._rewrite([each for each in changes if not self.tags or each.touches(self.tags)])

    def repair(self, descriptions: Sequence[Description]) -> None:
        self._rewrite([Change(each.assigned_number, each, each) for each in descriptions])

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
        wrong = doubled | seen.symmetric_difference(self._rows(descriptions))
        return {number for number, *_ in wrong}

    def leftovers(self) -> set[int]:
        return stale_numbers(self.model._meta.db_table)

    def _rows(self, descriptions: Iterable[Description]) -> list[Values]:
        return [
            (description.number, position, *values)
            for description in descriptions
            for position, values in enumerate(self.derive(description))
        ]


def stale_numbers(table: str, column: str = "record_id") -> set[int]:
    """Return the system numbers in a column whose records are deleted or never existed."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT DISTINCT held.{column} FROM {table} AS held WHERE NOT EXISTS"
            f" (SELECT 1 FROM {models.Record._meta.db_table} AS record"
            f" WHERE record.number = held.{column} AND record.state <> %s)",
            [models.Record.State.DELETED.value],
        )
        return {number for (number,) in cursor.fetchall()}


def _notes(description: Description) -> Iterator[Values]:
    yield from notes(without_hidden(description, NOTE_TAGS))


def _shelfmarks(description: Description) -> Iterator[Values]:
    for s in facts.shelfmarks(description):
        yield s.kind, s.country, s.archive, s.location, s.text, natural_key(s.text), s.access


def _special_entries(description: Description) -> Iterator[Values]:
    if conventions(description.edition).has_role_fields and description.by_tag.keys().isdisjoint(
        facts.ROLE_RELATORS
    ):
        return
    for agent in facts.agents(without_hidden(description, NAME_TAGS)):
        for relator in agent.relators:
            yield agent.kind, relator, agent.name, agent.gnd


def _links(description: Description) -> Iterator[Values]:
    for link in facts.links(description):
        yield link.field.tag, link.target, link.numbering, sibling_key(link.sort_form)


MIRRORS: list[Mirror] = [
    TableMirror(models.Note, ("kind", "text", "part"), _notes, NOTE_TAGS, version=2),
    TableMirror(
        models.Shelfmark,
        ("kind", "country", "archive", "location", "text", "key", "access"),
        _shelfmarks,
        ["852"],
        version=2,
    ),
    TableMirror(
        models.SpecialEntry, ("kind", "relator", "name", "gnd"), _special_entries, version=2
    ),
    TableMirror(
        models.Link,
        ("tag", "target", "numbering", "sort_key"),
        _links,
        facts.LINK_DECIDING_TAGS,
        version=2,
    ),
]


def register_mirror(mirror: Mirror) -> None:
    """Add a mirror to the write path. Call this once, from an app's `ready`."""
    MIRRORS.append(mirror)
