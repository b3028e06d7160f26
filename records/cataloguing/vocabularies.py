"""Loading the vocabularies from the database for the format code, and installing shipped ones."""

from collections.abc import Iterator
from functools import cached_property, partial
from pathlib import Path

import msgspec

from records import models
from records.cataloguing import shipped
from records.format.vocabulary import Vocabulary, VocabularyTerm, read_vocabularies, term_key
from records.format.wording import LANGUAGES, Label

_LABELS = tuple(f"label_{language}" for language in LANGUAGES)
_PLAIN = tuple(name for name in VocabularyTerm.__struct_fields__ if name != "label")


def load_vocabularies() -> dict[str, Vocabulary]:
    """Return all vocabularies by key. There is no cache, so a change in the admin works at once."""
    terms: dict[int, list[VocabularyTerm]] = {}
    for owner, *row in models.Term.objects.values_list("vocabulary", *_LABELS, *_PLAIN):
        labels, values = row[: len(_LABELS)], row[len(_LABELS) :]
        plain = dict(zip(_PLAIN, values, strict=True))
        label = Label(*(text or plain["value"] for text in labels))
        terms.setdefault(owner, []).append(VocabularyTerm(label=label, **plain))
    return {
        row.key: Vocabulary(row.key, row.label, row.closed, terms.get(row.pk, ()))
        for row in models.Vocabulary.objects.all()
    }


def install_vocabularies(folder: Path) -> None:
    """Add and update the vocabularies and terms of `folder`, as `shipped` describes."""
    shipped.install(shipped_vocabulary_rows(folder))


def shipped_vocabulary_rows(folder: Path) -> Iterator[shipped.ShippedRow]:
    for key, vocabulary in read_vocabularies(folder).items():
        terms = _TermRows(vocabulary)
        yield shipped.ShippedRow(
            f"vocabulary {key}",
            _vocabulary_columns(vocabulary),
            models.Vocabulary.objects.filter(key=key).first,
            terms.create_all,
        )
        for place, term in enumerate(vocabulary.terms):
            yield shipped.ShippedRow(
                f"term {key} {term_key(term.value)}",
                _term_columns(term),
                partial(terms.find, term),
                partial(terms.create, place),
            )


class _TermRows:
    """The stored terms of one shipped vocabulary."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary

    @cached_property
    def _by_key(self) -> dict[str, models.Term]:
        rows = models.Term.objects.filter(vocabulary__key=self._vocabulary.key)
        return {term_key(row.value): row for row in rows}

    def find(self, term: VocabularyTerm) -> models.Term | None:
        return self._by_key.get(term_key(term.value))

    def create_all(self) -> None:
        vocabulary = self._vocabulary
        row = models.Vocabulary.objects.create(
            key=vocabulary.key, **_vocabulary_columns(vocabulary)
        )
        models.Term.objects.bulk_create(
            models.Term(vocabulary=row, order=10 * place, **_term_columns(term))
            for place, term in enumerate(vocabulary.terms, 1)
        )

    def create(self, place: int) -> None:
        """Add a term to a list that exists, after the term that it follows in the shipped list."""
        terms = self._vocabulary.terms
        before = next(filter(None, map(self.find, reversed(terms[:place]))), None)
        if row := models.Vocabulary.objects.filter(key=self._vocabulary.key).first():
            self._by_key[term_key(terms[place].value)] = row.terms.create(
                order=before.order if before else 10 * place, **_term_columns(terms[place])
            )


def _vocabulary_columns(vocabulary: Vocabulary) -> dict[str, object]:
    return {"closed": vocabulary.closed, **_label_columns(vocabulary.label)}


def _term_columns(term: VocabularyTerm) -> dict[str, object]:
    return {name: getattr(term, name) for name in _PLAIN} | _label_columns(term.label)


def _label_columns(label: Label) -> dict[str, str]:
    return dict(zip(_LABELS, msgspec.structs.astuple(label), strict=True))
