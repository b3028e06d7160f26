"""A record's work status: a draft, up for review, or published.

    909 __ $f hide_this draft      still being worked on
    909 __ $f hide_this review     handed in, and waiting to be published

A record with neither mark is published, even if something else hides it. Both marks hide the record
and all below it, but they are no embargo: only publishing removes them.
"""

from typing import Final, Literal

from records.format.description import Description, Field
from records.format.hiding import HIDING_CODE, hiding_marks, without_hiding_marks
from records.format.vocabulary import term_key

Status = Literal["draft", "review", ""]
DRAFT: Final = "draft"
REVIEW: Final = "review"
PUBLISHED: Final = ""

_BY_CODE: dict[str, Status] = {f"{HIDING_CODE} {DRAFT}": DRAFT, f"{HIDING_CODE} {REVIEW}": REVIEW}


def is_status_code(code: str) -> bool:
    """Return whether this 909 $f says that the record is not published yet."""
    return term_key(code) in _BY_CODE


def work_status(description: Description) -> Status:
    """Return the record's own status, whatever the units above it have. Of both, a draft wins."""
    found = {_BY_CODE.get(term_key(code)) for code in hiding_marks(description)}
    return DRAFT if DRAFT in found else REVIEW if REVIEW in found else PUBLISHED


def with_work_status(description: Description, status: Status) -> Description:
    """Return the record with this status. Any other `hide_this` stays."""
    if work_status(description) == status:
        return description
    description = without_hiding_marks(description, is_status_code)
    if status == PUBLISHED:
        return description
    return description.with_added(Field("909", "  ", (("f", f"{HIDING_CODE} {status}"),)))
