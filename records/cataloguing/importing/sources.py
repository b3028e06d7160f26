"""The files of an import, read as a stream of `IncomingRecord`s."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from django.utils.translation import gettext

from records.cataloguing.importing.origins import BY_CONTENT, ImportIdentity, OriginAssigner
from records.cataloguing.importing.report import ImportFinding, ImportReport
from records.cataloguing.refusals import Refused, worded
from records.files.formats import Reading, read_file
from records.files.inference import infer_edition_and_number
from records.files.reading import Entry, Problem, UnreadableFile
from records.format.conventions import conventions
from records.format.description import FIRST_OWN_NUMBER, Description, Edition
from records.format.findings import Finding
from records.format.protection import OPEN, Protection
from records.format.wording import Message, gettext_noop

_AUTHORITY = gettext_noop(
    "This is an authority record, and was left out. Load it with “han authorities”."
)
_HOLDINGS = gettext_noop("This is a holdings record, which describes nothing, and was left out.")
_OTHER_KINDS = {"z": _AUTHORITY, **dict.fromkeys("uvxy", _HOLDINGS)}  # by leader/06
_SAME_NUMBER = gettext_noop(
    "An earlier record in this file has the same 001, but other content. Both are taken."
)


class FileRefused(Refused):
    """The refusal of a file that cannot be read at all. `error` is the reader's exception."""

    def __init__(self, file_name: str, error: UnreadableFile) -> None:
        super().__init__(f"{file_name}: {worded(error.message)}")
        self.file_name = file_name
        self.error = error


@dataclass(frozen=True)
class Sources:
    """The files to import, with the format, encoding, edition and options that the user chose.

    What is left as None is recognised by content.
    """

    paths: Sequence[Path]
    format: str | None = None
    encoding: str | None = None
    edition: Edition | None = None
    options: Mapping[str, str] = field(default_factory=dict)

    def open(self, path: Path) -> Reading:
        return read_file(path, self.format, self.encoding, self.options)

    def size(self) -> int:
        """Return the total size in bytes, after checking that each file can be read.

        Raises Refused for one that cannot, before anything is stored.
        """
        total = 0
        for path in self.paths:
            try:
                with self.open(path) as reading:
                    reading.check()
                    total += reading.size
            except UnreadableFile as error:
                raise FileRefused(error.member or path.name or str(path), error) from error
            except OSError as error:
                reason = error.strerror or gettext("The file cannot be opened.")
                raise Refused(f"{path}: {reason}") from error
        return total

    def entries(self, report: ImportReport) -> Iterator[tuple[Reading, Entry]]:
        """Yield each record in its edition. What cannot be read goes to the report."""
        size, done = self.size(), 0
        for path in self.paths:
            with self.open(path) as reading:
                for file in reading.files():
                    for item in infer_edition_and_number(file, self.edition):
                        if isinstance(item, Problem):
                            report.problem(file.name, item)
                            continue
                        report.read += 1
                        if report.read % 200 == 0:
                            report.on_progress(done + reading.done, size)
                        yield file, item
                done += reading.size
        report.on_progress(size, size)


@dataclass(slots=True)
class IncomingRecord:
    """A record between its file and the catalogue, which the import completes step by step.

    `identity` is None for a HAN record whose own number and links are all system numbers.
    """

    file: str
    position: str
    description: Description
    identity: ImportIdentity | None = None
    change: Callable[[Description], Description] | None = None
    version: int | None = None  # of the stored record that it follows
    before: Description | None = None  # the live record that it replaces or corrects
    findings: list[Finding] | None = None
    has_new_number: bool = False
    from_above: Protection = OPEN  # as in `Entry`
    unit_id: str = ""  # as in `Entry`

    @property
    def origin(self) -> str:
        return self.identity.origin if self.identity else ""

    @property
    def is_made(self) -> bool:
        """Whether a reader made its fields from a table or a finding aid."""
        return (
            bool(self.identity and self.identity.names)
            and conventions(self.description.edition).is_han
        )

    def remark(self, finding: Finding, stored: bool = False) -> ImportFinding:
        """Return the finding with this record's file, position and number.

        A new number is left out unless the record was `stored` with it, as it would mean nothing.
        """
        number = self.description.number if stored or not self.has_new_number else None
        return ImportFinding(self.file, self.position, number, finding)


def incoming_records(sources: Sources, report: ImportReport) -> Iterator[IncomingRecord]:
    """Yield the files' records with their identities. Refuse authority and holdings records."""
    origins, name = None, ""
    for reading, entry in sources.entries(report):
        if origins is None or origins.reading is not reading:
            origins, name = (
                OriginAssigner(reading, sources.options.get("archive", "")),
                reading.name,
            )
        description = entry.description
        incoming = IncomingRecord(
            name, entry.position, description, None, entry.change, entry.version
        )
        incoming.from_above, incoming.unit_id = entry.from_above, entry.unit_id
        number = description.number or 0
        if (
            not conventions(description.edition).is_han
            and number < FIRST_OWN_NUMBER
            and not entry.change
        ):
            if template := _OTHER_KINDS.get(description.control("LDR")[6:7]):
                finding = Finding("not-a-description", "error", Message(template), "LDR")
                report.refusal(ImportFinding(name, entry.position, None, finding))
                continue
            incoming.description, incoming.identity = origins.from_elsewhere(description)
            if description.control("001").strip() and incoming.origin.startswith(BY_CONTENT):
                report.problem(name, Problem(entry.position, Message(_SAME_NUMBER), lost=False))
        elif not number or reading.editions != "any":
            incoming.identity = origins.provisional(entry)
        yield incoming
