"""What saving an editor page does to protection: foreseen while typing, and told afterwards."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext

from records.access import Viewer
from records.cataloguing.guard import Proposal
from records.cataloguing.protection_events import EventKind, ProtectionEvent
from records.cataloguing.protection_notices import hiding_in_words, protection_summary, use_in_words
from records.cataloguing.protection_preview import ProtectionPreview, preview_protection
from records.editor.merging import merge
from records.editor.page import EditorPage
from records.format.description import LAST_NUMBER, Description
from records.format.protection import NO_END, Ends, Protection, Restriction, unit_of
from records.models import Record
from records.protection import protection_of

# Stands for a new record until it is saved. No record has this number.
_UNSAVED = LAST_NUMBER + 1


def preview_of(viewer: Viewer, page: EditorPage) -> ProtectionPreview:
    """Return what saving would do. That takes no query while parent, 355 and 909 are as stored."""
    if page.record:
        number, unit = page.record.number, unit_of(_merged(page, page.record))
        if unit == unit_of(page.record.description):
            return ProtectionPreview()
    elif page.source and page.is_open_to(viewer):
        number, unit = _UNSAVED, unit_of(page.description)
    else:
        return ProtectionPreview()
    proposal = Proposal({number: unit}, worded=[number], at_least=least_protection(page, number))
    if page.source and page.source.record:
        seen = page.source.fields
        proposal.sources = {number: (page.source.record.number, unit_of(seen) if seen else None)}
    return preview_protection(viewer, proposal)


def least_protection(page: EditorPage, number: int) -> dict[int, Protection]:
    """Return the write path's `at_least`: a record from an unknown source is hidden."""
    is_unknown = page.source is not None and page.source.record is None
    return {number: Protection(Restriction(NO_END))} if is_unknown else {}


def _merged(page: EditorPage, record: Record) -> Description:
    """Return the typing together with what others have saved since the page was opened."""
    if page.opened is None or page.version == record.version:
        return page.description
    result = merge(page.opened, page.description, record.description)
    return page.description.with_fields(result.fields(["mine"] * len(result.conflicts)))


def notices(page: EditorPage, number: int, events: Sequence[ProtectionEvent]) -> Iterator[str]:
    """Yield the messages after saving: what was kept, until when and why, and what else changed."""
    kept = [e for e in events if e.number == number and e.kind == EventKind.KEPT]
    for ends in (event.after for event in kept):
        parts = [hiding_in_words(ends)] if ends.hidden else []
        parts += [use_in_words(ends)] if ends.closed or ends.restricted else []
        until = gettext("Its protection: %(protection)s.") % {"protection": ", ".join(parts)}
        why = [] if ends == Ends(draft=NO_END) else [until, _reason(page)]
        yield " ".join([*protection_summary(kept), *why])
    yield from protection_summary(event for event in events if event not in kept)
    if page.source and (hidden := protection_of(number).hidden) and hidden.unit != number:
        yield gettext("The new record is hidden, because a unit above it is hidden or deleted.")


def _reason(page: EditorPage) -> str:
    if page.source is None:
        return gettext("It had this protection in the place that it has left.")
    if (source := page.source.record) is None:
        return gettext("It was made from a record that is not yours now, and may be hidden.")
    if source.state == Record.State.DELETED:
        text = gettext("It was made from record %(number)s, which had this when it was deleted.")
    else:
        text = gettext("It was made from record %(number)s, which has this protection.")
    return text % {"number": source.sys}
