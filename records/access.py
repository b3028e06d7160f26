"""Who is looking, and which records and fields they may see.

Every page, count and export selects and reads records through this module.
"""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from django.contrib.auth.models import AnonymousUser, User
from django.db.models import Q, Value

from records.format import facts
from records.format.description import Description, stored_targets, without_last_cats
from records.format.public import linked_numbers, public_links, public_view
from records.hierarchy import hierarchy
from records.link_targets import LinkTargets
from records.models import Record
from records.models.bulk import chunks, sql_int_list
from records.models.record import RecordQuerySet, public_filter, stored_description


@dataclass(frozen=True)
class Viewer:
    """A user, a visitor or the system, as far as rights are concerned.

    Administrators are staff of every institution, and cataloguers and trainees of their own
    `institutions`. Everyone else gets the public view. In those that are also in `trainee_of`, the
    viewer may write only drafts.

    `PUBLIC` and `SYSTEM` are ready-made, and `viewer_of` makes one for a user:

        for each in shown(PUBLIC, PUBLIC.records().filter(level="fonds")):
            print(each.number, facts.title(each.description))
    """

    name: str = ""
    user_id: int | None = None
    is_admin: bool = False
    institutions: frozenset[int] = frozenset()
    trainee_of: frozenset[int] = frozenset()

    @property
    def is_staff(self) -> bool:
        return self.is_admin or bool(self.institutions)

    def is_staff_of(self, institution_id: int | None) -> bool:
        return self.is_admin or institution_id in self.institutions

    @property
    def is_reviewer(self) -> bool:
        """Whether the viewer may publish the records of any institution."""
        return self.is_admin or bool(self.institutions - self.trainee_of)

    def may_publish(self, record: Record) -> bool:
        return self.is_staff_of(record.institution_id) and not self.is_trainee_for(record)

    def may_change(self, record: Record) -> bool:
        is_staff = self.is_staff_of(record.institution_id)
        return is_staff and (bool(record.work_status) or not self.is_trainee_for(record))

    def is_trainee_for(self, record: Record) -> bool:
        return (record.institution_id or record.named_institution_id) in self.trainee_of

    def for_institution(self, institution_id: int | None) -> "Viewer":
        """Return this viewer, limited to what the staff of that institution may see too.

        Text that is written into a record must be read with this, as all its staff will see it.
        """
        if institution_id is None:
            return self
        shared = frozenset([institution_id] if self.is_staff_of(institution_id) else [])
        return Viewer(self.name, self.user_id, False, shared, self.trainee_of & shared)

    def records(self) -> RecordQuerySet:
        """The records that exist for this viewer."""
        return Record.objects.filter(self.sees())

    def sees(self, prefix: str = "") -> Q:
        """Return `records` as a filter, for a model that reaches its record by `prefix`."""
        if not self.is_staff:
            return public_filter(prefix)
        own = Q(**{f"{prefix}state": Record.State.LIVE}) & self.owns(prefix)
        return own if self.is_admin else public_filter(prefix) | own

    def own_records(self) -> RecordQuerySet:
        """The records that this viewer may edit, and whose hidden text they see."""
        return Record.objects.live().filter(self.owns())

    def owns(self, prefix: str = "") -> Q:
        """A filter for this viewer's records, from a model that reaches them by `prefix`."""
        return Q() if self.is_admin else Q(**{f"{prefix}institution__in": self.institutions})


PUBLIC = Viewer()
# The command line, and work that the site does by itself.
SYSTEM = Viewer("SYSTEM", is_admin=True)


def viewer_of(user: User | AnonymousUser) -> Viewer:
    if not isinstance(user, User) or not user.is_active:
        return PUBLIC
    as_cataloguer = user.institutions.order_by().values_list("pk", Value(True))
    as_trainee = user.trainee_institutions.order_by().values_list("pk", Value(False))
    roles = list(as_cataloguer.union(as_trainee))
    institutions = frozenset(pk for pk, _ in roles)
    # Of two roles the higher one counts.
    full = institutions if user.is_superuser else {pk for pk, publishes in roles if publishes}
    name = user.get_username()
    return Viewer(name, user.pk, user.is_superuser, institutions, institutions.difference(full))


