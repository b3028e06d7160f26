from typing import NamedTuple

import pytest

from records.files.formats import read_file
from records.files.reading import Entry, Problem


class Outcome(NamedTuple):
    format: str
    records: list
    positions: list
    problems: list

    @property
    def lost(self):
        return [problem for problem in self.problems if problem.lost]

    @property
    def said(self):
        return "\n".join(problem.message.text() for problem in self.problems)


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Everything that reading a path, some bytes or some text gives."""
    scratch = tmp_path_factory.mktemp("files") / "records"

    def read(content, **options):
        if isinstance(content, str | bytes):
            scratch.write_bytes(content.encode() if isinstance(content, str) else content)
            content = scratch
        with read_file(content, **options) as reading:
            items = list(reading)
        entries = [item for item in items if isinstance(item, Entry)]
        return Outcome(
            reading.format,
            [entry.description for entry in entries],
            [entry.position for entry in entries],
            [item for item in items if isinstance(item, Problem)],
        )

    return read
