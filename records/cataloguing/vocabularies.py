"""The vocabularies of the database, as the format code takes them."""

from pathlib import Path

import msgspec
from django.db import transaction

from records import models
from records.format.vocabulary import Term, Vocabulary, read_vocabularies
from records.format.wording import LANGUAGES, Label

_LABELS = tuple(f"label_{language}" for language in LANGUAGES)
_PLAIN = tuple(name for name in Term.__struct_fields__ if name != "label")


def load_vocabularies() -> dict[str, Vocabulary]:
    """Two small queries and no cache, so that a change in the admin works at once everywhere."""
    terms: dict[int, list[Term]] = {}
    for owner, *row in models.Term.objects.values_list("vocabulary", *_LABELS, *_PLAIN):
        plain = dict(zip(_PLAIN, row[4:], strict=True))
        label = Label(*(text or plain["value"] for text in row[:4]))
        terms.setdefault(owner, []).append(Term(label=label, **plain))
    return {
        row.key: Vocabulary(row.key, row.label, row.closed, terms.get(row.pk, ()))
        for row in models.Vocabulary.objects.all()
    }


@transaction.atomic
def install_vocabularies(folder: Path) -> None:
    """Add the shipped vocabularies that are missing. The others belong to the administrators."""
    present = set(models.Vocabulary.objects.values_list("key", flat=True))
    for key, shipped in read_vocabularies(folder).items():
        if key in present:
            continue
        row = models.Vocabulary.objects.create(
            key=key, closed=shipped.closed, **_label_columns(shipped.label)
        )
        models.Term.objects.bulk_create(
            models.Term(
                vocabulary=row,
                order=10 * place,
                **_label_columns(term.label),
                **{name: getattr(term, name) for name in _PLAIN},
            )
            for place, term in enumerate(shipped.terms, 1)
        )


def _label_columns(label: Label) -> dict[str, str]:
    return dict(zip(_LABELS, msgspec.structs.astuple(label), strict=True))
