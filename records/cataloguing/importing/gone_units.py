"""Keeps, hides or deletes the stored units that a revised finding aid or list no longer has."""

from collections.abc import Collection, Iterable, Mapping
from typing import Literal, get_args

from records.cataloguing.importing.earlier_units import StoredUnit
from records.cataloguing.importing.report import GONE, ImportFinding, ImportReport
from records.cataloguing.writing import Edit
from records.format.findings import Finding
from records.format.protection import NO_END, Protection, Restriction
from records.format.protection_fields import with_protection
from records.format.relations import Relative
from records.format.wording import Message, gettext_noop
from records.models import Link, Record
from records.models.bulk import chunks, sql_int_list

GoneAction = Literal["keep", "hide", "delete"]
GONE_ACTIONS: tuple[GoneAction, ...] = get_args(GoneAction)

_KEPT = gettext_noop(
    "The file no longer has “%(name)s”. The record stays in the catalogue as it is."
)
_HIDDEN = gettext_noop("The file no longer has “%(name)s”. The record is hidden from the public.")
_DELETED = gettext_noop("The file no longer has “%(name)s”. The record is deleted.")
_HOLDS_OTHERS = gettext_noop(
    "The file no longer has “%(name)s”. The record stays as it is, because units lie below it that "
    "are not gone. Move them first."
)
_UNREAD = gettext_noop(
    "The file no longer has “%(name)s”. The record stays as it is, because a part of the file "
    "could not be read."
)


class GoneUnits:
    """Collects the stored units that the files lack, and makes the edits that the user chose.

    A unit with others below it that stay, such as those added in the catalogue, is left as it is.
    Hiding it would hide them too, and deleting it would leave them without their parent.
    """

    def __init__(self, report: ImportReport, action: GoneAction) -> None:
        self._report, self.action = report, action
        self._missed: dict[int, tuple[str, str]] = {}  # the file, and what messages call the unit
        self._met: set[int] = set()
        self._outcomes: dict[int, str] = {}

    def note(self, file: str, gone: Iterable[StoredUnit], met: Iterable[StoredUnit]) -> None:
        """Note what one file lacks, and what it has. Another file may have the rest."""
        self._missed.update((each.number, (file, each.unit.caption)) for each in gone)
        self._met.update(each.number for each in met)

    def edits(self, imported: Mapping[int, Relative | None]) -> list[Edit]:
        """Return the edits. `imported` are the records of the import, with their final parents."""
        gone = self._missed.keys() - self._met - imported.keys()
        if self.action == "keep" or self._report.unreadable:
            self._outcomes = dict.fromkeys(gone, _KEPT if self.action == "keep" else _UNREAD)
            return []
        needed = _above_others(gone, imported)
        self._outcomes = dict.fromkeys(needed, _HOLDS_OTHERS)
        edits = []
        for chunk in chunks(sorted(gone - needed)):
            for row in Record.objects.live().with_data().filter(number__in=sql_int_list(chunk)):
                self._outcomes[row.number] = _DELETED if self.action == "delete" else _HIDDEN
                hidden = with_protection(row.description, Protection(Restriction(NO_END)))
                if self.action == "delete":
                    edits.append(Edit.deleting(row))
                elif hidden != row.description:
                    edits.append(Edit(hidden, row.version))
        self._report.gone_changed = len(edits)
        return edits

    def report(self) -> None:
        for number, template in sorted(self._outcomes.items()):
            file, name = self._missed[number]
            finding = Finding(GONE, "warning", Message(template, {"name": name}))
            self._report.absence(ImportFinding(file, "", number, finding))


def _above_others(gone: Collection[int], imported: Mapping[int, Relative | None]) -> set[int]:
    """Return those of the units that have a record below them, at any depth, that is not gone."""
    links = Link.objects.filter(position=0, record__state=Record.State.LIVE).order_by()
    parents = {
        child: parent
        for chunk in chunks(gone)
        for child, parent in links.filter(target__in=chunk).values_list("record", "target")
    }
    parents.update((number, each.parent) for number, each in imported.items() if each)
    needed: set[int] = set()
    for child, parent in parents.items():
        while child not in gone and parent and parent in gone and parent not in needed:
            needed.add(parent)
            parent = parents.get(parent)
    return needed
