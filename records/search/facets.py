"""Facets: filtering a search by a value, and counting the hits for each value."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from django.db.models import Aggregate, Count, F, Q, TextField, Value
from django.db.models.functions import StrIndex
from django.db.models.lookups import GreaterThan
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from records.access import Viewer
from records.cataloguing.vocabularies import load_vocabularies
from records.format.codes import language_name
from records.format.description import parse_number
from records.format.sorting import without_marks
from records.format.vocabulary import term_key
from records.models import Institution
from records.models.level_labels import level_labels
from records.models.record import RecordQuerySet
from records.search import facet_values
from records.search.matching import NOTHING
from records.search.models import Collection

FACETS = {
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
    "language": facet_values.LANGUAGE,
    "support": facet_values.SUPPORT,
    "genre": facet_values.GENRE,
    "material": facet_values.MATERIAL,
    "place": facet_values.PLACE,
    "digitised": facet_values.DIGITISED,
}
_ROW_END = "\x1e"
MOST_VALUES = 30
_MOST_PERIODS = 24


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


class Period(NamedTuple):
    """A bar of the date histogram, with the number of hits whose dates touch its years."""

    first: int
    last: int
    hits: int


class FacetCounts(NamedTuple):
    """The total number of hits of a search, with its facets and its date histogram."""

    total: int
    facets: list[Facet]
    periods: list[Period]


def facet_filter(name: str, value: str) -> Q:
    """Return a filter for the records that have this value in the facet `name`."""
    if name in ("institution", "fonds"):
        number = parse_number(value)
        return NOTHING if number is None else Q(**{name: number})
    if name == "level":
        return Q(level=value)
    if name == "person":
        return _has("entry__names", value)
    if name == "collection":
        listed = Collection.objects.filter(slug=value).first()
        return in_collection(listed) if listed else NOTHING
    return _has("entry__traits", _PREFIXES[name] + value)


def in_collection(collection: Collection) -> Q:
    """Return a filter for the records that have the collection's code in 909 $f."""
    return _has("entry__traits", facet_values.CODE + term_key(collection.code))


def _has(column: str, value: str) -> Q:
    # Not `contains`, which ignores case on SQLite alone.
    return Q(GreaterThan(StrIndex(F(column), Value(facet_values.packed([value]))), 0))


class _Concatenation(Aggregate):
    """An aggregate that joins all rows' values, which is far cheaper than fetching each row."""

    template = "group_concat(%(expressions)s, char(30))"
    output_field: "TextField[str, str]" = TextField()

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        template = "string_agg((%(expressions)s)::text, chr(30))"
        return self.as_sql(compiler, connection, template=template)


def count_facets(
    viewer: Viewer, hits: RecordQuerySet, chosen: Mapping[str, Sequence[str]]
) -> FacetCounts:
    """Count the hits for all facets and for the date histogram, in one pass over them."""
    joined = hits.aggregate(
        total=Count("*"),
        institutions=_Concatenation("institution"),
        tops=_Concatenation("fonds"),
        levels=_Concatenation("level"),
        # First and last decade as one integer, which keeps the distinct spans few.
        spans=_Concatenation(F("earliest") / 100_000 * 1000 + F("latest") / 100_000),
        facet_values=_Concatenation("entry__traits"),
        names=_Concatenation("entry__names"),
    )

    def tally(column: str) -> Counter[str]:
        return Counter(joined[column].split(_ROW_END) if joined[column] else ())

    by_prefix: dict[str, Counter[str]] = {}
    for value, number in _unpacked(tally("facet_values")).items():
        by_prefix.setdefault(value[0], Counter())[value[1:]] = number
    codes = by_prefix.get(facet_values.CODE, Counter())
    # Hardly two rows have the same names, so tallying the rows first would save nothing.
    names = (joined["names"] or "").replace(_ROW_END, "")
    counters = {
        "institution": tally("institutions"),
        "fonds": tally("tops"),
        "level": tally("levels"),
        "person": Counter(filter(None, names.split(facet_values.SEPARATOR))),
        "collection": Counter({c.slug: codes[term_key(c.code)] for c in Collection.objects.all()}),
        **{name: by_prefix.get(prefix, Counter()) for name, prefix in _PREFIXES.items()},
    }
    facet_labels = FacetLabels(viewer)
    facets = []
    for name, label in FACETS.items():
        counter, picked = counters[name], chosen.get(name, ())
        values = list(dict.fromkeys([*picked, *_commonest(counter)]))
        labels = facet_labels.of(name, values)
        if found := [FacetValue(v, labels[v], counter[v], v in picked) for v in labels]:
            facets.append(Facet(name, str(label), found))
    return FacetCounts(joined["total"], facets, _periods(tally("spans")))


def _unpacked(rows: Counter[str]) -> Counter[str]:
    """Turn a count of packed rows into a count of the single values in them."""
    values: dict[str, int] = {}
    for row, number in rows.items():
        for value in row.split(facet_values.SEPARATOR):
            if value:
                values[value] = values.get(value, 0) + number
    return Counter(values)


def _commonest(counter: Counter[str]) -> list[str]:
    least = max(1, min((n for _, n in counter.most_common(MOST_VALUES + 1)), default=1))
    ranked = sorted((-n, value) for value, n in counter.items() if n >= least and value)
    return [value for _, value in ranked[:MOST_VALUES]]


def _periods(spans: Counter[str]) -> list[Period]:
    """Return the histogram, with the narrowest bars of which `_MOST_PERIODS` cover all hits."""
    decades = {divmod(int(span), 1000): number for span, number in spans.items() if int(span) >= 0}
    if not decades:
        return []
    first, last = min(start for start, _ in decades), max(end for _, end in decades)
    step = next(s for s in (1, 2, 5, 10, 20, 50) if last // s - first // s < _MOST_PERIODS)
    bars = dict.fromkeys(range(first // step, last // step + 1), 0)
    for (start, end), number in decades.items():
        for bar in range(start // step, end // step + 1):
            bars[bar] += number
    return [Period(bar * step * 10, (bar + 1) * step * 10 - 1, n) for bar, n in bars.items()]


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
