"""Which records use a term of a vocabulary.

A record has one packed row, not a row for each term: that costs an import least, and since most
records use the same few terms, the database can group the rows before they are counted.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache

from django.db.models import Count, Q, QuerySet

from records.authorities.models import TermUse
from records.format.description import Description, Edition, Field
from records.format.editions import definition
from records.format.relators import ROLE_VOCABULARIES
from records.format.vocabulary import term_key
from records.models import Term

# In a record, a term of these vocabularies is followed by a volume or a number.
_PREFIX_VOCABULARIES = frozenset({"repertory"})
_LONGEST_KEY = 400
_SEPARATOR = "\n"  # which no key contains


@cache
def _controlled(edition: Edition) -> dict[str, frozenset[str]]:
    """Return, by tag, the subfield codes that have a vocabulary under some indicators."""
    codes: dict[str, frozenset[str]] = {}
    for entry in definition(edition).fields.values():
        own = {code for code, subfield in entry.subfields.items() if subfield.vocabulary}
        if own or entry.tag in ROLE_VOCABULARIES:
            codes[entry.tag] = codes.get(entry.tag, frozenset()).union(own)
    return codes


def _vocabulary_of(edition: Edition, field: Field, code: str) -> str:
    entry = definition(edition).of(field)
    return entry.subfields[code].vocabulary if entry and code in entry.subfields else ""


def packed_terms(description: Description) -> Iterator[tuple[str]]:
    """Yield the record's one row of `TermUse`, unless it uses no term."""
    edition, by_tag = description.edition, description.by_tag
    controlled = _controlled(edition)
    used = set()
    for tag in controlled.keys() & by_tag.keys():
        codes = controlled[tag]
        for field in by_tag[tag]:
            if tag in ROLE_VOCABULARIES:
                used.add(f"{ROLE_VOCABULARIES[tag]}:{term_key(field.ind1)}")
            for code, text in field.subfields:
                if code in codes and (vocabulary := _vocabulary_of(edition, field, code)):
                    used.add(f"{vocabulary}:{term_key(text)[:_LONGEST_KEY]}")
    if used:
        yield (f"{_SEPARATOR}{_SEPARATOR.join(sorted(used))}{_SEPARATOR}",)


def _is_use(vocabulary: str, key: str, entered: str) -> bool:
    return entered == key or (vocabulary in _PREFIX_VOCABULARIES and entered.startswith(f"{key} "))


def uses_of(vocabulary: str, value: str) -> QuerySet[TermUse]:
    """Return a row of `TermUse` for each record that uses the term."""
    start = f"{_SEPARATOR}{vocabulary}:{term_key(value)}"
    found = Q(terms__contains=start + _SEPARATOR)
    if vocabulary in _PREFIX_VOCABULARIES:
        found |= Q(terms__contains=f"{start} ")
    return TermUse.objects.filter(found).order_by()


def count_uses(terms: Iterable[Term]) -> Counter[int]:
    """Return the number of records by each term's primary key, in one pass over `TermUse`."""
    wanted: dict[str, list[tuple[str, int]]] = {}
    for term in terms:
        wanted.setdefault(term.vocabulary.key, []).append((term_key(term.value), term.pk))

    @cache
    def terms_in(use: str) -> list[int]:
        vocabulary, _, entered = use.partition(":")
        return [pk for key, pk in wanted.get(vocabulary, ()) if _is_use(vocabulary, key, entered)]

    rows = TermUse.objects.order_by()
    if len(wanted) == 1:
        rows = rows.filter(terms__contains=f"{_SEPARATOR}{next(iter(wanted))}:")
    counts: Counter[int] = Counter()
    for packed, records in rows.values_list("terms").annotate(n=Count("*")) if wanted else ():
        for pk in {pk for use in packed.split(_SEPARATOR) for pk in terms_in(use)}:
            counts[pk] += records
    return counts


def with_term_renamed(vocabulary: str, old: str, new: str, description: Description) -> Description:
    """Return the record with `new` for `old` in the subfields of that vocabulary."""

    def renamed(field: Field, code: str, text: str) -> str:
        if _vocabulary_of(description.edition, field, code) != vocabulary:
            return text
        if term_key(text) == term_key(old):
            return new
        # A new term that extends the old one must not be extended again by a second run.
        is_done = len(new) > len(old) and _is_use(vocabulary, term_key(new), term_key(text))
        if _is_use(vocabulary, term_key(old), term_key(text)) and not is_done:
            return " ".join([new, *text.split()[len(old.split()) :]])
        return text

    return description.with_fields(
        field.with_subfields((code, renamed(field, code, text)) for code, text in field.subfields)
        for field in description
    )
