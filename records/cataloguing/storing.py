"""The last part of the write path: rows, revisions, mirrors and places. It checks nothing."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import connection
from django.utils import timezone

from records.cataloguing.mirrors import MIRRORS, Change
from records.format import facts
from records.format.description import Description, decode_fields, encode_fields
from records.format.findings import Finding
from records.hierarchy import hierarchy
from records.models import ChangeSet, Content, Link, Record, Revision
from records.models.bulk import chunks, insert_rows, refresh_statistics, sql_int_list, update_rows

SUMMARY = ("title", "level", "shelfmark", "date_text", "earliest", "latest", "hides")
_ROW = ("state", "version", "edition", "changed_at", "named_institution", *SUMMARY)
_REVISION = ("record", "change_set", "version", "action", "previous", "previous_edition")

LIVE, PENDING, DELETED = "live", "pending", "deleted"
_MANY = 10_000


@dataclass(slots=True)
class Step:
    """One record's way from its stored row, if it has one, to its next version."""

    number: int
    stored: Record | None
    description: Description
    state: str
    origin: str = ""
    named_institution: int | None = None
    findings: Sequence[Finding] = ()
    validated: Description | None = None  # the fields that `findings` are about

    @property
    def was_live(self) -> bool:
        return self.stored is not None and self.stored.state == LIVE

    @property
    def action(self) -> str:
        if self.state == DELETED:
            return "delete"
        if self.stored is None or self.stored.state == PENDING:
            return "create"
        return "update" if self.was_live else "restore"


def summary(description: Description) -> tuple[Any, ...]:
    """The values of `SUMMARY`."""
    level = facts.level(description)
    shelfmark = facts.active_shelfmark(description)
    span = facts.date_span(description)
    return (
        facts.title(description),
        level.name if level else "",
        shelfmark.text if shelfmark else "",
        facts.date_text(description),
        span.earliest if span else None,
        span.latest if span else None,
        facts.hides_itself(description),
    )


def store(change_set: ChangeSet, steps: Sequence[Step]) -> list[int]:
    """Returns the records whose visibility, institution or fonds changed."""
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    new_rows, new_contents, rows, contents, revisions, changes = [], [], [], [], [], []
    for step in steps:
        data = _encoded(step)
        number, stored, description = step.number, step.stored, step.description
        version = stored.version + 1 if stored else 1
        row = (step.state, version, description.edition, now, step.named_institution)
        if stored is None:
            new_rows.append((number, step.origin, False, *row, *summary(description)))
            new_contents.append((number, data))
        else:
            rows.append((*row, *summary(description), number))
            contents.append((data, number))
        previous = (stored.data, stored.edition) if stored else ("", "")
        revisions.append((number, change_set.pk, version, step.action, *previous))
        before = stored.description if stored and stored.state != DELETED else None
        after = description if step.state != DELETED else None
        changes.append(Change(number, before, after, step.findings))
    if new_rows:
        insert_rows(Record, ("number", "origin", "is_public", *_ROW), new_rows)
        insert_rows(Content, ("record", "data"), new_contents)
    if rows:
        update_rows(Record, _ROW, rows)
        update_rows(Content, ("data",), contents)
    insert_rows(Revision, _REVISION, revisions)
    for mirror in MIRRORS:
        mirror.refresh(changes)
    return place([step.number for step in steps if _changes_place(step)])


def publish(numbers: Collection[int]) -> None:
    """Let pending records take their places in the tree."""
    for chunk in chunks(numbers):
        Record.objects.filter(number__in=sql_int_list(chunk), state=PENDING).update(state=LIVE)
    place(numbers)


def withdraw(numbers: Collection[int]) -> None:
    for chunk in chunks(numbers):
        Record.objects.filter(number__in=sql_int_list(chunk), state=LIVE).update(state=PENDING)
    place(numbers)


def place(numbers: Collection[int]) -> list[int]:
    changed = hierarchy().place(numbers) if numbers else []
    if len(changed) > _MANY:
        refresh_statistics(Record, Link)  # or the mirrors' queries count on none being public
    for chunk in chunks(changed):
        for mirror in MIRRORS:
            mirror.placed(chunk)
    return changed


def _encoded(step: Step) -> str:
    data = encode_fields(step.description.fields)
    if "\\u0000" in data:
        # PostgreSQL's text cannot hold NUL, so the visible symbol for it takes its place.
        data = "\\\\".join(part.replace("\\u0000", "␀") for part in data.split("\\\\"))
        step.description = step.description.with_fields(decode_fields(data))
    return data


def _changes_place(step: Step) -> bool:
    if step.stored is None or not step.was_live or step.state != LIVE:
        return step.was_live or step.state == LIVE
    return step.stored.named_institution_id != step.named_institution or _place_facts(
        step.stored.description
    ) != _place_facts(step.description)


def _place_facts(description: Description) -> tuple[object, ...]:
    link = facts.parent_link(description)
    return (
        link and (link.target, link.sort_form),
        facts.level(description),
        facts.hides_itself(description),
    )
