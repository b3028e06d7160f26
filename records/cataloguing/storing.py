"""The last part of the write path: it stores rows and revisions, and lets mirrors and tree follow.

It checks nothing. `writing` has done that.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import connection
from django.utils import timezone

from records.cataloguing.mirrors import MIRRORS, Change
from records.format import facts
from records.format.authorship import NAME_TAGS, author_line, letter_count
from records.format.description import Description, decode_fields, encode_fields
from records.format.findings import Finding
from records.format.hiding import HIDING_TAGS
from records.format.public import without_hidden
from records.format.status import work_status
from records.hierarchy import hierarchy
from records.models import ChangeSet, Content, Record, Retraction, Revision
from records.models.bulk import (
    chunks,
    delete_rows,
    insert_rows,
    read_rows,
    refresh_statistics_after,
    sql_int_list,
    update_rows,
)

SUMMARY = (
    "title",
    "level",
    "shelfmark",
    "date_text",
    "earliest",
    "latest",
    "hides",
    "author",
    "letter_count",
    "work_status",
)
_SUMMARY_TAGS = ("008", "046", "245", "260", "264", "300", "593", "852", *NAME_TAGS)
_PLACE_TAGS = (*facts.LINK_DECIDING_TAGS, *HIDING_TAGS)
_ROW = ("state", "version", "edition", "changed_at", "named_institution", *SUMMARY)
_REVISION = ("record", "change_set", "version", "action", "previous", "previous_edition")

LIVE, PENDING, DELETED = "live", "pending", "deleted"


@dataclass(slots=True)
class WriteStep:
    """One record in a write: its stored row, if it has one, and what its next version will be."""

    number: int
    stored: Record | None
    description: Description
    state: str
    origin: str = ""
    named_institution: int | None = None
    findings: Sequence[Finding] = ()
    validated: Description | None = None  # the fields that `findings` are about
    retracts: bool = False  # a deletion after which the record counts as if it had never come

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
    """Return the values of `SUMMARY`. Lists show them to anyone, so they hold no hidden text."""
    shown = without_hidden(description, _SUMMARY_TAGS)
    level = facts.level(description)
    shelfmark = facts.active_shelfmark(shown)
    span = facts.date_span(shown)
    return (
        facts.title(shown),
        level.name if level else "",
        shelfmark.text if shelfmark else "",
        facts.date_text(shown),
        span.earliest if span else None,
        span.latest if span else None,
        facts.hides_itself(description),
        author_line(shown),
        letter_count(shown),
        work_status(description),
    )


def store(change_set: ChangeSet, steps: Sequence[WriteStep]) -> list[int]:
    """Store the steps. Return the records whose visibility, institution or fonds changed."""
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
    retracted = _retract([step.number for step in steps if step.retracts])
    returning = (s for s in steps if s.stored and s.state == LIVE and not s.was_live)
    delete_rows(Retraction, "record", [step.number for step in returning])
    for mirror in MIRRORS:
        mirror.refresh(changes)
    hierarchy().dates_changed([change.number for change in changes if _changes_dates(change)])
    moved = [s.number for s, c in zip(steps, changes, strict=True) if _changes_place(s, c)]
    return place(list(dict.fromkeys([*moved, *retracted])))


def publish(numbers: Collection[int]) -> None:
    """Let pending records take their places in the tree."""
    for chunk in chunks(numbers):
        Record.objects.filter(number__in=sql_int_list(chunk), state=PENDING).update(state=LIVE)
        Retraction.objects.filter(record__in=sql_int_list(chunk)).delete()
    place(numbers)


def withdraw(numbers: Collection[int]) -> None:
    """Make live records pending and retracted, which takes them out of the tree."""
    for chunk in chunks(numbers):
        Record.objects.filter(number__in=sql_int_list(chunk), state=LIVE).update(state=PENDING)
    _retract(numbers)
    place(numbers)


def place(numbers: Collection[int]) -> list[int]:
    """Put these records where their links say, and tell the mirrors what that changed."""
    changed = hierarchy().place(numbers) if numbers else []
    refresh_statistics_after(Record, len(changed))  # or queries count on none being public
    for chunk in chunks(changed):
        for mirror in MIRRORS:
            mirror.placed(chunk)
    return changed


def _retract(numbers: Collection[int]) -> list[int]:
    """Mark these records as retracted, and return those that were not."""
    marked = {number for (number,) in read_rows(Retraction, ["record"], "record", numbers)}
    fresh = [number for number in numbers if number not in marked]
    if fresh:
        insert_rows(Retraction, ("record",), [(number,) for number in fresh])
    return fresh


def _encoded(step: WriteStep) -> str:
    data = encode_fields(step.description.fields)
    if "\\u0000" in data:
        # PostgreSQL's text cannot hold NUL, so the visible symbol for it takes its place.
        data = "\\\\".join(part.replace("\\u0000", "␀") for part in data.split("\\\\"))
        step.description = step.description.with_fields(decode_fields(data))
    return data


def _changes_dates(change: Change) -> bool:
    before, after = change.before, change.after
    if before is None or after is None:
        return False  # the tree follows a record that comes or goes
    return facts.date_span(before) != facts.date_span(after)


def _changes_place(step: WriteStep, change: Change) -> bool:
    if step.stored is None or not step.was_live or step.state != LIVE:
        return step.was_live or step.state == LIVE
    if step.stored.named_institution_id != step.named_institution:
        return True
    before, after = step.stored.description, step.description
    return change.touches(_PLACE_TAGS) and _place_facts(before) != _place_facts(after)


def _place_facts(description: Description) -> tuple[object, ...]:
    link = facts.parent_link(description)
    return (
        link and (link.target, link.sort_form),
        facts.level(description),
        facts.hides_itself(description),
    )
