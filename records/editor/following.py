"""The fields that follow what is typed: sort date and years the date, and 752 the place.

Such a field follows for as long as it holds what the editor last put there. The page remembers
that text by tag, so a change by the user ends it, and so does emptying the field.
"""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from records.editor.worksheet import Worksheet
from records.format.conventions import conventions
from records.format.description import Description, Edition, Field
from records.format.fixed import overwritten
from records.format.sort_dates import (
    reading_beside_sort_date,
    sort_spans,
    with_sort_dates,
    with_years,
)
from records.format.sorting import fold
from records.format.worded_dates import WordedDate, overall

# The tag and code of the place in its standard form.
_PLACES = {"2012": ("752", "d"), "2017": ("751", "a")}
_YEARS = slice(6, 15)
_UNDATED = "nuuuuuuuu"
_DOUBTS = re.compile(r"\(\?\)|[\[\]?]")
_CORRECTED = re.compile(r".*\[(?:=|i\. ?e\.|d\. ?h\.|recte|d\. ?i\.) *([^\]]+)\]")
_NO_PLACE = re.compile(
    r"(sl|oo|np|ohneort(sangabe)?|sanslieu|senzaluogo|sineloco|noplace|(ort)?unbekannt"
    r"|(lieu)?inconnu|(luogo)?(ignoto|sconosciuto)|(place)?unknown)?"
)


class Followed(NamedTuple):
    """A worksheet after following. `refilled` has the tags of the rows that were changed."""

    worksheet: Worksheet
    written: dict[str, str]
    refilled: list[str]


def following_tags(edition: Edition) -> tuple[str, ...]:
    """Return the tags that can follow. The years follow the sort date, so they come after it."""
    if edition not in _PLACES:
        return ()
    return conventions(edition).sort_date_tag, "008", _PLACES[edition][0]


def in_step(typed: Description, or_blank: bool = False) -> dict[str, str]:
    """Return what a page starts to remember: the fields that say just what would follow.

    With `or_blank`, as for a new record, an empty field follows too.
    """
    return {
        tag: text
        for tag in following_tags(typed.edition)
        if (text := _text(typed, tag)) == _text(_derived(typed, tag, None), tag)
        or (or_blank and text in ("", _UNDATED))
    }


def follow(
    worksheet: Worksheet, edition: Edition, opened: Description | None, written: Mapping[str, str]
) -> Followed:
    """Fill the rows that still hold the text in `written`. No field is added that has no row."""
    written, refilled = dict(written), []
    for tag in () if worksheet.problems else following_tags(edition):
        typed = Description(worksheet.cleaned(opened).fields, None, edition)
        if tag not in still_following(worksheet, typed, written):
            continue
        derived = _derived(typed, tag, opened)
        if (text := _text(derived, tag)) != written[tag]:
            fields = derived.all(tag)
            if tag == "008":  # of which only the years may come from `opened`
                fields = [Field.control(tag, overwritten(typed.control(tag), _YEARS.start, text))]
            worksheet, written[tag] = worksheet.with_rows(tag, fields), text
            refilled.append(tag)
    return Followed(worksheet, written, refilled)


def still_following(
    worksheet: Worksheet, typed: Description, written: Mapping[str, str]
) -> dict[str, str]:
    """Return those entries of `written` that have a row, which the user has left alone."""
    tags = {field.tag for field in worksheet.fields}.intersection(following_tags(typed.edition))
    if len(typed.all("008")) != 1 or len(typed.control("008")) < _YEARS.stop:
        tags.discard("008")
    return {tag: text for tag, text in written.items() if tag in tags and text == _text(typed, tag)}


def _text(description: Description, tag: str) -> str:
    if tag == "008":
        return description.control(tag)[_YEARS]
    fields = description.all(tag)
    return "".join(f"${code}{text}" for field in fields for code, text in field.subfields)


def _derived(typed: Description, tag: str, opened: Description | None) -> Description:
    """Return a description whose fields with `tag` are those that follow from `typed`.

    What `opened` has there is not given up for a wording that is removed, or cannot be read.
    """
    own, (place_tag, code) = conventions(typed.edition), _PLACES[typed.edition]
    nothing = typed.with_fields([])
    if tag == place_tag:
        # Where a book was published or sold is not where it was made.
        made = [f for f in typed.all(own.date_tag) if f.tag == "260" or f.ind2 in " 0"]
        wordings = [text for field in made for text in field.all("a")]
        places = dict.fromkeys(filter(None, map(standard_place, wordings)))
        fields = [Field(tag, "  ", ((code, place),)) for place in places]
        return typed.with_fields(fields) if wordings else opened or nothing
    wording = typed.get(own.date_tag, "c")
    reading = reading_beside_sort_date(wording)
    if tag == "008" and typed.all(own.sort_date_tag):
        return _with_years_of_sort_dates(typed, reading.dates)
    if opened and (reading.problem or not wording):
        return opened
    if tag == "008":
        return with_years(typed, overall(reading.dates))
    return with_sort_dates(nothing, reading.dates)


def _with_years_of_sort_dates(typed: Description, worded: Sequence[WordedDate]) -> Description:
    """Only the wording tells a presumed period from a run of years, so it counts if it agrees."""
    spans = sort_spans(typed)
    if not spans:  # as while one is being typed
        return typed
    agrees = [date.span.text for date in worded] == [span.text for span in spans]
    return with_years(typed, overall(worded if agrees else [WordedDate.of(s) for s in spans]))


def standard_place(wording: str) -> str:
    """Return a place without the cataloguer's brackets and doubts, or nothing for `s.l.`"""
    if corrected := _CORRECTED.match(wording):
        wording = corrected[1]
    place = " ".join(_DOUBTS.sub("", wording).split()).strip(" ,;:")
    return "" if _NO_PLACE.fullmatch(re.sub(r"\W", "", fold(place))) else place
