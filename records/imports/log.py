"""Logs an import from the browser: a full report as CSV, and a summary for the page."""

from collections import Counter, defaultdict, deque
from collections.abc import Sequence
from typing import Any, BinaryIO

from django.utils.translation import get_language, gettext

from records.access import Viewer
from records.cataloguing.importing import ImportedRecord, ImportFinding, Sources
from records.cataloguing.importing.report import GONE, HELD_BACK, IN_DOUBT, Question
from records.cataloguing.importing.shelfmarks_in_use import IN_USE
from records.cataloguing.importing.unit_facts import UnitFacts, unit_facts
from records.cataloguing.positions import worded_position
from records.files.sheets import delimited
from records.files.tagged import format_field
from records.format import facts
from records.format.conventions import conventions
from records.format.description import Description, encode_fields, format_number
from records.format.excerpts import excerpt
from records.format.relations import Relative
from records.format.sorting import without_marks
from records.imports.hints import finding_for_page
from records.imports.tree_preview import TreePreview

# How many the page shows: findings of one rule, problems, changed records, and whole records.
EXAMPLES, PROBLEMS, CHANGES, SPECIMENS = 5, 100, 50, 3

_LONGEST_LINE = 400
# The problems that the page shows in sections of their own, and not by their severity.
_SECTIONS = {GONE: GONE, IN_USE: IN_USE, IN_DOUBT: IN_DOUBT, HELD_BACK: IN_DOUBT}


class ImportLog:
    """The receiver of an `ImportReport`'s callbacks: `finding`, `problem` and `record`.

    It writes each as a line of CSV into `file`, and keeps the first few for `summary`.
    """

    def __init__(self, file: BinaryIO, dry_run: bool) -> None:
        self._file = file
        self._rows: deque[tuple[str, ...]] = deque()
        self._lines = delimited.write(iter(self._rows.popleft, None))
        self._dry_run = dry_run
        self._kinds = {"error": gettext("Error"), "warning": gettext("Warning")}
        self._new, self._changed = gettext("New"), gettext("Changed")
        self._unchanged = gettext("Unchanged")
        self._rules: dict[str, dict[str, Any]] = {}
        self._problems: dict[str, list[dict[str, str]]] = defaultdict(list)
        self._additions: list[dict[str, str]] = []
        self._addition_count = 0
        self._problem_counts: Counter[str] = Counter()
        self._changes: list[dict[str, Any]] = []
        self._shifts: list[dict[str, Any]] = []
        self._specimens: list[list[str]] = []
        self._editions: Counter[str] = Counter()
        self._tree_preview = TreePreview()
        self._write(
            *(gettext("File"), gettext("Position"), gettext("System number"), gettext("Result")),
            *(gettext("Field"), gettext("Rule"), gettext("Title or message")),
        )

    def finding(self, remark: ImportFinding) -> None:
        finding, line = remark.finding, self._logged(remark)
        rule = self._rules.setdefault(
            finding.rule, {"rule": finding.rule, "error": finding.is_error, "count": 0, "lines": []}
        )
        rule["count"] += 1
        if rule["count"] <= EXAMPLES:
            rule["lines"].append(line)

    def problem(self, remark: ImportFinding) -> None:
        kind = _SECTIONS.get(remark.finding.rule, remark.finding.severity)
        line, lines = self._logged(remark), self._problems[kind]
        self._problem_counts[kind] += 1
        if kind == GONE and remark.number:
            line["sys"] = format_number(remark.number)
        if len(lines) < PROBLEMS:
            lines.append(line)

    def record(self, imported: ImportedRecord) -> None:
        description, before = imported.description, imported.before
        is_final = not (self._dry_run and imported.has_new_number)
        sys = format_number(description.assigned_number) if is_final else ""
        title = _storable(without_marks(facts.title(description)))
        outcome = self._new
        if before is not None:
            outcome = self._unchanged if before == description else self._changed
        self._write(imported.file, worded_position(imported.position), sys, outcome, "", "", title)
        self._editions[description.edition] += 1
        self._tree_preview.add(description, sys)
        if imported.is_addition:
            self._addition_count += 1
            if len(self._additions) < PROBLEMS:
                self._additions.append(_shown(unit_facts("", None, description), sys))
        if before is None:
            if len(self._specimens) < SPECIMENS:
                self._specimens.append([_storable(format_field(f)) for f in description][:80])
        elif before != description and len(self._changes) < CHANGES:
            # One new unit shifts all that follow it, which must not crowd out the other changes.
            is_shifted = _apart_from_order(before) == _apart_from_order(description)
            changes = self._shifts if is_shifted else self._changes
            if len(changes) < CHANGES:
                sides = {"before": _encoded(before), "after": _encoded(description)}
                changes.append({"sys": sys, "title": title, **sides})

    def summary(self, viewer: Viewer, sources: Sources, units: list[Relative]) -> dict[str, Any]:
        """Return what the page shows of the import, as JSON for the job's result."""
        formats = []
        for path in sources.paths:
            with sources.open(path) as reading:
                formats.append(reading.label.text(get_language()))
        rules = sorted(self._rules.values(), key=lambda rule: (not rule["error"], -rule["count"]))
        return {
            "formats": list(dict.fromkeys(formats)),
            "editions": [conventions(edition).name for edition, _ in self._editions.most_common()],
            "rules": rules,
            "errors": sum(rule["count"] for rule in rules if rule["error"]),
            "warnings": sum(rule["count"] for rule in rules if not rule["error"]),
            "losses": self._problems["error"],
            "remarks": self._problems["warning"],
            "remark_count": self._problem_counts["warning"],
            "gone": self._problems[GONE],
            "gone_count": self._problem_counts[GONE],
            "in_use": self._problems[IN_USE],
            "in_use_count": self._problem_counts[IN_USE],
            "held_back": self._problem_counts[IN_DOUBT],
            "additions": self._additions,
            "addition_count": self._addition_count,
            "changes": [*self._changes, *self._shifts][:CHANGES],
            "specimens": self._specimens,
            **self._tree_preview.summary(viewer, units),
        }

    def _logged(self, remark: ImportFinding) -> dict[str, str]:
        finding = remark.finding
        sys = format_number(remark.number) if remark.number else ""
        position = worded_position(remark.position)
        message = finding_for_page(finding)
        kind = self._kinds[finding.severity]
        self._write(remark.file, position, sys, kind, finding.place, finding.rule, message)
        where = ", ".join(filter(None, (remark.file, position, sys, finding.place)))
        return {"where": _storable(where), "message": _storable(message)}

    def _write(self, *cells: str) -> None:
        self._rows.append(cells)
        self._file.write(next(self._lines))


