"""Accessors for the columns that hide a record, or that give the ends of its embargoes."""

from collections.abc import Sequence

from records.format import facts
from records.format.conventions import conventions
from records.format.dates import last_day
from records.format.description import Description, Field
from records.format.hiding import without_hiding_marks
from records.format.protection import (
    CLOSING_KIND,
    NO_END,
    Protection,
    Restriction,
    is_closing,
    unit_of,
)
from records.format.protection_fields import (
    STANDARD_NOTICE,
    with_hiding,
    with_protection,
    with_restriction,
    without_subfields,
)
from records.format.wording import Label

MARK = "x"  # a yes, and so an embargo without end
ENDLESS = Label("unbefristet", "illimité", "illimitato", "indefinite")
PROTECTING_KIND = "Schutzfrist"


def shown_end(end_text: str) -> str:
    """Return a 355 $h as a year or a whole day. A program would make `2090.1` of `2090.10`."""
    day = last_day(end_text)
    if day is None or day == NO_END:
        return MARK
    return f"{day:%d.%m.}{day.year:04}" if "." in end_text else end_text.strip()


def stored_end(shown: str) -> str:
    """Return the 355 $h for a value of `shown_end`."""
    return "" if shown == MARK else ".".join(reversed(shown.split(".")))


class HiddenFlag:
    """The record's own 909 $f hide_this, shown as `x`."""

    def read(self, description: Description) -> list[str]:
        return [MARK] * facts.hides_itself(description)

    def write(self, description: Description, values: Sequence[str]) -> Description:
        if values:
            return with_protection(description, Protection(Restriction(NO_END)))
        return without_hiding_marks(description)


class EmbargoEnds:
    """The ends of some of a record's 355s. A changed end stays in its field, with its kind."""

    def read(self, description: Description) -> list[str]:
        return list(dict.fromkeys(shown_end(each.end_text) for each in self._own(description)))

    def write(self, description: Description, values: Sequence[str]) -> Description:
        own = [(each.field, shown_end(each.end_text)) for each in self._own(description)]
        new = [text for text in values if text not in dict(own).values()]
        changed: dict[Field, Field | None] = {
            field: _with_end(field, stored_end(new.pop(0))) if new else None
            for field, text in own
            if text not in values
        }
        description = description.with_fields(
            kept for field in description if (kept := changed.get(field, field)) is not None
        )
        return self._completed(description, [stored_end(text) for text in new])

    def _own(self, description: Description) -> list[facts.Embargo]:
        raise NotImplementedError

    def _completed(self, description: Description, ends: Sequence[str]) -> Description:
        """Return the record with a new 355 for each of these, and with what goes with a 355."""
        raise NotImplementedError


class DocumentEmbargoes(EmbargoEnds):
    """A column of 355 0_: closures if `kind` is one, else all other kinds. New ones get `kind`."""

    def __init__(self, kind: str) -> None:
        self.kind = kind

    def _own(self, description: Description) -> list[facts.Embargo]:
        return [
            each
            for each in facts.embargoes(description)
            if each.covers == "document" and is_closing(each.kind) == is_closing(self.kind)
        ]

    def _completed(self, description: Description, ends: Sequence[str]) -> Description:
        for end in ends:
            description = with_restriction(description, self.kind, end)
        if description.all("355") or description.all("506"):
            return description
        access = conventions(description.edition).shelfmark_codes.access
        return without_subfields(description, "852", access, lambda text: text == STANDARD_NOTICE)


class RecordEmbargoes(EmbargoEnds):
    """The 355 5_. Without a 909 they hide nothing, and are not shown."""

    def read(self, description: Description) -> list[str]:
        return super().read(description) if unit_of(description).own.hiding else []

    def _own(self, description: Description) -> list[facts.Embargo]:
        return [each for each in facts.embargoes(description) if each.covers == "record"]

    def _completed(self, description: Description, ends: Sequence[str]) -> Description:
        for end in ends:
            description = with_hiding(description, CLOSING_KIND, end)
        if self._own(description) and not unit_of(description).own.hiding:
            return description.with_added(facts.HIDING_FIELD)
        return description


def _with_end(field: Field, end: str) -> Field:
    others = [each for each in field.subfields if each[0] != "h"]
    return field.with_subfields([*others, ("h", end)] if end else others)
