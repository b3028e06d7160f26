"""ZIP archives, and the limits that every reader checks before it spends memory."""

import gzip
import zipfile

import pytest

from records.files import aleph, decoding, formats, iso2709, marcxml, mrk, source, tagged, zips
from records.files.reading import FIELD_LIMIT, UnreadableFile
from records.files.sheets import cells, workbooks
from tests.files.made import titled, titles, written, zipped
from tests.imports.conftest import imported
from tests.samples import fonds, series
from tests.sheets.made import as_csv, as_ods, as_xlsx
from tests.store import children

__all__ = ["imported"]

LIST = "Signatur;Titel\nA;Briefe\n"


def file_of(writer, *names):
    return written(writer, *(titled(name, number=n) for n, name in enumerate(names, 1)))


def test_each_file_of_a_zip_archive_is_read_in_its_own_format(read):
    outcome = read(
        zipped(
            {
                "a/": "",
                "a/list.csv": LIST,
                "a/.DS_Store": "\0",
                "README.txt": "Liebe Anna",
                "scan.pdf": "%PDF-1.7",
                "broken.seq": "???",
                "inner.zip": zipped({"b.mrk.gz": gzip.compress(file_of(mrk, "Zwei"))}),
            }
        )
    )
    assert titles(outcome) == ["Briefe", "Zwei"]
    assert outcome.positions == ["records/a/list.csv, row 2", "records/inner.zip/b.mrk.gz, line 1"]
    assert [(each.position, each.lost) for each in outcome.problems] == [
        *(("records/README.txt", False), ("records/scan.pdf", False), ("records/broken.seq", True))
    ]


def test_an_import_links_the_files_of_a_zip_archive_and_names_them(imported, tmp_path):
    below = written(aleph, series(number=2, parent=1)) + b"?\n"
    path = tmp_path / "delivery.zip"
    path.write_bytes(zipped({"b.seq": below, "a.seq": written(aleph, fonds(number=1))}))
    report = imported(path)
    assert (children(1), report.remarks[0].file) == ([2], "delivery.zip/b.seq")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: zipped({}), "holds no file in a format"),
        (lambda: zipped({"a.pdf": "%PDF-1.7"}), "holds no file in a format"),
        (lambda: zipped({"a.csv": LIST})[:-30], "damaged or cut short"),
        (lambda: zipped({"a.csv": LIST}, 0).replace(b"Briefe", b"Briefx"), "a.csv: .*damaged"),
        (lambda: zipped({"a.csv": LIST, "b.csv": "Titel;Datum;Preis\nA;1;2"}), "b.csv: .*“Preis”"),
        (lambda: zipped({"a.zip": zipped({"b.zip": zipped({"c": LIST})})}), "b.zip: .*2 levels"),
        (lambda: zipped(dict.fromkeys("abcd", LIST)), "limit of 3 files"),
        (lambda: zipped({"a.csv": LIST}, zipfile.ZIP_BZIP2), "“a.csv” .* unusual way"),
        (lambda: zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "office document"),
    ],
)
def test_a_zip_archive_that_cannot_be_read_is_refused_with_the_cause(
    tmp_path, monkeypatch, content, cause
):
    monkeypatch.setattr(zips, "MEMBER_LIMIT", 3)
    (tmp_path / "a.zip").write_bytes(content())
    with pytest.raises(UnreadableFile, match=cause), formats.read_file(tmp_path / "a.zip") as file:
        file.check()


@pytest.mark.parametrize(
    "pack",
    [gzip.compress, lambda raw: zipped({"a": raw}), lambda raw: zipped({"a": gzip.compress(raw)})],
)
def test_what_unpacks_to_far_more_than_its_size_is_refused(read, monkeypatch, pack):
    monkeypatch.setattr(source, "ANY_RATIO_UP_TO", 100_000)
    with pytest.raises(UnreadableFile, match="400 times its size"):
        read(pack(LIST.encode() + b"x" * 2_000_000))


@pytest.mark.parametrize("writer", [aleph, tagged, mrk, marcxml, iso2709])
def test_endless_empty_lines_end_the_reading(read, monkeypatch, writer):
    monkeypatch.setattr(source, "BLANK_LIMIT", 100_000)
    with pytest.raises(UnreadableFile, match="nothing but blanks"):
        read(gzip.compress(file_of(writer, "Eins") + b"\n" * 1_000_000))


def test_endless_faults_end_the_reading(read, monkeypatch):
    monkeypatch.setattr(formats, "FAULT_LIMIT", 5)
    outcome = read(file_of(aleph, "Eins", "Zwei") + b"?\n" * 100)
    assert (len(outcome.lost), "5 lines or records in a row" in outcome.said) == (6, True)


@pytest.mark.parametrize("writer", [aleph, tagged, mrk])
def test_a_line_that_is_too_long_is_named_and_the_rest_is_read(read, monkeypatch, writer):
    monkeypatch.setattr(source, "CHUNK", 300)
    monkeypatch.setattr(decoding, "RECORD_LIMIT", 1000)
    records = (
        titled("Eins", "500 __ $a " + "x" * 3000, number=1),
        titled("Zwei", "590 __", number=2),
    )
    raw = written(writer, *records)
    outcome = read(raw)
    empty_field = raw[: raw.index(b"590")].count(b"\n") + 1
    assert titles(outcome) == ["Eins", "Zwei"]
    assert [each.position for each in outcome.problems] == ["line 3", f"line {empty_field}"]


@pytest.mark.parametrize("writer", [aleph, tagged, mrk, marcxml])
def test_a_record_of_too_many_fields_is_left_out(read, writer):
    note = titled("", "500 __ $a x").fields[-1]
    large = titled("Zwei", number=2)
    large = large.with_fields([*large, *[note] * FIELD_LIMIT])
    outcome = read(written(writer, titled("Eins", number=1), large, titled("Drei", number=3)))
    assert (titles(outcome), "10000 fields" in outcome.said) == (["Eins", "Drei"], True)


def test_a_row_of_too_many_values_is_left_out(read):
    outcome = read(f"Titel;Orte\nA;{'x|' * (FIELD_LIMIT + 1)}\nB;Bern")
    assert (titles(outcome), outcome.lost[0].position) == (["B"], "row 2")


@pytest.mark.parametrize("limit", ["FILLED_ROW_LIMIT", "FILLED_CELL_LIMIT", "SIZE_LIMIT"])
@pytest.mark.parametrize("save", [as_csv, as_xlsx, as_ods])
def test_a_table_beyond_a_limit_is_refused(read, monkeypatch, save, limit):
    monkeypatch.setattr(cells, limit, 20)
    with pytest.raises(UnreadableFile, match="beyond the limits"):
        read(save([["Signatur", "Titel"], *[["A", "Briefe"]] * 30]))


def test_a_workbook_is_measured_before_it_is_parsed(read, monkeypatch):
    monkeypatch.setattr(workbooks, "_MOST_TAGS", 1000)
    with pytest.raises(UnreadableFile, match="beyond the limits"):
        read(zipped({"[Content_Types].xml": "", "xl/styles.xml": "<a>" * 2000}))


@pytest.mark.parametrize("before", ["", '<?xml version="1.0"?>', "<collection>"])
def test_marcxml_needs_no_root(read, before):
    after = "</collection>" * (before == "<collection>")
    records = (marcxml.record_xml(titled(name), True).replace("\n", "") for name in "ABC")
    outcome = read("".join(f"{before}{record}{after}\n" for record in records))
    assert (titles(outcome), outcome.problems) == (list("ABC"), [])
