"""How many of a viewer's records have findings, and where."""

from collections import Counter
from typing import NamedTuple

from django.db.models import Count, Q

from records.batches.quality.marks import TABLES, breaking, rule_summary
from records.models.record import RecordQuerySet


class RuleCount(NamedTuple):
    rule: str
    severity: str
    summary: str
    records: int


def by_rule(records: RecordQuerySet) -> list[RuleCount]:
    """Errors first, and the most frequent first."""
    counts: Counter[str] = Counter()
    for table in TABLES:
        rows = table.objects.filter(record__in=records).values_list("marks").annotate(n=Count("*"))
        for marks, count in rows:
            counts.update(dict.fromkeys(marks.split(), count))
    found = []
    for mark, count in counts.items():
        severity, _, rule = mark.partition(":")
        found.append(RuleCount(rule, severity, rule_summary(rule), count))
    return sorted(found, key=lambda each: (each.severity, -each.records, each.rule))


class Tally(NamedTuple):
    records: int = 0
    found: int = 0  # with such a finding
    faulty: int = 0  # of these, with an error

    @property
    def warned(self) -> int:
        return self.found - self.faulty

    @property
    def clean(self) -> int:
        return self.records - self.found

    def plus(self, other: "Tally") -> "Tally":
        return Tally(*(a + b for a, b in zip(self, other, strict=True)))


class Tallies(NamedTuple):
    total: Tally
    by_institution: dict[int, Tally]
    by_fonds: dict[int, Tally]


def tally(records: RecordQuerySet, rule: str, severity: str) -> Tallies:
    errors = Q(number=0) if severity == "warning" else breaking(rule, "error")
    rows = records.values_list("institution", "fonds").annotate(
        Count("number"),
        found=Count("number", filter=breaking(rule, severity)),
        faulty=Count("number", filter=errors),
    )
    total = Tally()
    by_institution: dict[int, Tally] = {}
    by_fonds: dict[int, Tally] = {}
    for institution, fonds, *counts in rows:
        own = Tally(*counts)
        total = total.plus(own)
        for key, tallies in ((institution, by_institution), (fonds, by_fonds)):
            if key:
                tallies[key] = own.plus(tallies[key]) if key in tallies else own
    return Tallies(total, by_institution, by_fonds)
