"""Conditions in SQL that searching, browsing and harvesting share."""

from django.db.models import F, Q, Value
from django.db.models.functions import StrIndex
from django.db.models.lookups import GreaterThan

from records.access import Viewer
from records.format.description import parse_number
from records.format.vocabulary import term_key
from records.search import facet_values
from records.search.models import Collection


def visible_headings(viewer: Viewer) -> Q:
    """Return a filter on headings that leaves out hidden text, except for its own staff.

    It does not leave out the headings of hidden records: add `viewer.sees` for that.
    """
    if viewer.is_admin:
        return Q()
    return Q(hidden=False) | viewer.owns("record__") if viewer.is_staff else Q(hidden=False)


def number_filter(text: str) -> Q:
    """Return a filter for the record with this system number. Other text matches nothing."""
    return Q(number=parse_number(text) or 0)


def in_collection(collection: Collection) -> Q:
    """Return a filter for the records that have the collection's code in 909 $f."""
    mark = facet_values.packed([facet_values.CODE + term_key(collection.code)])
    # Not `contains`, which ignores case on SQLite alone.
    return Q(GreaterThan(StrIndex(F("entry__traits"), Value(mark)), 0))
