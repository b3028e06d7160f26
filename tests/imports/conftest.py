from types import SimpleNamespace

import pytest

from records.access import SYSTEM
from records.cataloguing.importing import Import, ImportReport, Sources
from records.files import aleph, formats
from records.format.wording import Label


@pytest.fixture
def file_of(tmp_path):
    def write(*descriptions, writer=aleph, name="records.txt"):
        path = tmp_path / name
        path.write_bytes(b"".join(writer.write(descriptions, print)))
        return path

    return write


@pytest.fixture
def imported(db):
    """Import files. The report gains `remarks`, and `rules`: the errors, in their order."""

    def run(*paths, viewer=SYSTEM, encoding=None, edition=None, **options):
        remarks = []
        report = ImportReport(remarks.append, remarks.append)
        Import(viewer, report, **options).run(Sources(paths, None, encoding, edition))
        rules = [remark.finding.rule for remark in remarks if remark.finding.is_error]
        return SimpleNamespace(**vars(report), remarks=remarks, rules=rules)

    return run


@pytest.fixture
def file_with(tmp_path, monkeypatch):
    """A file whose reader yields these entries, as those of tables and finding aids do."""
    contents = {}
    made_up = formats.Format(
        "listed",
        Label(*["listed"] * 4),
        lambda source: source.head in contents,
        lambda source: iter(contents[source.head]),
        "reader",
    )
    monkeypatch.setattr(formats, "FORMATS", (made_up, *formats.FORMATS))

    def write(*entries):
        path = tmp_path / f"{len(contents)}.listed"
        path.write_text(path.name)
        contents[path.read_bytes()] = entries
        return path

    return write
