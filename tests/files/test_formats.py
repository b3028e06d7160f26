"""Recognition, decoding and limits, which are the same for every format."""

import codecs
import gzip
import unicodedata

import pytest

from records.files import aleph, iso2709, marcxml, mrk, source, tagged
from records.files.formats import read_file
from records.files.reading import RECORD_LIMIT, UnreadableFile
from tests.files.made import titled, titles, written

TEXT_WRITERS = {"aleph": aleph, "tagged": tagged, "mrk": mrk, "marcxml": marcxml}
TITLES = ["Zürich – „Mélodies“", "Œuvres à 5 €"]
SAVED = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac line ends": lambda text: text.replace("\n", "\r").encode(),
    "nfd": lambda text: unicodedata.normalize("NFD", text).encode(),
    "empty lines round it": lambda text: f"\n\n{text}\n\n".encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "mixed": lambda text: text.encode().replace(TITLES[1].encode(), TITLES[1].encode("cp1252")),
}


def text_of(writer, names=TITLES):
    return written(writer, *(titled(name, number=n) for n, name in enumerate(names, 1))).decode()


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("name", TEXT_WRITERS)
def test_a_file_reads_the_same_however_it_was_saved(read, name, saved):
    text = text_of(TEXT_WRITERS[name])
    outcome = read(SAVED[saved](text))
    assert (outcome.format, titles(outcome), outcome.lost) == (name, TITLES, [])
    assert outcome.records == read(text).records


@pytest.mark.parametrize("saved", ["plain", "utf-16", "windows"])
@pytest.mark.parametrize("name", TEXT_WRITERS)
def test_it_does_not_matter_where_a_chunk_ends(read, monkeypatch, name, saved):
    raw = SAVED[saved](text_of(TEXT_WRITERS[name], TITLES * 6))
    whole = read(raw)
    for size in range(121, 160):
        monkeypatch.setattr(source, "CHUNK", size)
        assert read(raw, format=name) == whole


@pytest.mark.parametrize("encoding", ["mac-roman", "cp850", "cp1251"])
@pytest.mark.parametrize("name", TEXT_WRITERS)
def test_another_code_page_is_refused_until_it_is_named(read, name, encoding):
    title = "Москва" if encoding == "cp1251" else "Zürcher Blätter"
    raw = text_of(TEXT_WRITERS[name], [title]).encode(encoding)
    with pytest.raises(UnreadableFile, match="--encoding"):
        read(raw)
    assert titles(read(raw, encoding=encoding)) == [title]


def test_a_guessed_encoding_is_said_once(read):
    [remark] = read(text_of(aleph).encode("cp1252")).problems
    assert "Windows-1252" in remark.message.text()


def test_xml_is_read_in_the_encoding_that_it_declares(read):
    text = text_of(marcxml, ["Łódź"]).replace("UTF-8", "ISO-8859-2")
    assert titles(read(text.encode("iso-8859-2"))) == ["Łódź"]
    assert titles(read(codecs.BOM_UTF8 + text.encode())) == ["Łódź"]


@pytest.mark.parametrize("writer", [*TEXT_WRITERS.values(), iso2709])
def test_damaged_bytes_are_reported_and_never_delivered(read, writer):
    raw = written(writer, titled("Łódź ##", number=1), titled("Zürich", number=2))
    outcome = read(raw.replace(b"##", b"\xc3("))
    assert [title for title in titles(outcome) if title] == ["Zürich"]
    assert len(outcome.lost) == 1


@pytest.mark.parametrize("writer", [aleph, tagged, mrk, marcxml])
def test_an_empty_field_and_an_odd_code_are_reported_and_kept(read, writer):
    record = titled("Eins", "500 __", "600 $a Anna $0 (DE-588)1 $ā x $d 1900")
    outcome = read(written(writer, record))
    assert outcome.records == [record]
    assert [(p.tag, p.lost) for p in outcome.problems] == [("500", False), ("600", False)]


def test_iso_2709_reports_and_keeps_them_too(read):
    raw = written(iso2709, titled("Eins", "500 __", "600 $0 1 $x x")).replace(b"xx", "ā".encode())
    outcome = read(raw)
    assert outcome.records[0].fields[2:] == titled("", "500 __", "600 $0 1 $ā").fields[2:]
    assert [problem.tag for problem in outcome.problems] == ["500", "600"]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"%PDF-1.7\n245 $a x", "a PDF"),
        (b"\x89PNG\r\n\x1a\n", "a picture"),
        (b"\xff\xd8\xff\xe0", "a picture"),
        (b"", "empty"),
        (codecs.BOM_UTF8 + b"\r\n", "empty"),
        (b"Liebe Anna\n", "not in a format"),
        (b"<html><p>Anna</p></html>", "not in a format"),
    ],
)
def test_one_sentence_says_what_a_file_is_not_and_what_can_be_read(read, content, said):
    with pytest.raises(UnreadableFile, match=said) as refusal:
        read(content)
    assert "MARCXML, " in str(refusal.value)
    assert ". " not in str(refusal.value)


def test_a_folder_a_missing_file_and_unknown_options_are_refused(read, tmp_path):
    with pytest.raises(UnreadableFile, match="folder"):
        read(tmp_path)
    with pytest.raises(UnreadableFile, match="No such file"):
        read(tmp_path / "absent")
    with pytest.raises(UnreadableFile, match="aleph, "):
        read("245 $a x", format="word")
    for encoding in ("klingon", "base64", "idna"):
        with pytest.raises(UnreadableFile, match="not a known encoding"):
            read("245 $a x", encoding=encoding)


def test_a_file_without_records_says_so(read):
    assert "holds no records" in read(written(marcxml)).said


def test_progress_counts_the_bytes_of_the_packed_file(tmp_path):
    path = tmp_path / "records.gz"
    path.write_bytes(gzip.compress(text_of(aleph, TITLES * 10).encode()))
    with read_file(path) as reading:
        assert reading.done == 0
        assert len(list(reading)) == 20
        assert reading.done == reading.size == path.stat().st_size


def test_a_packed_file_that_is_cut_short_gives_whole_records_and_a_problem(read, monkeypatch):
    monkeypatch.setattr(source, "CHUNK", 500)
    outcome = read(gzip.compress(text_of(aleph, TITLES * 100).encode())[:-100])
    assert 0 < len(outcome.records) < 200
    assert all(titles(outcome))
    assert "cut short" in outcome.lost[-1].message.text()


def test_a_file_beyond_the_limit_is_refused_also_when_packed(read, monkeypatch):
    monkeypatch.setattr(source, "FILE_LIMIT", 1000)
    raw = text_of(aleph, TITLES[:1] * 30).encode()
    for content in (raw, gzip.compress(raw)):
        with pytest.raises(UnreadableFile, match="limit"):
            read(content)


@pytest.mark.parametrize("name", TEXT_WRITERS)
def test_a_record_beyond_the_limit_is_left_out(read, name):
    text = text_of(TEXT_WRITERS[name], ["Eins", "@", "Drei"])
    [line] = [line for line in text.splitlines(keepends=True) if "@" in line]
    outcome = read(text.replace(line, line.replace("@", "x" * (RECORD_LIMIT // 100)) * 110))
    assert titles(outcome) == ["Eins", "Drei"]
    assert "limit of 10 MB" in outcome.said
