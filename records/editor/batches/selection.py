"""Which records a batch looks at. A selection travels and is kept as a query string."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from django.http import QueryDict
from django.utils.translation import gettext

from records.access import Viewer
from records.cataloguing.refusals import Refused
from records.cataloguing.tables import chunks
from records.editor.batches.quality.marks import breaking, rule_summary
from records.format.description import format_number, parse_number
from records.format.excerpts import excerpt
from records.format.findings import Finding
from records.hierarchy import hierarchy
from records.models import Institution, Record
from records.models.record import RecordQuerySet
from records.search.finding import Search
from records.search.query import FaultyQuery

# A link need not name the source where a parameter tells it.
_IMPLIED = {"root": "root", "numbers": "numbers", "q": "search", "rule": "findings"}


@dataclass(frozen=True)
class Breach:
    """The viewer's records with some finding, as the quality page narrows them."""

    viewer: Viewer
    rule: str
    severity: str
    institution_id: int | None
    fonds_id: int | None

    @classmethod
    def read(cls, viewer: Viewer, parameters: QueryDict) -> Self:
        def number(name: str) -> int | None:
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
        narrowed = {"institution": self.institution_id, "fonds": self.fonds_id}
        return self.viewer.own_records().filter(
            **{name: key for name, key in narrowed.items() if key is not None}
        )

    def records(self) -> RecordQuerySet:
        return self.scope().filter(breaking(self.rule, self.severity))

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
        return Institution.objects.filter(pk=self.institution_id or 0).first()

    @cached_property
    def fonds(self) -> Record | None:
        return self.viewer.records().filter(number=self.fonds_id or 0).first()


class Selection:
    """`source` is `root`, `numbers`, `search`, `findings` or `all`; the rest depends on it."""

    def __init__(self, viewer: Viewer, parameters: QueryDict) -> None:
        self.viewer, self.parameters = viewer, parameters
        implied = (source for name, source in _IMPLIED.items() if name in parameters)
        self.source = parameters.get("source") or next(implied, "")

    def numbers(self, limit: int | None = None) -> list[int]:
        """Only records that the viewer may change. Raises Refused."""
        if self.source == "numbers":
            return self._listed()[:limit]
        try:
            records = self._records().filter(self.viewer.owns())
            return sorted(records.values_list("number", flat=True)[:limit])
        except FaultyQuery as fault:
            raise Refused(str(fault)) from None

    @cached_property
    def root(self) -> Record | None:
        number = parse_number(self.parameters.get("root", "")) or 0
        return self.viewer.records().filter(number=number).first()

    @cached_property
    def breach(self) -> Breach:
        return Breach.read(self.viewer, self.parameters)

    def _records(self) -> RecordQuerySet:
        match self.source:
            case "root" if self.root:
                return self.viewer.records().filter(hierarchy().within(self.root.number))
            case "root":
                raise Refused(gettext("Enter the system number of an existing unit."))
            case "search":
                return Search.from_parameters(self.viewer, self.parameters).records()
            case "findings":
                return self.breach.records()
            case "all":
                return self.viewer.records()
        raise Refused(gettext("Choose the records."))

    def _listed(self) -> list[int]:
        words = self.parameters.get("numbers", "").replace(",", " ").replace(";", " ").split()
        if faulty := [excerpt(word) for word in words if parse_number(word) is None]:
            raise Refused(
                gettext("These are no system numbers: %(words)s") % {"words": _some(faulty)}
            )
        numbers = sorted({parse_number(word) or 0 for word in words})
        own = self.viewer.own_records().values_list("number", flat=True)
        found = {number for chunk in chunks(numbers) for number in own.filter(number__in=chunk)}
        if missing := [format_number(number) for number in numbers if number not in found]:
            raise Refused(
                gettext("These records do not exist, or are not yours to change: %(numbers)s")
                % {"numbers": _some(missing)}
            )
        return numbers


def _some(words: list[str]) -> str:
    return ", ".join(words[:50]) + (" …" if len(words) > 50 else "")
