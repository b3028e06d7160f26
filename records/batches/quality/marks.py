"""The stored form of a record's findings ("marks"), and the query that searches it.

Each mark is `severity:rule` with a space on either side, so that a substring search finds it: `
error:field-missing warning:909-abolished `.
"""

from collections.abc import Iterable

from django.db.models import Q
from django.utils.translation import gettext

from records.batches.models import OwnBreaches, RelationBreaches
from records.batches.quality.essentials import ESSENTIALS
from records.format.findings import Finding
from records.format.validation import RULES
from records.format.wording import gettext_noop

TABLES = (OwnBreaches, RelationBreaches)

_RELATION_SUMMARIES = {
    "link-missing": gettext_noop("A link points to a record that does not exist."),
    "link-cycle": gettext_noop("A link leads back to the record itself."),
    "tree-too-deep": gettext_noop("A unit stands too deep in the tree."),
    "link-to-hidden": gettext_noop("A public record links to a hidden one."),
    "level-order": gettext_noop("A unit stands below one of a lower level."),
    "level-repeated": gettext_noop("A unit stands below one of the same level."),
    "490-path-incomplete": gettext_noop("490 $a does not name every unit above."),
    "690-repeated-below": gettext_noop("A 690 repeats one of a unit above."),
}


def marks_of(findings: Iterable[Finding]) -> str:
    marks = sorted({f"{finding.severity}:{finding.rule}" for finding in findings})
    return f" {' '.join(marks)} " if marks else ""


def has_finding(rule: str = "", severity: str = "") -> Q:
    """Return a filter on records with such a finding. An empty rule or severity matches any."""
    text = (f" {severity}:" if severity else ":") + (f"{rule} " if rule else "")
    found = Q()
    for table in TABLES:
        if not rule or (rule in RULES) == (table is OwnBreaches):
            found |= Q(number__in=table.objects.filter(marks__contains=text).values("record"))
    return found


def rule_summary(rule: str) -> str:
    """Return a rule's translated summary, or an empty string if there is no such rule."""
    if rule in ESSENTIALS:
        return gettext(ESSENTIALS[rule].summary)
    summary = RULES[rule].summary if rule in RULES else _RELATION_SUMMARIES.get(rule)
    return gettext(summary) if summary else ""
