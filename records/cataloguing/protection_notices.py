"""Telling the user what a change does to protection: as rows of a list, and as sentences."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from django.utils.formats import date_format, number_format
from django.utils.translation import gettext, ngettext

from records.access import Viewer
from records.cataloguing.protection_events import EventKind, ProtectionEvent
from records.format.findings import Finding
from records.format.protection import NO_END, Ends
from records.format.relations import relation_finding
from records.models import Record


class ProtectionRow(NamedTuple):
    """A record in a list of changes to protection, with each part that changes."""

    record: Record | None  # None for one that is not stored yet
    event: ProtectionEvent
    changes: list[tuple[str, str]]  # before, if that is of interest, and after


def protection_rows(viewer: Viewer, events: Sequence[ProtectionEvent]) -> list[ProtectionRow]:
    """Return the rows for these events. Other institutions' records are left out."""
    records = Record.objects.in_bulk([each.number for each in events if each.new_title is None])
    return [
        ProtectionRow(record, event, list(_changes(event)))
        for event in events
        if (record := records.get(event.number)) is None
        or viewer.is_staff_of(record.institution_id or record.named_institution_id)
    ]


def protection_summary(events: Iterable[ProtectionEvent]) -> list[str]:
    """Return a sentence for each kind of thing that has happened, with the number of units."""
    counts: Counter[str] = Counter()
    for event in events:
        if event.kind == EventKind.KEPT:
            counts["draft"] += event.after.draft is not None
            counts["hidden"] += event.after.hiding is not None
            counts["restricted"] += bool(event.after.closed or event.after.restricted)
        else:
            counts["public" if event.becomes_public else event.kind] += 1
    return [
        _sentence(key, count) % {"count": number_format(count, force_grouping=True)}
        for key, count in counts.items()
        if count
    ]


def protection_findings(event: ProtectionEvent) -> Iterator[Finding]:
    """Yield what a report on single records says of an event that the user did not ask for."""
    if event.kind == EventKind.KEPT and event.after.draft:
        yield relation_finding("kept-draft", "909", "f")
    if event.kind == EventKind.KEPT and event.after.hiding:
        yield relation_finding("kept-hidden", "909", "f")
    if event.kind == EventKind.KEPT and (event.after.closed or event.after.restricted):
        yield relation_finding("kept-restricted", "355", "")
    if event.kind == EventKind.WAITING:
        yield relation_finding("parent-missing", "909", "f")
    if event.kind == EventKind.WITHDRAWN:
        yield relation_finding("left-public", "909", "f")


def hiding_in_words(ends: Ends) -> str:
    """Return what holds for the record, such as "not published, hidden until …"."""
    parts = [gettext("not published")] if ends.draft else []
    if ends.hiding == NO_END:
        parts.append(gettext("hidden without end"))
    elif ends.hiding:
        parts.append(gettext("hidden until %(day)s") % _day(ends.hiding))
    return ", ".join(parts) or gettext("public")


def use_in_words(ends: Ends) -> str:
    """Return what holds for the documents, such as "closed until …, on request until …"."""
    parts = []
    if ends.closed == NO_END:
        parts.append(gettext("closed without end"))
    elif ends.closed:
        parts.append(gettext("closed until %(day)s") % _day(ends.closed))
    if ends.restricted == NO_END != ends.closed:
        parts.append(gettext("on request without end"))
    elif ends.restricted and ends.restricted != ends.closed:
        parts.append(gettext("on request until %(day)s") % _day(ends.restricted))
    return ", ".join(parts) or gettext("free to use")


def _changes(event: ProtectionEvent) -> Iterator[tuple[str, str]]:
    if event.kind == EventKind.WAITING:
        yield "", gettext("hidden until its parent is imported")
        return
    if event.kind == EventKind.LOWERED and event.before == event.after:
        yield gettext("not published"), gettext("published, but hidden by a draft above")
    for in_words in (hiding_in_words, use_in_words):
        before, after = in_words(event.before), in_words(event.after)
        if before != after:
            yield "" if event.kind == EventKind.KEPT else before, after


def _day(day: date) -> dict[str, str]:
    return {"day": date_format(day, "SHORT_DATE_FORMAT")}


def _sentence(key: str, count: int) -> str:
    match key:
        case "draft":
            return ngettext(
                "%(count)s unit stays a draft until it is published.",
                "%(count)s units stay drafts until they are published.",
                count,
            )
        case "hidden":
            return ngettext(
                "%(count)s unit stays hidden, by a 909 of its own.",
                "%(count)s units stay hidden, each by a 909 of its own.",
                count,
            )
        case "restricted":
            return ngettext(
                "%(count)s unit keeps its embargo, in a 355 of its own.",
                "%(count)s units keep their embargo, each in a 355 of its own.",
                count,
            )
        case "public":
            return ngettext(
                "%(count)s unit is public now, with what is below it.",
                "%(count)s units are public now, with what is below them.",
                count,
            )
        case EventKind.WAITING:
            return ngettext(
                "%(count)s unit is hidden until its parent is imported.",
                "%(count)s units are hidden until their parents are imported.",
                count,
            )
        case EventKind.WITHDRAWN:
            return ngettext(
                "%(count)s unit has left the public, with what is below it.",
                "%(count)s units have left the public, with what is below them.",
                count,
            )
    return ngettext(
        "%(count)s unit is less protected now.", "%(count)s units are less protected now.", count
    )
