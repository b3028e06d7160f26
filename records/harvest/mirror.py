"""Moving a header's datestamp whenever the public form of its record changes."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from django.db.models import QuerySet

from records.access import PUBLIC
from records.cataloguing.mirrors import CODE, Change, Mirror, Values
from records.exports.marc import wholes_among
from records.format import facts
from records.format.description import Description
from records.format.digests import definition_digests
from records.format.public import linked_numbers
from records.format.vocabulary import term_key
from records.harvest import clock, sets
from records.harvest.models import AidHeader, Header, Mention, RecordHeader
from records.hierarchy import hierarchy
from records.models import Link, Record
from records.models.bulk import chunks, delete_rows, insert_rows, sql_int_list, update_rows
from records.search import facet_values
from records.search import models as search


class HeaderValues(NamedTuple):
    """What a public record's header holds beside its date. That of a finding aid has `sets`."""

    sets: str
    institution: int | None
    fonds: int | None
    has_children: bool


class HeaderMirror(Mirror):
    """Keeps a header for each record and finding aid that harvesters know, with its datestamp."""

    name = "harvesting headers"

    def refresh(self, changes: Sequence[Change]) -> None:
        edited = [change for change in changes if change.before is not None]
        # A link to a missing record keeps its text, and one to a hidden record does not.
        arrived = [change.number for change in changes if change.before is None]
        touch([*(change.number for change in edited), *linking_to(arrived)])
        wholes = {
            link.target
            for change in edited
            for description in (change.before, change.after)
            for link in (facts.links(description) if description else ())
            if link.target
        }
        # The places are not settled yet, so these stay as public as they were.
        review(wholes.union(change.number for change in edited))

    def placed(self, numbers: Sequence[int]) -> None:
        review(numbers)
        targets = (
            Link.objects.filter(record__in=sql_int_list(numbers)).order_by().values_list("target")
        )
        review({target for (target,) in targets if target}.difference(numbers))

    def links_changed(self, numbers: Sequence[int]) -> None:
        touch(numbers)

    def differing(self, descriptions: Sequence[Description]) -> set[int]:
        numbers = [description.assigned_number for description in descriptions]
        due = _header_values(numbers)
        return {
            number
            for model, fields, wanted in _tables(due)
            for number in _differing(_held(model, fields, numbers), wanted)
        }

    def repair(self, descriptions: Sequence[Description]) -> None:
        review([description.assigned_number for description in descriptions])


class PublicFormMirror(Mirror):
    """Tells harvesters when a new release may write a record differently. It holds no data.

    Raise `version` with any change to the public view, or to the MARC 21, Dublin Core or EAD of a
    record that nobody has edited.
    """

    name = "public form"
    version = 2

    def inputs(self) -> dict[str, str]:
        return {CODE: str(self.version), **definition_digests(with_labels=True)}

    def upgrade(self, descriptions: Sequence[Description]) -> None:
        touch(description.assigned_number for description in descriptions)


def mentions(description: Description) -> list[Values]:
    linked = [link.target for link in facts.links(description)]
    return [(number,) for number in linked_numbers(description) if number not in linked]


def linking_to(numbers: Iterable[int]) -> set[int]:
    """Return the public records that link to one of these."""
    return {
        number
        for chunk in chunks(numbers)
        for model in (Link, Mention)
        for number in model._default_manager.filter(
            target__in=sql_int_list(chunk), record__is_public=True
        )
        .order_by()
        .values_list("record", flat=True)
    }


def touch(numbers: Iterable[int]) -> None:
    """Move the datestamps of these records, and of the finding aids that they appear in."""
    for chunk in chunks(numbers):
        headers = RecordHeader.objects.filter(record__in=sql_int_list(chunk), deleted=False)
        found = list(headers.values_list("record", "fonds"))
        if found:
            redate(headers)
            _touch_aids({fonds for _, fonds in found})
        # A finding aid names the units above its fonds.
        for number in (number for number, fonds in found if fonds is None):
            below = Record.objects.fonds().filter(hierarchy().within(number))
            redate(AidHeader.objects.filter(record__in=below))


def redate(headers: QuerySet[Any]) -> None:
    fresh = {"settled": False, "stamp__gte": clock.HeaderTransaction.current().began}
    headers.filter(deleted=False).exclude(**fresh).update(stamp=clock.now(), settled=False)


