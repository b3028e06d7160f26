"""The Gosteli archive, imported, searched and exported, before independent judges."""

import subprocess

import pytest
from lxml import etree

from tests.outside import corpus, program, schema
from tests.search.real_archive import check_searching
from tests.store import run

pytestmark = pytest.mark.django_db

UNITS = 18_458


def lines_by_record(path):
    records = {}
    for line in path.read_text().splitlines():
        positional = line[10:13] in ("LDR", "008")
        records.setdefault(line[:9], []).append(
            line.replace("-", " ").replace("^", " ") if positional else line
        )
    return records


@pytest.mark.slow
def test_the_gosteli_archive_is_found_comes_back_whole_and_exports_as_standard_marc(
    tmp_path, capsys
):
    source = corpus("gosteli")
    assert run("import", source) == 0
    assert "Findings: 0 errors" in capsys.readouterr().err
    check_searching()  # here, because the import takes long

    for name in ("aleph", "marcxml", "marc"):
        staff = ["--staff"] * (name == "aleph")
        assert run("export", "--to", name, *staff, "-o", tmp_path / name) == 0
    assert lines_by_record(tmp_path / "aleph") == lines_by_record(source)

    collection = etree.parse(tmp_path / "marcxml")
    schema("MARC21slim.xsd").assertValid(collection)
    assert len(collection.getroot()) == UNITS

    dump = subprocess.run(
        [program("yaz-marcdump"), tmp_path / "marc"], capture_output=True, text=True, check=True
    )
    lines = dump.stdout.splitlines()
    assert sum(line.startswith("001 ") for line in lines) == UNITS
    assert (dump.stderr, [line for line in lines if line.startswith(("(", "<!--"))]) == ("", [])