def questions_summary(questions: Sequence[Question]) -> dict[str, Any]:
    """Return what the page shows of the doubts about units, the open ones first."""
    shown = [
        {
            "key": each.key,
            "where": _storable(f"{each.file}, {worded_position(each.position)}"),
            "unit": _shown(each.unit),
            "candidates": [_shown(unit, sys) for sys, unit in each.candidates],
            "answer": each.answer,
        }
        for each in sorted(questions, key=lambda each: bool(each.answer))[:PROBLEMS]
    ]
    unanswered = sum(not each.answer for each in questions)
    return {"questions": shown, "question_count": len(questions), "unanswered": unanswered}


def _shown(unit: UnitFacts, sys: str = "") -> dict[str, str]:
    texts = {
        "sys": sys,
        "shelfmark": unit.shelfmark,
        "title": without_marks(unit.title),
        "date": unit.date,
        "details": excerpt(unit.details),
    }
    return {name: _storable(text) for name, text in texts.items()}


def _apart_from_order(description: Description) -> list[object]:
    """Return the fields, with each 490 cut to its target and its numbering."""
    return [field.all("vw") if field.tag == "490" else field for field in description]


def _encoded(description: Description) -> list[str]:
    return [description.edition, encode_fields(description.fields)]


def _storable(text: str) -> str:
    """Shorten the text, and replace NUL, which PostgreSQL's JSON cannot hold."""
    text = text.replace("\0", "␀")
    return text if len(text) <= _LONGEST_LINE else text[:_LONGEST_LINE] + "…"