def review(numbers: Iterable[int]) -> None:
    """Bring the headers in line with the records' places, and date those that differed."""
    for chunk in chunks(numbers):
        due = _header_values(chunk)
        for model, fields, wanted in _tables(due):
            held = _held(model, fields, chunk)
            if changed := _differing(held, wanted):
                _write(model, fields, changed, held, wanted)
                if model is RecordHeader:
                    _touch_related(changed, held, due)


class _Held(NamedTuple):
    """A stored header."""

    deleted: bool
    former_sets: str
    values: Values


def _header_values(numbers: Collection[int]) -> dict[int, HeaderValues]:
    """Return what the headers should hold, for those of the records that are public."""
    public = Record.objects.public().filter(number__in=sql_int_list(numbers))
    rows = list(public.values_list("number", "institution", "fonds"))
    if not rows:
        return {}
    slugs: dict[int, list[str]] = {}
    if collections := list(search.Collection.objects.values_list("slug", "code")):
        marks = [
            (s, facet_values.packed([facet_values.CODE + term_key(code)]))
            for s, code in collections
        ]
        for number, own in public.values_list("number", "entry__traits"):
            slugs[number] = [slug for slug, mark in marks if mark in (own or "")]
    wholes = wholes_among(PUBLIC, [number for number, _, _ in rows])
    return {
        n: HeaderValues(
            sets.packed(sets.specs_of(owner, fonds, slugs.get(n, ()))), owner, fonds, n in wholes
        )
        for n, owner, fonds in rows
    }


def _tables(
    due: dict[int, HeaderValues],
) -> Iterator[tuple[type[Header], Sequence[str], dict[int, Values]]]:
    yield RecordHeader, HeaderValues._fields, dict(due)
    yield AidHeader, ("sets",), {n: (each.sets,) for n, each in due.items() if each.fonds == n}


def _held(model: type[Header], fields: Sequence[str], numbers: Collection[int]) -> dict[int, _Held]:
    rows = model._default_manager.filter(record__in=sql_int_list(numbers))
    return {
        number: _Held(deleted, former_sets, tuple(values))
        for number, deleted, former_sets, *values in rows.values_list(
            "record", "deleted", "former_sets", *fields
        )
    }


def _differing(held: dict[int, _Held], wanted: dict[int, Values]) -> list[int]:
    shown = {number: each.values for number, each in held.items() if not each.deleted}
    return sorted(n for n in shown.keys() | wanted.keys() if shown.get(n) != wanted.get(n))


def _write(
    model: type[Header],
    fields: Sequence[str],
    numbers: list[int],
    held: dict[int, _Held],
    wanted: dict[int, Values],
) -> None:
    unseen, stamp = clock.HeaderTransaction.current().added[model], clock.now()
    new, changed, void = [], [], []
    for number in numbers:
        old, values = held.get(number), wanted.get(number)
        if old is None:
            unseen.add(number)
            new.append((stamp, False, False, "", *wanted[number], number))
        elif values is None and number in unseen:
            void.append(number)  # public for a moment within this transaction, as in an import
        elif values is None:
            changed.append((stamp, False, True, old.former_sets, *old.values, number))
        else:
            left = set() if number in unseen else {*old.former_sets.split(), *old.values[0].split()}
            former = sets.packed(sorted(left.difference(values[0].split())))
            changed.append((stamp, False, False, former, *values, number))
    columns = ("stamp", "settled", "deleted", "former_sets", *fields)
    if new:
        insert_rows(model, (*columns, "record"), new)
    if changed:
        update_rows(model, columns, changed)
    delete_rows(model, "record", void)


def _touch_related(
    numbers: list[int], held: dict[int, _Held], due: dict[int, HeaderValues]
) -> None:
    """Move the datestamps of finding aids, and of records that link to the changed ones."""
    targets = []
    aids: set[int | None] = set()
    for number in numbers:
        row, new = held.get(number), due.get(number)
        old = HeaderValues._make(row.values) if row and not row.deleted else None
        if not (old and new) or old.institution != new.institution:
            targets.append(number)
        aids.update(each.fonds for each in (old, new) if each)
    _touch_aids(aids)
    touch(linking_to(targets).difference(numbers))


def _touch_aids(fonds: Iterable[int | None]) -> None:
    for chunk in chunks(filter(None, fonds)):
        redate(AidHeader.objects.filter(record__in=sql_int_list(chunk)))
