import io
import json

import pytest
from django.contrib.auth import authenticate

from records.files import aleph
from tests.samples import dossier, fonds, manuscript, series
from tests.store import run, store

HIDE = "909 __ $f hide_this"


@pytest.fixture
def file_of(tmp_path):
    def write(*descriptions):
        path = tmp_path / "records.seq"
        path.write_bytes(b"".join(aleph.write(descriptions, print)))
        return path

    return write


def test_the_first_command_makes_the_catalogue(han, file_of, tmp_path):
    path = file_of(fonds(number=1), series("583 0_ $a intern", number=2, parent=1))
    assert han("import", path).returncode == 0
    assert han("export", "--to", "aleph", "--staff").stdout == path.read_text()
    assert (tmp_path / "data/secret-key").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize(
    ("arguments", "environment"),
    [
        (["frobnicate"], {}),
        (["export", "--to", "papyrus"], {}),
        (["search", "x"], {"HAN_DATA_DIR": "/dev/null/data"}),
        (["search", "x"], {"DATABASE_URL": "nonsense"}),
    ],
)
def test_what_cannot_start_says_so_in_one_line(han, arguments, environment):
    done = han(*arguments, **environment)
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)


@pytest.mark.django_db
@pytest.mark.parametrize(
    "arguments",
    [
        ["import", "no-such-file"],
        ["validate", __file__],
        ["export", "--to", "aleph", "--root", "7"],
        ["export", "--to", "marc", "--root", "2"],
        ["export", "--to", "marc", "-o", "/dev/null/out"],
        ["export", "--to", "marc", "--query", "WTI=(a"],
        ["search", "WXY=a"],
    ],
)
def test_a_wrong_argument_is_named_in_one_line(arguments, capsys):
    store(fonds(HIDE, number=2))
    assert run(*arguments) == 2
    assert len(capsys.readouterr().err.splitlines()) == 1


@pytest.mark.django_db
def test_validate_prints_findings_as_json_and_stores_nothing(file_of, capsys):
    path = file_of(manuscript("340 __ $a Tonband", number=5))
    assert run("validate", path, "--json") == 1
    output = capsys.readouterr()
    (finding,) = map(json.loads, output.out.splitlines())
    assert {"record": "000000005", "tag": "340", "subfield": "a"}.items() <= finding.items()
    assert finding["severity"] == "error"
    assert finding["rule"] in output.err
    assert run("search", "chronik") == 0
    assert capsys.readouterr().out == ""


@pytest.mark.django_db
def test_import_fails_only_when_something_did_not_arrive(file_of):
    path = file_of(manuscript("340 __ $a Tonband", number=5))
    assert [run("import", path), run("import", path), run("import", path, "--replace")] == [0, 1, 0]


@pytest.mark.django_db
def test_an_export_is_the_public_view_and_says_what_it_withheld(capsys):
    secret = "541 __ $c Kauf $h Arkanum"
    store(fonds(secret, number=1), series(HIDE, number=2, parent=1), dossier(number=3, parent=2))
    assert run("export", "--to", "aleph") == 0
    output = capsys.readouterr()
    assert {line[:9] for line in output.out.splitlines()} == {"000000001"}
    assert "Kauf" in output.out
    assert "Arkanum" not in output.out
    assert "Withheld: 2 hidden records" in output.err


@pytest.mark.django_db
def test_search_browse_and_export_agree_on_a_query(capsys):
    store(fonds("245 __ $a <<Die>> Landfrau", number=1), manuscript(HIDE, number=2))
    run("search", "landfrau OR chronik")
    assert capsys.readouterr().out == "000000001\tDie Landfrau\n"
    run("browse", "tit", "D", "--staff")
    assert capsys.readouterr().out == "Die Landfrau\t1\n"
    run("export", "--to", "aleph", "--staff", "--query", "chronik")
    assert {line[:9] for line in capsys.readouterr().out.splitlines()} == {"000000002"}


@pytest.mark.django_db
def test_adduser_reads_the_password_from_standard_input(institution, monkeypatch, rf):
    monkeypatch.setattr("sys.stdin", io.StringIO("kurz\nTinte und Feder 7\n"))
    assert run("adduser", "eva", "--institution", "testarchiv") == 2
    assert run("adduser", "eva", "--institution", "testarchiv") == 0
    user = authenticate(rf.get("/"), username="eva", password="Tinte und Feder 7")
    assert (list(user.institutions.all()), user.is_superuser) == ([institution], False)
