"""Signal handlers that move datestamps when an institution, a collection or a term changes.

Such a change alters the public form of records that nobody has edited, and harvesters must be told.
"""

import re
from collections.abc import Callable, Iterable
from typing import Any

from django.db.models import Model, Q
from django.db.models.signals import post_delete, post_save, pre_save

from records.cataloguing.writing import locked
from records.harvest import sets
from records.harvest.mirror import linking_to, redate, review, touch
from records.harvest.models import AidHeader, RecordHeader
from records.models import Institution, InstitutionName, Record, SpecialEntry, Term
from records.search.filters import in_collection
from records.search.models import Collection

_MARC_EQUIVALENTS = ("codes", "relator", "content_type", "media_type", "carrier_type", "genre")


def connect_signals() -> None:
    """Connect the handlers. Signals catch changes from the admin and from scripts alike."""
    _watch(Institution, ("name", "isil"), _institution_renamed)
    _watch(
        Institution,
        ("country", "address", "email", "url"),
        lambda each: _redate_finding_aids(each.pk),
    )
    _watch(
        InstitutionName,
        ("name", "institution_id"),
        lambda each: _redate_finding_aids(each.institution_id),
    )
    _watch(Collection, ("slug", "code"), _collection_changed)
    _watch(Term, ("value", "vocabulary_id", "label_de", *_MARC_EQUIVALENTS), _term_changed)


def _watch(model: type[Model], columns: Iterable[str], on_change: Callable[[Any], None]) -> None:
    """Call `on_change` when a row is added, deleted, or changed in one of `columns`.

    After a change it is called twice: with the row as it was, and as it is.
    """

    def remember(instance: Model, **_signal: Any) -> None:
        vars(instance)["as_stored"] = model._default_manager.filter(pk=instance.pk).first()

    def saved(instance: Model, **_signal: Any) -> None:
        old = vars(instance)["as_stored"]
        if old is None or any(getattr(old, name) != getattr(instance, name) for name in columns):
            with locked():
                for each in filter(None, (old, instance)):
                    on_change(each)

    def deleted(instance: Model, **_signal: Any) -> None:
        with locked():
            on_change(instance)

    pre_save.connect(remember, model, weak=False, dispatch_uid="harvest")
    post_save.connect(saved, model, weak=False)
    post_delete.connect(deleted, model, weak=False)


def _public(condition: Q) -> list[int]:
    return list(Record.objects.public().filter(condition).values_list("number", flat=True))


def _institution_renamed(institution: Institution) -> None:
    own = _public(Q(institution=institution.pk))
    touch(linking_to(own).union(own))


def _redate_finding_aids(institution: int) -> None:
    tops = Record.objects.filter(institution=institution).values("fonds")
    redate(AidHeader.objects.filter(record__in=tops))


def _collection_changed(collection: Collection) -> None:
    listed = RecordHeader.objects.filter(sets.members(f"{sets.COLLECTION}:{collection.slug}"))
    review({*listed.values_list("record", flat=True), *_public(in_collection(collection))})


def _term_changed(term: Term) -> None:
    """Move the datestamps of the records that may use the term.

    Terms match loosely, so this takes all records with the term's longest plain word.
    """
    if len(term.value) == 1:  # a role, which records name by an indicator
        touch(_public(Q(number__in=SpecialEntry.objects.values("record"))))
        return
    word = max(re.findall("[A-Za-z0-9]+", term.value), key=len, default="")
    touch(_public(Q(content__data__icontains=word)))
