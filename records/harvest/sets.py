"""The sets of OAI-PMH, with specs like `institution:3`, `fonds:000054361`, `collection:letters`."""

from collections.abc import Iterable
from typing import NamedTuple

from django.db.models import F, Q, Value
from django.db.models.functions import StrIndex
from django.db.models.lookups import GreaterThan

from records.format.description import format_number
from records.models import Institution, Record
from records.search.models import Collection

INSTITUTION, FONDS, COLLECTION = "institution", "fonds", "collection"


class FondsSet(NamedTuple):
    """The set of one fonds, with the system number of its top unit."""

    number: int
    spec: str
    name: str


def specs_of(institution: int | None, fonds: int | None, slugs: Iterable[str]) -> list[str]:
    """Return the specs of a record's sets. `slugs` are those of its collections."""
    specs = [f"{INSTITUTION}:{institution}"] if institution else []
    specs += [f"{FONDS}:{format_number(fonds)}"] if fonds else []
    return specs + [f"{COLLECTION}:{slug}" for slug in slugs]


def packed(specs: Iterable[str]) -> str:
    """Join specs into the string that a header stores. `str.split` gives them back."""
    return "".join([f" {spec} " for spec in specs])


def members(spec: str) -> Q:
    """Return a filter for the headers in a set.

    A deleted record also counts in the sets that it had left before, so that their harvesters drop
    it.
    """
    return _holds("sets", spec) | (Q(deleted=True) & _holds("former_sets", spec))


def _holds(column: str, spec: str) -> Q:
    sought = f" {spec} " if ":" in spec else f" {spec}:"
    return Q(GreaterThan(StrIndex(F(column), Value(sought)), 0))


def general_sets() -> list[tuple[str, str]]:
    """Return spec and name of all sets but those of single fonds, which can be many.

    The list is empty while no record is public.
    """
    public = Record.objects.public()
    if not public.exists():
        return []
    owners = [
        each for each in Institution.objects.all() if public.filter(institution=each).exists()
    ]
    return [
        (INSTITUTION, "Institutions"),
        *((f"{INSTITUTION}:{each.pk}", each.name) for each in owners),
        (COLLECTION, "Collections"),
        *((f"{COLLECTION}:{each.slug}", str(each)) for each in Collection.objects.all()),
        (FONDS, "Fonds"),
    ]


def fonds_sets(after: int, limit: int) -> list[FondsSet]:
    """Return the sets of up to `limit` public fonds, with system numbers above `after`."""
    tops = Record.objects.public().fonds().filter(number__gt=after).order_by("number")[:limit]
    return [
        FondsSet(
            top.number,
            f"{FONDS}:{top.sys}",
            top.shown_title + f" ({top.shelfmark})" * bool(top.shelfmark),
        )
        for top in tops
    ]
