"""Validating a record while it is typed: findings at their rows, mends, and what is hidden."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from typing import Any, NamedTuple

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import get_language, gettext, ngettext

from records.access import Viewer
from records.cataloguing.linking import path_through
from records.cataloguing.protection_preview import ProtectionPreview
from records.cataloguing.refusals import worded
from records.cataloguing.review import added_errors, errors, review
from records.cataloguing.vocabularies import load_vocabularies
from records.editor.following import still_following
from records.editor.page import EditorPage
from records.editor.protection import preview_of
from records.editor.worksheet import SYSTEM_TAGS, WorksheetRow
from records.format import facts
from records.format.description import Field
from records.format.editions import definition
from records.format.findings import Finding, Severity
from records.format.labels import role_names
from records.format.mends import Mend, mends
from records.format.protection import unit_of
from records.format.public import is_hidden
from records.format.rules.dating import CONTRADICTION
from records.format.sorting import without_marks
from records.format.wording import Message, gettext_noop
from records.models import Record
from records.protection import protections

_FILL_IN_PATH = Message(gettext_noop("Fill in the whole path"))


class MendButton(NamedTuple):
    """A button that applies a mend. `key` is the mend's key in `LiveValidation.mends`."""

    key: str
    label: str


@dataclass
class FindingNote:
    """A finding as the page shows it, with its row, its subfield and the mends for it.

    A note without `severity` is a suggestion: a mend that answers no finding.
    """

    severity: Severity | None
    text: str
    place: str
    row: int | None = None
    subfield: int | None = None
    waiting: bool = False  # only a blank that has not been filled yet
    missing: str = ""  # the key of a field that has no row
    mends: list[MendButton] = field(default_factory=list)

    @property
    def severity_name(self) -> str:
        names = {"error": gettext("Error"), "warning": gettext("Warning")}
        return names[self.severity] if self.severity else gettext("Suggestion")


