import subprocess

import pymarc
import pytest

from records.files import iso2709
from records.format.description import Field
from tests.files.made import titled, titles, written
from tests.outside import program


def encoded(title, coding=b"a"):
    """A record whose title is these very bytes, and whose leader claims this coding."""
    raw = written(iso2709, titled("#" * len(title))).replace(b"#" * len(title), title)
    return raw[:9] + coding + raw[10:]


GOOD = encoded(b"Gut")


@pytest.mark.parametrize(
    "broken",
    [
        GOOD[:27] + b"xxxx" + GOOD[31:],
        GOOD[:27] + b"0999" + GOOD[31:],
        GOOD[:31] + b"99999" + GOOD[36:],
        GOOD[:27] + b"%04d09000" % len(GOOD) + GOOD[36:],
        GOOD[:30] + GOOD[31:],
        GOOD[:-4],
        b"no record\x1d",
    ],
)
def test_a_broken_record_is_reported_with_its_position_between_good_ones(read, broken):
    outcome = read(GOOD + broken + GOOD)
    assert titles(outcome) == ["Gut", "Gut"]
    assert [problem.position for problem in outcome.lost] == [f"record 2, byte {len(GOOD)}"]
    assert outcome.positions[1] == f"record 3, byte {len(GOOD + broken)}"


def test_line_ends_between_records_do_no_harm(read):
    outcome = read((GOOD + b"\r\n") * 2)
    assert (titles(outcome), outcome.problems) == (["Gut", "Gut"], [])


@pytest.mark.parametrize(
    ("title", "coding", "remark"),
    [
        (b"H\xe8andel, M\xe2elodies", b" ", ""),
        (b"H\xe8andel, M\xe2elodies", b"a", "MARC-8"),
        (b"H&#x00E4;ndel, M\xe2&#x0065;lodies", b" ", ""),
        ("Händel, Mélodies".encode(), b" ", "UTF-8"),
        ("Händel, Mélodies".encode("cp1252"), b"a", "Windows-1252"),
    ],
)
def test_the_bytes_decide_the_encoding_whatever_the_leader_claims(read, title, coding, remark):
    outcome = read(encoded(title, coding))
    assert titles(outcome) == ["Händel, Mélodies"]
    assert not outcome.lost
    assert remark in outcome.said
    assert bool(remark) == bool(outcome.problems)


def test_marc8_keeps_non_sort_marks_and_other_scripts(read):
    outcome = read(encoded(b"\x88Die \x89\x1b(NmOSKWA\x1b(B H\x1bb2\x1bsO \x1b$1!0!", b" "))
    assert titles(outcome) == ["\x98Die \x9cМосква H₂O 一"]


@pytest.mark.parametrize("title", ["Москва и люди".encode("cp1251"), b"pr\xc2eface"])
def test_an_unknown_encoding_is_reported_rather_than_garbled(read, title):
    outcome = read(encoded(title, b" "))
    assert not outcome.records
    assert "--encoding" in outcome.said


@pytest.mark.parametrize(
    ("encoding", "title", "text"),
    [("windows-1251", b"\xcc\xe8\xf0", "Мир"), ("MARC-8", b"\xe4r", "r\u0303")],
)
def test_a_named_encoding_settles_it(read, encoding, title, text):
    assert titles(read(encoded(title, b" "), encoding=encoding)) == [text]


def test_pymarc_and_yaz_read_what_is_written(tmp_path):
    title = "Dvořák Łódź Ἰλιάς Москва שלום >Incipit<"
    raw = written(iso2709, titled(title, "001 7"), titled("Zwei"))
    assert [record["245"]["a"] for record in pymarc.MARCReader(raw)] == [title, "Zwei"]
    (tmp_path / "out.mrc").write_bytes(raw)
    command = [program("yaz-marcdump"), "-n", tmp_path / "out.mrc"]
    run = subprocess.run(command, capture_output=True, check=True)
    assert run.stdout + run.stderr == b""


@pytest.mark.parametrize("text", ["ä" * 6000, "Wörter " * 4000 + "Ende", "x" * 9995])
def test_a_field_over_9999_bytes_is_split_and_reported(text):
    reports = []
    raw = written(iso2709, titled("Eins", f"520 8_ $a {text} $b Rest", number=7), reports=reports)
    parts = next(pymarc.MARCReader(raw)).get_fields("520")
    assert "".join(part.get("a", "") for part in parts) == text
    assert parts[-1]["b"] == "Rest"
    assert {part.indicator1 for part in parts} == {"8"}
    [(number, message)] = reports
    assert number == 7
    assert f"{len(parts)} fields" in message


def test_a_record_over_99999_bytes_is_named_and_left_out(read):
    reports = []
    large = titled("Gross", *[f"520 $a {'x' * 9000}"] * 12, number=7)
    raw = written(iso2709, titled("Eins"), large, titled("Zwei"), reports=reports)
    assert titles(read(raw)) == ["Eins", "Zwei"]
    assert [number for number, _ in reports] == [7]


def test_delimiters_in_text_and_odd_codes_never_corrupt_a_record(read):
    reports = []
    record = titled("a{U+001E}b{U+001F}c{U+001D}").with_added(Field("500", "  ", (("ā", "x"),)))
    outcome = read(written(iso2709, record, reports=reports))
    assert (titles(outcome), outcome.lost) == (["a\ufffdb\ufffdc\ufffd"], [])
    assert [message[:9] for _, message in reports] == ["Field 245", "Field 500"]
