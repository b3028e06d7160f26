"""Finish functions for dates: of origin in 046 and 264, and the end of an embargo in 355."""

import re
from collections.abc import Iterable

from records.crosswalks.marc21.context import MarcDraft, note
from records.format.dates import last_day, parse_span
from records.format.description import Field

_PRINTED = frozenset("ace")  # leader/06
# Most dates need no calendar to be known as real, and asking it is a tenth of the mapping's time.
_SURE_DATE = re.compile(r"\d{4}(?:\.(?:0[1-9]|1[0-2])(?:\.(?:0[1-9]|1\d|2[0-8]))?)?", re.ASCII)


def coded_date(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    """Map 593 to 046. A value that is not in sort form becomes a note, for people to read."""
    text = "; ".join(entered.all("a"))
    if _SURE_DATE.fullmatch(text):
        return (Field("046", "  ", (("a", "s"), ("c", text))),)
    span = parse_span(text)
    if span is None:
        return (note(f"Datum: {text}"),) if text else ()
    if not span.end:
        return (Field("046", "  ", (("a", "s"), ("c", span.start))),)
    kind = draft.source.control("008")[6:7]
    subfields = (("a", kind if kind == "q" else "m"), ("c", span.start), ("e", span.end))
    return (Field("046", "  ", subfields),)


def imprint(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    """Map 260 to 264: as publication for printed matter, and as production for all else."""
    if draft.kind in _PRINTED or draft.source.get("245", "h") == "Druckschrift":
        return (Field("264", " 1", mapped.subfields),)
    return (mapped,)


def embargo(mapped: Field, entered: Field, draft: MarcDraft) -> Iterable[Field]:
    """Write 355 $h as a whole day, yyyymmdd. Other text goes to $d, as the event that ends it."""
    ends = "; ".join(entered.all("h"))
    if not ends:
        return (mapped,)
    day = last_day(ends)
    end = ("h", day.isoformat().replace("-", "")) if day else ("d", ends)
    return (mapped.with_subfields((*mapped.subfields, end)),)
