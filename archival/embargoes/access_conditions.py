"""Telling readers in plain words how a record is protected, and by which unit."""

from collections.abc import Iterable
from typing import NamedTuple

from django.utils import formats, timezone
from django.utils.translation import get_language, gettext

from archival.models import Embargo
from records.cataloguing.vocabularies import load_vocabularies
from records.format import facts
from records.format.protection import Protections, Restriction, is_closing
from records.format.vocabulary import Vocabulary, term_key
from records.models import Record

ON_REQUEST = "schutzfrist"


class AccessCondition(NamedTuple):
    """One part of a protection as a sentence for readers."""

    text: str
    in_force: bool
    is_inherited: bool
    source: Record | None  # the unit above that sets it, if the viewer may see that


class AccessConditions(NamedTuple):
    """The sentences that state a record's protection: its `hiding`, and the `use` of documents."""

    hiding: list[AccessCondition]
    use: list[AccessCondition]


def conditions(number: int, protections: Protections, path: Iterable[Record]) -> AccessConditions:
    """Word a record's protection. Of the units above, only those in `path` are named."""
    above, today = {unit.number: unit for unit in path}, timezone.localdate()

    def stated(text: str, part: Restriction) -> AccessCondition:
        is_inherited = part.unit != number
        return AccessCondition(text, part.until >= today, is_inherited, above.get(part.unit or 0))

    hidden, closed, restricted, draft = protections.of(number)
    definite = Protections(protections.unit, definite=True).of(number).hiding
    found = AccessConditions([], [])
    if draft:
        found.hiding.append(stated(gettext("It is not published yet."), draft))
    if definite:
        found.hiding.append(stated(_hiding(definite), definite))
    if hidden and not (definite and definite.until == hidden.until):
        text = gettext("It cannot become public before a missing unit above it arrives.")
        found.hiding.append(stated(text, hidden))
    if closed and closed.until >= today:
        found.use.append(stated(_use(closed), closed))
        if restricted and restricted.until > closed.until:
            found.use.append(stated(_use_after_closure(restricted), restricted))
    elif restricted:
        found.use.append(stated(_use(restricted), restricted))
    return found


def embargo_kinds() -> Vocabulary | None:
    return load_vocabularies().get("embargo")


def kind_label(embargo: Embargo | facts.Embargo | Restriction, kinds: Vocabulary | None) -> str:
    """Return an embargo's kind in the reader's language, or as typed if it is not in `kinds`."""
    if kinds and (term := kinds.find(embargo.kind)):
        return term.label.text(get_language())
    return embargo.kind or gettext("Embargo")


def _end(part: Restriction) -> str:
    """Return the last day, or the text of an end that is no date, or nothing."""
    return part.end_text if part.is_endless else formats.date_format(part.until)


def _hiding(part: Restriction) -> str:
    if part.until < timezone.localdate():
        text = gettext("Its embargo ended on %(end)s, and waits to be lifted.")
    elif _end(part):
        text = gettext("It stays hidden until %(end)s.")
    else:
        text = gettext("No end is set.")
    return text % {"end": _end(part)}


def _use(part: Restriction) -> str:
    end = _end(part)
    values, is_usual = {"end": end}, term_key(part.kind) == ON_REQUEST
    if part.until < timezone.localdate():
        text = gettext("The embargo ended on %(end)s. Ask the archive about access.")
    elif is_closing(part.kind) and end:
        text = gettext("Closed until %(end)s. The documents cannot be consulted before then.")
    elif is_closing(part.kind):
        text = gettext("Closed until further notice. The documents cannot be consulted.")
    elif is_usual and end:
        text = gettext("Protected until %(end)s. The documents can be consulted on request.")
    elif is_usual:
        text = gettext("Protected until further notice. The documents can be consulted on request.")
    else:
        values["kind"] = kind_label(part, embargo_kinds())
        if end:
            text = gettext("Access is restricted until %(end)s (%(kind)s). Ask the archive.")
        else:
            text = gettext("Access is restricted (%(kind)s). Ask the archive.")
    return text % values


def _use_after_closure(part: Restriction) -> str:
    if end := _end(part):
        return gettext("After that, they can be consulted on request until %(end)s.") % {"end": end}
    return gettext("After that, they can be consulted on request.")
