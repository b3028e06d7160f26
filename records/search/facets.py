"""Facets: filtering a search by a value, and counting the hits for each value."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from records.access import Viewer
from records.cataloguing.vocabularies import load_vocabularies
from records.format.codes import language_name
from records.format.description import parse_number
from records.format.sorting import without_marks
from records.format.vocabulary import term_key
from records.models import Institution, Record
from records.models.level_labels import level_labels
from records.search import facet_values
from records.search.changes import changed_since
from records.search.facet_table import FacetColumns
from records.search.models import Collection
from records.search.periods import Period, all_dates, histogram
from records.search.postings import Postings
from records.search.tables import Integers, Mask

FACETS = {
    "status": _("Work status"),
    "institution": _("Institution"),
    "fonds": _("Fonds"),
    "collection": _("Collection"),
    "level": _("Level"),
    "digitised": _("Online"),
    "person": _("Person"),
    "place": _("Place"),
    "language": _("Language"),
    "genre": _("Genre"),
    "material": _("Material"),
    "support": _("Support"),
}
_PREFIXES = {
    "status": facet_values.STATUS,
    "level": facet_values.LEVEL,
    "person": facet_values.PERSON,
    "language": facet_values.LANGUAGE,
    "support": facet_values.SUPPORT,
    "genre": facet_values.GENRE,
    "material": facet_values.MATERIAL,
    "place": facet_values.PLACE,
    "digitised": facet_values.DIGITISED,
}
MOST_VALUES = 30


class FacetValue(NamedTuple):
    """One value of a facet, with its number of hits and whether the search filters by it."""

    value: str
    label: str
    hits: int
    chosen: bool


class Facet(NamedTuple):
    """One facet of a result, such as language, with its chosen and its commonest values."""

    name: str
    label: str
    values: list[FacetValue]


class FacetCounts(NamedTuple):
    """The total number of hits of a search, with its facets and its date histogram."""

    total: int
    facets: list[Facet]
    periods: list[Period]


def with_value(postings: Postings, name: str, value: str) -> Mask:
    """Return the records that have this value in the facet `name`."""
    units = postings.units
    if name in ("institution", "fonds"):
        column = units.fonds if name == "fonds" else units.institutions
        found: Mask = column == (parse_number(value) or -1)
        return found
    if name == "collection":
        listed = Collection.objects.filter(slug=value).first()
        return FacetColumns(units).having(_code(listed)) if listed else units.nothing()
    return FacetColumns(units).having(_PREFIXES[name] + value)


def count_facets(
    postings: Postings, hits: Mask, chosen: Mapping[str, Sequence[str]]
) -> FacetCounts:
    """Count the hits for all facets and for the date histogram."""
    units, viewer = postings.units, postings.viewer
    total, columns = int(np.count_nonzero(hits)), FacetColumns(units)
    if columns.stamp != postings.stamp:
        # The values are newer than the hits, and may be of a record that has just been hidden.
        hits = hits & ~units.among(changed_since(postings.stamp) or ())
    counts = columns.count(hits)
    collections = {each.slug: counts.of(_code(each)) for each in Collection.objects.all()}
    commonest = {
        "institution": _commonest_numbers(units.institutions.compress(hits)),
        "fonds": _commonest_numbers(units.fonds.compress(hits)),
        "collection": dict(sorted(collections.items(), key=lambda pair: (-pair[1], pair[0]))),
        **{name: counts.commonest(letter, MOST_VALUES) for name, letter in _PREFIXES.items()},
    }
    facet_labels = FacetLabels(viewer)
    facets = []
    for name, label in FACETS.items():
        picked = chosen.get(name, ())
        # Filters add up, so every hit has the values that were chosen.
        counter = dict.fromkeys(picked, total) | {v: n for v, n in commonest[name].items() if n}
        labels = facet_labels.of(name, list(counter))
        if found := [FacetValue(v, labels[v], counter[v], v in picked) for v in labels]:
            facets.append(Facet(name, str(label), found))
    return FacetCounts(total, facets, histogram(all_dates(units, viewer), hits))


def _code(collection: Collection) -> str:
    return facet_values.CODE + term_key(collection.code)


def _commonest_numbers(column: Integers) -> dict[str, int]:
    numbers, counts = np.unique(column[column != 0], return_counts=True)
    first = np.argsort(-counts, kind="stable")[:MOST_VALUES]
    return dict(zip(map(str, numbers[first].tolist()), counts[first].tolist(), strict=True))


class FacetLabels:
    """Looks up the labels of facet values, in the active language.

    A value that the viewer may not know of, such as a hidden fonds, gets no label.
    """

    def __init__(self, viewer: Viewer) -> None:
        self._viewer = viewer
        self._term_label: Callable[[str], str] | None = None

    def of(self, name: str, values: Sequence[str]) -> dict[str, str]:
        """Return the labels of these values of the facet `name`, in the order given."""
        known = self._known(name, values) if values else {}
        return {value: known[value] for value in values if value in known}

    def _known(self, name: str, values: Sequence[str]) -> dict[str, str]:
        language = get_language()
        numbers = [number for value in values if (number := parse_number(value))]
        match name:
            case "institution":
                return {str(i.pk): i.name for i in Institution.objects.filter(pk__in=numbers)}
            case "fonds":
                tops = self._viewer.records().filter(number__in=numbers)
                return {str(top.number): top.shown_title for top in tops}
            case "collection":
                return {each.slug: str(each) for each in Collection.objects.all()}
            case "level":
                return level_labels()
            case "status":
                return {value: str(label) for value, label in Record.WorkStatus.choices}
            case "digitised":
                return {"1": str(_("Digitised"))}
            case "language":
                return {code: language_name(code, language) or code for code in values}
            case "genre" | "material" | "support":
                return self._term_labels(values, language)
        return {value: without_marks(value) for value in values}

    def _term_labels(self, values: Iterable[str], language: str) -> dict[str, str]:
        if self._term_label is None:
            vocabularies = [
                vocabulary
                for key, vocabulary in load_vocabularies().items()
                if key.startswith(("genre", "support", "nonbook"))
            ]

            def label(value: str) -> str:
                terms = filter(None, (vocabulary.find(value) for vocabulary in vocabularies))
                return next((term.label.text(language) for term in terms), value)

            self._term_label = label
        return {value: self._term_label(value) for value in values}
