"""The counts of an import, and the callbacks through which it reports records and findings."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from records.cataloguing.importing.unit_facts import UnitFacts
from records.cataloguing.protection_events import ProtectionEvent
from records.cataloguing.refusals import worded
from records.files.reading import Problem
from records.format import facts
from records.format.description import Description, format_number
from records.format.findings import Finding
from records.format.public import hidden_codes
from records.format.status import work_status
from records.models import ChangeSet

# The rule of a finding on a stored unit that its finding aid or list no longer has.
GONE = "no-longer-in-file"
# The rules of the refusals of a unit that may or may not be a stored one, and of those below it.
IN_DOUBT, HELD_BACK = "match-in-doubt", "below-a-doubt"


class ImportFinding(NamedTuple):
    """A finding, with the file and the record that it is about."""

    file: str
    position: str
    number: int | None
    finding: Finding

    @property
    def record(self) -> str:
        return format_number(self.number) if self.number else self.position

    def __str__(self) -> str:
        sys = format_number(self.number) if self.number else ""
        where = ", ".join(filter(None, (self.file, self.position, sys, self.finding.place)))
        return f"{where}: {self.finding.severity}: {worded(self.finding.message)}"


class ImportedRecord(NamedTuple):
    """A record that was accepted. In a dry run, a new number is only the likely one."""

    file: str
    position: str
    description: Description
    before: Description | None
    has_new_number: bool
    is_addition: bool = False  # new in a finding aid or list that was imported before


class Question(NamedTuple):
    """A unit of a file that may be one of the stored `candidates`, each with its system number.

    `answer` is one of these numbers, `new`, or empty while the user has not said.
    """

    key: str
    file: str
    position: str
    unit: UnitFacts
    candidates: Sequence[tuple[str, UnitFacts]]
    answer: str


@dataclass
class ImportReport:
    """The outcome of an import, filled in while it runs.

    It keeps only counts, since findings may be millions. To get each one, pass the `on_…`
    callbacks.
    """

    on_finding: Callable[[ImportFinding], None] = lambda remark: None
    on_problem: Callable[[ImportFinding], None] = lambda remark: None  # unreadable, or refused
    on_progress: Callable[[int, int], None] = lambda done, size: None  # in bytes
    on_record: Callable[[ImportedRecord], None] | None = None

    read: int = 0
    created: int = 0
    replaced: int = 0
    unchanged: int = 0
    refused: int = 0
    unreadable: int = 0
    revealed: int = 0  # replaced, and without their hide_this now
    stripped: int = 0  # replaced, and with less hidden text than before
    gone: int = 0  # stored units that their finding aid or list no longer has
    gone_changed: int = 0  # those of them that the import hides or deletes
    questions: list[Question] = field(default_factory=list)
    findings: Counter[tuple[str, str]] = field(default_factory=Counter)  # by severity and rule
    events: list[ProtectionEvent] = field(default_factory=list)  # what befalls protection
    # The numbers that unreadable parts of the files gave, and None for a part without one.
    lost_numbers: set[int | None] = field(default_factory=set)
    change_set: ChangeSet | None = None

    @property
    def errors(self) -> int:
        return sum(count for (severity, _), count in self.findings.items() if severity == "error")

    @property
    def complete(self) -> bool:
        """Whether all that the files hold has arrived."""
        return not (self.refused or self.unreadable)

    def counts(self) -> dict[str, int]:
        names = "read", "created", "replaced", "unchanged", "refused", "unreadable"
        return {
            name: getattr(self, name) for name in (*names, "revealed", "stripped", "gone_changed")
        }

    def replacement(self, before: Description, after: Description) -> None:
        self.replaced += 1
        hid = facts.hides_itself(before) and not work_status(before)  # the guard keeps a draft
        self.revealed += hid and not facts.hides_itself(after)
        self.stripped += bool(_hidden_subfields(before) - _hidden_subfields(after))

    def finding(self, remark: ImportFinding) -> None:
        self.findings[remark.finding.severity, remark.finding.rule] += 1
        self.on_finding(remark)

    def problem(self, file: str, problem: Problem) -> None:
        self.unreadable += problem.lost
        if problem.lost and not problem.tag:
            self.lost_numbers.add(problem.number)
        finding = (
            Finding("unreadable", "error", problem.message, problem.tag)
            if problem.lost
            else Finding("reading", "warning", problem.message, problem.tag)
        )
        self.on_problem(ImportFinding(file, problem.position, problem.number, finding))

    def absence(self, remark: ImportFinding) -> None:
        self.gone += 1
        self.on_problem(remark)

    def refusal(self, remark: ImportFinding) -> None:
        self.refused += 1
        self.on_problem(remark)


def _hidden_subfields(description: Description) -> Counter[tuple[str, str]]:
    """Count the hidden subfields by tag and code, to notice a replacement that loses some.

    A public export lacks them all, and may be imported over its source.
    """
    return Counter(
        (field.tag, code)
        for field in description
        if field.tag != "CAT"
        for hidden in [hidden_codes(description.edition, field)]
        for code, text in field.subfields
        if code in hidden and not (field.tag == "909" and facts.is_hiding(text))
    )