class LiveValidation:
    """The validation of one editor page, by the same rules as on saving.

    Findings refer to the fields that would be stored. This class traces them back to the rows on
    the screen, which include blanks, and pairs them with mends. `report()` gives the result to the
    page's script.
    """

    def __init__(self, viewer: Viewer, page: EditorPage) -> None:
        self._viewer, self._page, self._description = viewer, page, page.description
        self.vocabularies = load_vocabularies()
        self._findings = review(viewer, page.description, self.vocabularies)
        if page.date_note:  # saving will mend it
            self._findings = [each for each in self._findings if each.rule != CONTRADICTION.name]
        self._typed = dict(page.worksheet.rows)

    @cached_property
    def mends(self) -> dict[str, Mend]:
        """Return the available mends, by keys that stay the same while other fields are edited."""
        keyed: dict[str, Mend] = {}
        found = mends(self._description, self.vocabularies, self._findings)
        for mend in (*found, *self._path_mends()):
            row = None if mend.position is None else self._page.origins[mend.position].key
            name = ascii((mend.rule, row, mend.subposition, mend.message.text()))
            keyed.setdefault(sha256(name.encode()).hexdigest()[:16], mend)
        return keyed

    @cached_property
    def notes(self) -> list[FindingNote]:
        """Return all notes: errors first, and otherwise in the order of the rows."""
        buttons: dict[tuple[object, ...], list[MendButton]] = {}
        for key, mend in self.mends.items():
            answers = (mend.rule, mend.position, mend.subposition)
            buttons.setdefault(answers, []).append(MendButton(key, worded(mend.message)))
        notes = [*self._unreadable(), *self._following_date()]
        for finding in self._findings:
            notes.append(self._note(finding))
            notes[-1].mends = buttons.pop((finding.rule, finding.position, finding.subposition), [])
        for (_, position, _), left in buttons.items():
            row = self._page.origins[position].key if isinstance(position, int) else None
            place = self._name(self._typed[row], "") if row else ""
            notes.append(FindingNote(None, "", place, row, mends=left))
        order: dict[int | None, int] = {key: at for at, key in enumerate(self._typed)}
        ranks = {"error": 0, "warning": 1, None: 2}
        return sorted(notes, key=lambda note: (ranks[note.severity], order.get(note.row, -1)))

    @cached_property
    def parent(self) -> Record | None:
        link = facts.parent_link(self._description)
        if link is None or link.target is None:
            return None
        return self._viewer.records().filter(number=link.target).first()

    @cached_property
    def protection(self) -> ProtectionPreview:
        return preview_of(self._viewer, self._page)

    @property
    def is_concealed(self) -> bool:
        """Return whether the record would be hidden: by itself, by its parent or by the guard."""
        is_kept = any(event.after.hidden for event in self.protection.lists["kept"])
        if is_kept and not self.protection.is_ticked(self._page.reveal):
            return True
        unit = unit_of(self._description)._replace(
            parent=self.parent.number if self.parent else None
        )
        return protections().of_unit(unit).hidden is not None

    @property
    def first_error(self) -> dict[str, int | None] | None:
        note = next((note for note in self.notes if note.severity == "error" and note.row), None)
        return {"row": note.row, "subfield": note.subfield} if note else None

    def report(self, request: HttpRequest) -> dict[str, Any]:
        """Return the JSON data with which the script updates the title, findings and marks."""
        active = [note for note in self.notes if not note.waiting]
        by_row: dict[int, list[FindingNote]] = {}
        for note in active:
            if note.row:
                by_row.setdefault(note.row, []).append(note)
        wrong, doubtful, offered = (
            [note for note in active if note.severity == severity]
            for severity in ("error", "warning", None)
        )
        groups = (
            (gettext("Errors"), wrong),
            (gettext("Still to fill in"), [note for note in self.notes if note.waiting]),
            (gettext("Warnings"), doubtful),
            (gettext("Suggestions"), offered),
        )
        counts = (
            (len(wrong), ngettext("%(number)s error", "%(number)s errors", len(wrong))),
            (len(doubtful), ngettext("%(number)s warning", "%(number)s warnings", len(doubtful))),
        )
        untitled = gettext("[No title]") if self._page.record else gettext("New record")
        return {
            "title": without_marks(facts.title(self._description)) or untitled,
            "concealed": self.is_concealed,
            "protection": self._protection_lists(request),
            "hidden": [key for key, typed in self._typed.items() if self._is_internal(typed)],
            "following": still_following(
                self._page.worksheet, self._description, self._page.written
            ),
            "findings": {
                row: render_to_string("editor/findings.html", {"notes": notes})
                for row, notes in by_row.items()
            },
            "summary": render_to_string(
                "editor/summary.html", {"groups": [group for group in groups if group[1]]}
            ),
            "tally": " · ".join(text % {"number": number} for number, text in counts if number),
        }

    def _protection_lists(self, request: HttpRequest) -> SafeString:
        preview = self.protection
        if not preview.events:
            return SafeString()
        is_ticked = preview.is_ticked(self._page.reveal)
        context = {"request": request, "preview": preview, "is_ticked": is_ticked}
        return render_to_string("site/protection_preview.html", context)

    def _is_internal(self, typed: Field) -> bool:
        # FMT and the leader are only codes, which are not withheld: do not mark them as hidden.
        return typed.tag not in ("FMT", "LDR") and is_hidden(self._page.edition, typed)

    @cached_property
    def _new_errors(self) -> list[Finding]:
        """Return the errors that the opened version did not have. Only these block saving."""
        opened, wrong = self._page.opened, errors(self._findings)
        if opened is None or not wrong:
            return wrong
        known = review(self._viewer, opened, self.vocabularies)
        return added_errors(self._description, wrong, opened, known)

    def _note(self, finding: Finding) -> FindingNote:
        text, row = worded(finding.message), self._row_of(finding)
        if finding.is_error and finding not in self._new_errors:
            text += " " + gettext("It was like this before, and does not keep you from saving.")
        if row is None:
            entry = definition(self._page.edition).fields.get(finding.tag)
            place = self._name(Field(finding.tag), finding.subfield)
            missing = entry.key if entry and entry.status == "defined" else ""
            return FindingNote(finding.severity, text, place, missing=missing)
        at: int | None
        if finding.position is not None and finding.subposition is not None:
            at = self._page.origins[finding.position].subfields[finding.subposition]
        else:
            codes = [code for code, _ in row.field.subfields]
            at = codes.index(finding.subfield) if finding.subfield in codes else None
        texts = [typed for _, typed in row.field.subfields]
        blank = bool(texts) and not any(texts if at is None else texts[at : at + 1])
        waiting = blank and finding in self._new_errors and not self._page.attempted
        place = self._name(row.field, finding.subfield)
        return FindingNote(finding.severity, text, place, row.key, at, waiting)

    def _row_of(self, finding: Finding) -> WorksheetRow | None:
        """Return a finding's row. For a missing field that is a blank row with its tag, if any."""
        if finding.position is not None:
            key = self._page.origins[finding.position].key
            return WorksheetRow(key, self._typed[key])
        return next((r for r in self._page.worksheet.rows if r.field.tag == finding.tag), None)

    def _name(self, typed: Field, code: str) -> str:
        entry = definition(self._page.edition).of(typed)
        named = entry.subfields.get(code) if entry and len(entry.subfields) > 1 else None
        roles = role_names(self.vocabularies)
        label = named.label if named else roles.name_of(typed, entry) if entry else None
        parts = (typed.tag, code and f"${code}", label.text(get_language()) if label else "")
        return " ".join(filter(None, parts))

    def _unreadable(self) -> Iterator[FindingNote]:
        """Yield notes for typing that cannot be stored: syntax errors, and system fields."""
        for key, message in self._page.worksheet.problems:
            line = gettext("Line %(line)s") % {"line": key}
            place = self._name(self._typed[key], "") if key in self._typed else line
            yield FindingNote("error", worded(message), place, key)
        for key, typed in self._typed.items():
            if typed.tag in SYSTEM_TAGS:
                text = gettext("The system keeps this field. What is typed here will not be saved.")
                yield FindingNote("warning", text, typed.tag, key)

    def _following_date(self) -> Iterator[FindingNote]:
        """Yield a note at the date's wording, if saving will change the sort date with it."""
        if note := self._page.date_note:
            for key, typed in self._typed.items():
                if typed.tag in ("260", "264") and typed.get("c"):
                    yield FindingNote(None, worded(note), self._name(typed, "c"), key)
                    return

    def _path_mends(self) -> Iterator[Mend]:
        for finding in self._findings:
            at = finding.position
            if finding.rule == "490-path-incomplete" and self.parent and at is not None:
                fields = list(self._description)
                fields[at] = fields[at].with_subfield("a", path_through(self._viewer, self.parent))
                yield Mend(finding.rule, _FILL_IN_PATH, self._description.with_fields(fields), at)
