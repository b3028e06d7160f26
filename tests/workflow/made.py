"""Marks and questions that the tests of the review share."""

from records.models import Record

DRAFT, REVIEW = "909 __ $f hide_this draft", "909 __ $f hide_this review"


def statuses():
    """The status of each unpublished record, by number."""
    return dict(Record.objects.live().unpublished().values_list("number", "work_status"))
