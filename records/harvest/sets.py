"""The harvesting sets: `institution:3`, `fonds:000054361` and `collection:letters`."""

from collections.abc import Iterable

from django.db.models import F, Q, Value
from django.db.models.functions import StrIndex
from django.db.models.lookups import GreaterThan

from records.format.description import format_number
from records.models import Institution, Record
from records.search.models import Collection

INSTITUTION, FONDS, COLLECTION = "institution", "fonds", "collection"


def specs_of(institution: int | None, fonds: int | None, slugs: Iterable[str]) -> list[str]:
    specs = [f"{INSTITUTION}:{institution}"] if institution else []
    specs += [f"{FONDS}:{format_number(fonds)}"] if fonds else []
    return specs + [f"{COLLECTION}:{slug}" for slug in slugs]


def packed(specs: Iterable[str]) -> str:
    """As a header stores them. `str.split` gives them back."""
    return "".join([f" {spec} " for spec in specs])


def members(spec: str) -> Q:
    """A filter on headers. A deletion is also told in the sets that the record had left before."""
    return _holds("sets", spec) | (Q(deleted=True) & _holds("former_sets", spec))


def _holds(column: str, spec: str) -> Q:
    sought = f" {spec} " if ":" in spec else f" {spec}:"
    return Q(GreaterThan(StrIndex(F(column), Value(sought)), 0))


def few_sets() -> list[tuple[str, str]]:
    """Specs and names of all sets but the single fonds. Empty while nothing is public."""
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


def fonds_sets(after: int, limit: int) -> list[tuple[int, str, str]]:
    """Number, spec and name."""
    tops = Record.objects.public().fonds().filter(number__gt=after).order_by("number")[:limit]
    return [
        (
            top.number,
            f"{FONDS}:{top.sys}",
            top.shown_title + f" ({top.shelfmark})" * bool(top.shelfmark),
        )
        for top in tops
    ]
