"""Noting on each write which rules a record breaks by itself."""

import hashlib
from collections.abc import Mapping, Sequence
from typing import Any

import msgspec

from records.batches.models import Breaches, LastCheck, OwnBreaches
from records.batches.quality.essentials import ESSENTIALS
from records.batches.quality.marks import marks_of
from records.cataloguing.mirrors import Change, Mirror
from records.cataloguing.vocabularies import load_vocabularies
from records.format.description import Description
from records.format.validation import RULES, validate
from records.format.vocabulary import Vocabularies
from records.models.bulk import delete_rows, insert_rows


def rules_digest(vocabularies: Vocabularies) -> str:
    """Return a digest of all that findings depend on: rules, definition, code and vocabularies."""
    rules = [(rule.name, rule.severity, rule.lenient_in) for rule in RULES.values()]
    terms = [(key, each.closed, each.terms) for key, each in sorted(vocabularies.items())]
    return hashlib.sha256(
        msgspec.json.encode([rules, list(ESSENTIALS), terms, FindingsMirror().inputs()])
    ).hexdigest()


def last_check(**_signal: Any) -> LastCheck:
    """Return the one `LastCheck` row. `migrate` makes it, while there is nothing to check."""
    defaults = {"yardstick": lambda: rules_digest(load_vocabularies())}
    return LastCheck.objects.get_or_create(pk=1, defaults=defaults)[0]


def store_marks(table: type[Breaches], marks: Mapping[int, str]) -> None:
    delete_rows(table, "record", marks)
    insert_rows(table, ("record", "marks"), [(n, text) for n, text in marks.items() if text])


def differing_marks(table: type[Breaches], marks: Mapping[int, str]) -> dict[int, str]:
    rows = table._default_manager.filter(pk__in=list(marks))
    held = dict(rows.values_list("pk", "marks"))
    return {number: text for number, text in marks.items() if held.get(number, "") != text}


def own_marks(descriptions: Sequence[Description], vocabularies: Vocabularies) -> dict[int, str]:
    return {each.assigned_number: marks_of(validate(each, vocabularies)) for each in descriptions}


class FindingsMirror(Mirror):
    """Stores each record's own findings, for the quality page.

    An upgrade does not wait for them: that page checks all records again when `rules_digest` has
    changed. Raise `version` when a rule's check finds something else than before.
    """

    name = "findings"
    version = 2

    def refresh(self, changes: Sequence[Change]) -> None:
        delete_rows(OwnBreaches, "record", [c.number for c in changes if c.before is not None])
        rows = [(c.number, marks_of(c.findings)) for c in changes if c.findings and c.after]
        if rows:
            insert_rows(OwnBreaches, ("record", "marks"), rows)

    def differing(self, descriptions: Sequence[Description]) -> set[int]:
        vocabularies = load_vocabularies()
        if last_check().yardstick != rules_digest(vocabularies):
            return set()  # out of date, which is no damage: the next check mends it
        return set(differing_marks(OwnBreaches, own_marks(descriptions, vocabularies)))

    def repair(self, descriptions: Sequence[Description]) -> None:
        store_marks(OwnBreaches, own_marks(descriptions, load_vocabularies()))
