"""Counting the records that have findings: by rule, by institution and by fonds."""

from collections import Counter
from typing import NamedTuple

from django.db.models import Count, Q

from records.batches.quality.marks import TABLES, has_finding, rule_summary
from records.models.record import RecordQuerySet


class RuleCount(NamedTuple):
    """The number of records that break one rule."""

    rule: str
    severity: str
    summary: str
    records: int


def by_rule(records: RecordQuerySet) -> list[RuleCount]:
    """Count the records that break each rule. Errors come first, then the most frequent."""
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
    """The number of records in a group, and how many of them have findings and errors."""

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
    """A `Tally` for all records, and one for each institution and fonds, by primary key."""

    total: Tally
    by_institution: dict[int, Tally]
    by_fonds: dict[int, Tally]


def tally(records: RecordQuerySet, rule: str, severity: str) -> Tallies:
    """Count the records, and those with such a finding. An empty rule or severity matches any."""
    # No record has the number 0: where only warnings are asked for, no error is counted.
    errors = Q(number=0) if severity == "warning" else has_finding(rule, "error")
    rows = records.values_list("institution", "fonds").annotate(
        Count("number"),
        found=Count("number", filter=has_finding(rule, severity)),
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
