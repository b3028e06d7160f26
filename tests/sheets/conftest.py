import pytest

from records.access import SYSTEM
from records.cataloguing.importing import Import, ImportReport, Sources
from tests.files.conftest import read  # noqa: F401


@pytest.fixture
def bring(tmp_path):
    def bring(content, **options):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        refused = []
        report = Import(SYSTEM, ImportReport(lambda remark: None, refused.append)).run(
            Sources([path], options=options)
        )
        report.said = " ".join(remark.finding.message.text() for remark in refused)
        return report

    return bring
