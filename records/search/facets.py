"""Narrowing a result, and counting the ways to do so."""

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
from records.format import levels
from records.format.codes import language_name
from records.format.description import parse_number
from records.format.sorting import without_marks
from records.format.vocabulary import term_key
from records.models import Institution
from records.models.record import RecordQuerySet
from records.search import facet_values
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
_TRAITS = {
    "language": facet_values.LANGUAGE,
    "support": facet_values.SUPPORT,
    "genre": facet_values.GENRE,
    "material": facet_values.MATERIAL,
    "place": facet_values.PLACE,
    "digitised": facet_values.DIGITISED,
}
_ROW_END = "\x1e"
MOST_VALUES = 30
_MOST_BARS = 24


class FacetValue(NamedTuple):
    value: str
    label: str
    hits: int
    chosen: bool


class Facet(NamedTuple):
    name: str
    label: str
    values: list[FacetValue]


class Period(NamedTuple):
    """A bar of the histogram: the hits whose dates touch these years."""

    first: int
    last: int
    hits: int


class Counts(NamedTuple):
    total: int
    facets: list[Facet]
    periods: list[Period]


def narrowing(name: str, value: str) -> Q:
    if name in ("institution", "fonds"):
        return Q(**{name: parse_number(value) or 0})
    if name == "level":
        return Q(level=value)
    if name == "person":
        return _has("entry__names", value)
    if name == "collection":
        listed = Collection.objects.filter(slug=value).first()
        return in_collection(listed) if listed else Q(number=0)
    return _has("entry__traits", _TRAITS[name] + value)


def in_collection(collection: Collection) -> Q:
    return _has("entry__traits", facet_values.CODE + term_key(collection.code))


def _has(column: str, value: str) -> Q:
    # Not `contains`, which ignores case on SQLite alone.
    return Q(GreaterThan(StrIndex(F(column), Value(facet_values.packed([value]))), 0))


class _Joined(Aggregate):
    """All rows' values in one string, which is far cheaper to fetch than a row for each."""

    template = "group_concat(%(expressions)s, char(30))"
    output_field: "TextField[str, str]" = TextField()

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        template = "string_agg((%(expressions)s)::text, chr(30))"
        return self.as_sql(compiler, connection, template=template)


def count(viewer: Viewer, hits: RecordQuerySet, chosen: Mapping[str, Sequence[str]]) -> Counts:
    """All facets in one pass over the hits."""
    joined = hits.aggregate(
        total=Count("*"),
        institutions=_Joined("institution"),
        tops=_Joined("fonds"),
        levels=_Joined("level"),
        # Decades, which keeps the distinct spans few.
        spans=_Joined(F("earliest") / 100_000 * 1000 + F("latest") / 100_000),
        traits=_Joined("entry__traits"),
        names=_Joined("entry__names"),
    )

    def tally(column: str) -> Counter[str]:
        return Counter(joined[column].split(_ROW_END) if joined[column] else ())

    by_trait: dict[str, Counter[str]] = {}
    for value, number in _unpacked(tally("traits")).items():
        by_trait.setdefault(value[0], Counter())[value[1:]] = number
    codes = by_trait.get(facet_values.CODE, Counter())
    # Hardly two rows have the same names, so tallying the rows first would save nothing.
    names = (joined["names"] or "").replace(_ROW_END, "")
    counters = {
        "institution": tally("institutions"),
        "fonds": tally("tops"),
        "level": tally("levels"),
        "person": Counter(filter(None, names.split(facet_values.SEPARATOR))),
        "collection": Counter({c.slug: codes[term_key(c.code)] for c in Collection.objects.all()}),
        **{name: by_trait.get(trait, Counter()) for name, trait in _TRAITS.items()},
    }
    labelling = Labelling(viewer)
    facets = []
    for name, label in FACETS.items():
        counter, picked = counters[name], chosen.get(name, ())
        values = list(dict.fromkeys([*picked, *_commonest(counter)]))
        labels = labelling.of(name, values)
        if found := [FacetValue(v, labels[v], counter[v], v in picked) for v in labels]:
            facets.append(Facet(name, str(label), found))
    return Counts(joined["total"], facets, _periods(tally("spans")))


def _unpacked(rows: Counter[str]) -> Counter[str]:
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
    decades = {divmod(int(span), 1000): number for span, number in spans.items() if int(span) >= 0}
    if not decades:
        return []
    first, last = min(start for start, _ in decades), max(end for _, end in decades)
    step = next(s for s in (1, 2, 5, 10, 20, 50) if last // s - first // s < _MOST_BARS)
    bars = dict.fromkeys(range(first // step, last // step + 1), 0)
    for (start, end), number in decades.items():
        for bar in range(start // step, end // step + 1):
            bars[bar] += number
    return [Period(bar * step * 10, (bar + 1) * step * 10 - 1, n) for bar, n in bars.items()]


class Labelling:
    """Facet values in words. A value that the viewer may not know of gets no label."""

    def __init__(self, viewer: Viewer) -> None:
        self._viewer = viewer
        self._terms: Callable[[str], str] | None = None

    def of(self, name: str, values: Sequence[str]) -> dict[str, str]:
        known = self._known(name, values) if values else {}
        return {value: known[value] for value in values if value in known}

    def _known(self, name: str, values: Sequence[str]) -> dict[str, str]:
        language = get_language()
        numbers = [parse_number(value) or 0 for value in values]
        match name:
            case "institution":
                return {str(i.pk): i.name for i in Institution.objects.filter(pk__in=numbers)}
            case "fonds":
                tops = self._viewer.records().filter(number__in=numbers)
                return {str(top.number): top.shown_title for top in tops}
            case "collection":
                return {each.slug: str(each) for each in Collection.objects.all()}
            case "level":
                return {level.name: level.label.text(language) for level in levels.LEVELS}
            case "digitised":
                return {"1": str(_("Digitised"))}
            case "language":
                return {code: language_name(code, language) or code for code in values}
            case "genre" | "material" | "support":
                return self._term_labels(values, language)
        return {value: without_marks(value) for value in values}

    def _term_labels(self, values: Iterable[str], language: str) -> dict[str, str]:
        if self._terms is None:
            vocabularies = [
                vocabulary
                for key, vocabulary in load_vocabularies().items()
                if key.startswith(("genre", "support", "nonbook"))
            ]

            def label(value: str) -> str:
                terms = filter(None, (vocabulary.find(value) for vocabulary in vocabularies))
                return next((term.label.text(language) for term in terms), value)

            self._terms = label
        return {value: self._terms(value) for value in values}
