"""Files as a stream of checked records."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from django.utils.translation import gettext

from records.cataloguing.importing.report import Remark, Report
from records.cataloguing.refusals import Refused, worded
from records.files.formats import read_file
from records.files.reading import Problem, UnreadableFile
from records.format.description import Description, Edition, encode_fields
from records.format.findings import Finding
from records.format.validation import validate
from records.format.vocabulary import Vocabularies


@dataclass(frozen=True)
class Sources:
    """Files, and what the user says of them where their content is not to decide."""

    paths: Sequence[Path]
    format: str | None = None
    encoding: str | None = None
    edition: Edition | None = None

    def size(self) -> int:
        """In bytes. Refuses a file that cannot be read at all, before anything is stored."""
        total = 0
        for path in self.paths:
            try:
                with read_file(path, self.format, self.encoding) as reading:
                    next(iter(reading), None)
                    total += reading.size
            except UnreadableFile as error:
                raise Refused(f"{path.name}: {worded(error.message)}") from None
            except OSError as error:
                reason = error.strerror or gettext("The file cannot be opened.")
                raise Refused(f"{path}: {reason}") from None
        return total

    def records(self, report: Report) -> Iterator[tuple[str, str, Description]]:
        """Each record with its file's name and its position."""
        size, done = self.size(), 0
        for path in self.paths:
            with read_file(path, self.format, self.encoding) as reading:
                for item in reading:
                    if isinstance(item, Problem):
                        report.problem(path.name, item)
                        continue
                    report.read += 1
                    if report.read % 200 == 0:
                        report.on_progress(done + reading.done, size)
                    description = item.description
                    if self.edition:
                        description = description.with_edition(self.edition)
                    yield path.name, item.position, description
                done += reading.size
        report.on_progress(size, size)


@dataclass(slots=True)
class Arrival:
    file: str
    position: str
    description: Description
    origin: str
    findings: list[Finding]
    replaces: bool = False

    def remark(self, finding: Finding) -> Remark:
        return Remark(self.file, self.position, self.description.number, finding)


def arrivals(sources: Sources, vocabularies: Vocabularies, report: Report) -> Iterator[Arrival]:
    alike: Counter[str] = Counter()
    for file, position, description in sources.records(report):
        origin = ""
        if description.number is None:
            # Known again by its content, so that a second run makes no duplicates.
            digest = hashlib.sha256(encode_fields(description.fields).encode()).hexdigest()[:32]
            alike[digest] += 1
            origin = f"content:{digest}:{alike[digest]}"
        yield Arrival(file, position, description, origin, validate(description, vocabularies))
