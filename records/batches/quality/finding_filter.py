"""Selecting the records that have a certain finding."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from django.http import QueryDict
from django.utils.translation import gettext

from records.access import Viewer
from records.batches.quality.marks import has_finding, rule_summary
from records.format.description import parse_number
from records.format.findings import Finding
from records.models import Institution, Record
from records.models.record import RecordQuerySet


@dataclass(frozen=True)
class FindingFilter:
    """A filter on the viewer's records by rule, severity, institution and fonds.

    An empty value matches any. The quality page and a batch's `Selection` read it from the same
    query parameters.
    """

    viewer: Viewer
    rule: str
    severity: str
    institution_id: int | None
    fonds_id: int | None

    @classmethod
    def read(cls, viewer: Viewer, parameters: QueryDict) -> Self:
        def number(name: str) -> int | None:
            # An unreadable number becomes 0, which matches nothing. None would match everything.
            return (parse_number(text) or 0) if (text := parameters.get(name)) else None

        rule, severity = parameters.get("rule", ""), parameters.get("severity", "")
        return cls(
            viewer,
            re.sub(r"[^\w-]", "?", rule[:80]),
            severity if severity in ("error", "warning") else "",
            number("institution"),
            number("fonds"),
        )

    def scope(self) -> RecordQuerySet:
        """Return the viewer's records in the institution and fonds, with or without findings."""
        narrowed = {"institution": self.institution_id, "fonds": self.fonds_id}
        return self.viewer.own_records().filter(
            **{name: key for name, key in narrowed.items() if key is not None}
        )

    def records(self) -> RecordQuerySet:
        """Return the records in `scope` that have such a finding."""
        return self.scope().filter(has_finding(self.rule, self.severity))

    def covers(self, finding: Finding) -> bool:
        return self.rule in ("", finding.rule) and self.severity in ("", finding.severity)

    @property
    def summary(self) -> str:
        if self.rule:
            return rule_summary(self.rule) or self.rule
        return {
            "error": gettext("Records with errors"),
            "warning": gettext("Records with warnings"),
        }.get(self.severity, gettext("Records with findings"))

    @cached_property
    def institution(self) -> Institution | None:
        if self.institution_id is None:
            return None
        return Institution.objects.filter(pk=self.institution_id).first()

    @cached_property
    def fonds(self) -> Record | None:
        if self.fonds_id is None:
            return None
        return self.viewer.records().filter(number=self.fonds_id).first()
