"""All findings on a record, those about its links included, and which of them an edit adds."""

from collections import Counter
from collections.abc import Iterable, Sequence

from records.access import Viewer
from records.cataloguing.relatives import Relatives, shelfmark_findings
from records.cataloguing.vocabularies import load_vocabularies
from records.format.description import Description
from records.format.findings import Finding
from records.format.relations import relative_of
from records.format.validation import validate
from records.format.vocabulary import Vocabularies


def review(
    viewer: Viewer, description: Description, vocabularies: Vocabularies | None = None
) -> list[Finding]:
    """Return all findings on one record, stored or not. Stores nothing."""
    relatives = Relatives(viewer)
    relative = relative_of(description)
    findings = validate(description, vocabularies or load_vocabularies())
    if description.number is not None:
        relatives.pending[description.number] = relative
    relatives.load_above([relative])
    findings += relatives.findings_after_write(relative)
    stored = relatives.stored(description.number) if description.number else None
    if stored and stored.level != relative.level:
        findings += relatives.findings_below(relative)
    return [*findings, *shelfmark_findings(viewer, description)]


def added_errors(
    description: Description,
    findings: Iterable[Finding],
    previous: Description,
    previous_findings: Iterable[Finding],
) -> list[Finding]:
    """Return the errors that are new. Replacing one wrong value by another counts as new."""
    old = Counter(_identity(previous, f) for f in previous_findings if f.is_error)
    added = []
    for finding in errors(findings):
        identity = _identity(description, finding)
        old[identity] -= 1
        if old[identity] < 0:
            added.append(finding)
    return added


def errors(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.is_error]


def _identity(description: Description, finding: Finding) -> tuple[object, ...]:
    texts: Sequence[object] = ()
    if finding.position is not None and finding.subfield:
        field = description.fields[finding.position]
        at = finding.subposition
        texts = field.all(finding.subfield) if at is None else field.subfields[at : at + 1]
    return finding.rule, finding.tag, finding.subfield, *texts