class Shown(NamedTuple):
    """A record as one viewer sees it: hidden text and stored paths are for its own staff."""

    number: int
    description: Description
    includes_hidden: bool
    is_public: bool
    institution_id: int | None
    changed_at: datetime
    extra: tuple[Any, ...]

    @property
    def whole(self) -> bool:
        """The former name of `includes_hidden`."""
        return self.includes_hidden


def shown(viewer: Viewer, records: RecordQuerySet, *extra: str) -> Iterator[Shown]:
    """Stream those of `records` that exist for the viewer, in their order, cut to the viewer.

    `extra` names further columns to bring along. `records` must not be sliced.
    """
    for batch in shown_in_batches(viewer, records, *extra):
        yield from batch.records


class Batch(NamedTuple):
    """A part of a stream of records, with the numbers that a caller needs for its own queries."""

    numbers: list[int]
    targets: set[int]  # all that these records may link to
    records: Iterator[Shown]


def shown_in_batches(viewer: Viewer, records: RecordQuerySet, *extra: str) -> Iterator[Batch]:
    """Like `shown`, but in batches, for a caller that makes its own queries for many records.

    A record is decoded only when its turn comes. Fields that wait for the rest of their batch
    drop out of the processor's cache, which makes an export a third slower.
    """
    rows = records.filter(viewer.sees()).values_list(
        "number", "edition", "content__data", "is_public", "institution", "changed_at", *extra
    )
    for chunk in chunks(rows.iterator(500), 1000):
        targets = {number for _, _, data, *_ in chunk for number in stored_targets(data)}
        known = LinkTargets(() if viewer.is_admin else targets)
        yield Batch([number for number, *_ in chunk], targets, _cut(viewer, chunk, known))


def _cut(viewer: Viewer, rows: Iterable[tuple[Any, ...]], known: LinkTargets) -> Iterator[Shown]:
    for number, edition, data, is_public, institution, changed_at, *extra in rows:
        is_staff = viewer.is_staff_of(institution)
        stored = stored_description(number, edition, data if is_staff else without_last_cats(data))
        seen = stored if is_staff else public_view(stored, known.hidden, known.texts)
        yield Shown(number, seen, is_staff, is_public, institution, changed_at, tuple(extra))


def show(viewer: Viewer, record: Record) -> Description:
    """Return the fields that the viewer may see of a record from `viewer.records()`."""
    if viewer.is_staff_of(record.institution_id):
        return record.description
    return as_public(record.description)


def as_public(description: Description) -> Description:
    """Return what the public may see of these fields, with the present titles in their links."""
    known = LinkTargets(linked_numbers(description))
    return public_view(description, known.hidden, known.texts)


def with_public_links(records: Iterable[Shown]) -> Iterator[Shown]:
    """Give the public records among these the text of their links that the public gets.

    This is for documents for staff that mark what is internal, and whose rest may be published. A
    490 or 773 that leads to a hidden record stays, for the caller to mark.
    """
    for chunk in chunks(records, 500):
        stored = {e.number: e.description for e in chunk if e.includes_hidden and e.is_public}
        known = LinkTargets(n for each in stored.values() for n in linked_numbers(each))
        for each in chunk:
            if each.number in stored:
                yield each._replace(description=_with_public_links(each.description, known))
            else:
                yield each


def _with_public_links(description: Description, known: LinkTargets) -> Description:
    changed = public_links(description, known.hidden, known.texts)
    if not changed:
        return description
    links = [link.field for link in facts.links(description)]
    shown = (
        changed.get(at, field) or (field if field in links else None)
        for at, field in enumerate(description)
    )
    return description.with_fields(filter(None, shown))


def paths(viewer: Viewer, numbers: Collection[int]) -> dict[int, list[Record]]:
    """Return each record's ancestors that exist for the viewer, the highest first."""
    found = hierarchy().paths(numbers)
    above = viewer.records().in_bulk({number for path in found.values() for number in path})
    return {own: [above[n] for n in found.get(own, ()) if n in above] for own in numbers}


def hidden_among(numbers: Iterable[int]) -> set[int]:
    hidden = Record.objects.filter(is_public=False).values_list("number", flat=True)
    return {n for chunk in chunks(numbers) for n in hidden.filter(number__in=sql_int_list(chunk))}
