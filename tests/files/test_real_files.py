"""Files from other systems, some broken as found, against their list and independent readers."""

import csv
import json
import re
import subprocess
from functools import cache
from unicodedata import normalize

import pymarc
import pytest

from tests.outside import program, shared

# For each file: the records that are read, and those that are reported instead.
SAMPLES = {
    "aleph-seq": {
        "catmandu-rug01.aleph": (2, 0),
        "natlibfi-from2": (1, 0),
        "natlibfi-from3": (1, 0),
        "natlibfi-multiples_from1": (2, 0),
        "natlibfi-splitfields-from1": (1, 0),
        "qa-alephseq-example1.txt": (9, 0),
        "qa-alephseq-example2.txt": (92, 8),
        "qa-alephseq-example5-long-leader.txt": (0, 1),
        "qa-alephseq-example5-short-leader.txt": (1, 0),
        "qa-alephseq-example6-error.txt": (5, 0),
        "xbib-newline.seq": (1, 0),
        "xbib-no_initial_subfield.seq": (1, 0),
        "xbib-noleader.seq": (1, 0),
    },
    "iso2709": {
        "catmandu-dollar_subfields.mrc": (2, 0),
        "dnb-10.marc21": (10, 0),
        "marc4j-bad_leaders_10_11.mrc": (1, 0),
        "marc4j-bad_oversize_field_bad_directory.mrc": (5, 0),
        "marc4j-bad_too_long_plus_2.mrc": (3, 0),
        "marc4j-brkrtest.mrc": (8, 0),
        "marc4j-brkrtest_UTF8.mrc": (8, 0),
        "marc4j-cyrillic_capital_e.mrc": (2, 0),
        "marc4j-greekmissingcharsetchange.mrc": (3, 0),
        "marc4j-pride-and-prejudice-with-many-errors.mrc": (377, 6),
        "pymarc-1251.dat": (0, 6),
        "pymarc-alphatag.dat": (1, 0),
        "pymarc-bad_records.mrc": (5, 3),
        "pymarc-marc8.dat": (1, 0),
        "pymarc-utf8_with_leader_flag.dat": (1, 0),
        "pymarc-utf8_without_leader_flag.dat": (1, 0),
        "rubymarc-cp866_multirecord.marc": (0, 2),
        "rubymarc-escaped_character_reference.marc8.marc": (1, 0),
        "rubymarc-utf8_with_bad_bytes.marc": (1, 0),
        "xbib-SWB3.marc21": (1, 0),
        "xbib-test_ubl.mrc": (1, 0),
        "yaz-marc7.marc": (1, 0),
    },
    "marcxml": {
        "aspace-sula-benet.xml": (1, 0),
        "crosslink-gvi_sru_response.xml": (1, 0),
        "dnb-Test_DNB_Mono.xml": (11, 0),
        "dnb-sru-rda.xml": (5, 0),
        "hbz-alma-990050000600206441.xml": (1, 0),
        "hbz-alma-990173811970206441.xml": (1, 0),
        "hbz-alma-990210667610206441.xml": (1, 0),
        "hbz-alma-990211273200206441.xml": (1, 0),
        "hbz-alma-99371874404306441.xml": (1, 0),
        "pymarc-batch.xml": (2, 0),
        "rubymarc-messed_up_leader.xml": (1, 0),
        "rubymarc-three-records-second-bad.xml": (2, 1),
        "xbib-hbzfix.xml": (2, 0),
        "xbib-lvi.xml": (5, 0),
        "xbib-zdb-sru-marcxmlplus1.xml": (1, 0),
        "zdb-sru-titles-holdings.xml": (53, 0),
    },
}
LETTERS = ["000054774", "000055275", "000059552", "000234529", "000307927"]
FORMS = {"iso2709": "marc", "marcxml": "xml", "x-server": "xml"}
FORMATS = {"aleph-seq": "aleph", "iso2709": "marc", "marcxml": "marcxml", "x-server": "xserver"}
COUNTS = {
    f"data/samples/{folder}/{name}": counts
    for folder, files in SAMPLES.items()
    for name, counts in files.items()
} | {f"data/han/letters/{form}/{n}.{end}": (1, 0) for form, end in FORMS.items() for n in LETTERS}


@cache
def listed():
    with shared("SOURCES.tsv").open(encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return {row["file"]: row["records"] for row in rows}


def files(folder, *but):
    return [path for path in COUNTS if f"/{folder}/" in path and not any(b in path for b in but)]


def subfields(record):
    return [(field.tag, *subfield) for field in record for subfield in field.subfields]


def test_every_file_is_listed():
    folders = {path.rpartition("/")[0] for path in COUNTS}
    assert {f"{name}/{p.name}" for name in folders for p in shared(name).iterdir()} == set(COUNTS)


@pytest.mark.parametrize("path", COUNTS)
def test_each_record_is_read_or_reported(read, path):
    outcome = read(shared(path))
    delivered, reported = COUNTS[path]
    assert outcome.format == FORMATS[path.split("/")[-2]]
    assert len(outcome.records) == delivered
    assert len(re.findall("(?m)^The record .*left out", outcome.said)) == reported
    assert delivered + reported == max(map(int, re.findall(r"\d+", listed()[path])))


@pytest.mark.parametrize("path", COUNTS)
def test_no_text_is_garbled(read, path):
    outcome = read(shared(path))
    text = "\n".join(text for record in outcome.records for *_, text in subfields(record))
    if re.search(b"\xef\xbf\xbd|&#xFFFD;", shared(path).read_bytes()):
        assert "an earlier program lost a letter" in outcome.said
        text = text.replace("\ufffd", "")
    assert not re.findall("[\ufffd\x1b\udcff]|Ã[\x80-\xbf]|&#x|[℗Â][aeiou]", text)
    assert text == normalize("NFC", text)


@pytest.mark.parametrize("path", files("marcxml", "second-bad"))
def test_marcxml_has_the_text_that_pymarc_finds(read, path):
    theirs = [
        (field.tag, code, normalize("NFC", text))
        for record in pymarc.parse_xml_to_array(str(shared(path)))
        for field in record.fields
        for code, text in field.subfields
    ]
    assert [each for record in read(shared(path)).records for each in subfields(record)] == theirs


BEYOND_YAZ = ("bad_", "1251", "cp866", "SWB3", "greek", "pride", "escaped")


@pytest.mark.parametrize("path", files("iso2709", *BEYOND_YAZ))
def test_iso_2709_has_the_text_that_yaz_finds(read, path):
    raw = shared(path).read_bytes()
    is_utf8 = raw.decode(errors="ignore").encode() == raw
    command = [program("yaz-marcdump"), "-f", "utf8" if is_utf8 else "marc8", "-t", "utf8"]
    xml = subprocess.run([*command, "-o", "marcxml", shared(path)], capture_output=True).stdout

    def texts(outcome):
        # Unicode has two spellings for a tie over two letters.
        ties = "[\ufe20-\ufe23\u0360\u0361]"
        return [[re.sub(ties, "", s[2]) for s in subfields(record)] for record in outcome.records]

    assert texts(read(raw)) == texts(read(xml))


def test_aleph_has_the_text_that_catmandu_finds(read):
    raw = b"".join(shared(path).read_bytes() for path in files("aleph-seq", "natlibfi", "xbib"))
    command = [program("catmandu"), "convert", "MARC", "--type", "ALEPHSEQ", "to", "JSON"]
    run = subprocess.run(command, input=raw, capture_output=True, check=True)
    theirs = [
        [
            (tag, code, normalize("NFC", text).rstrip())
            for tag, _, _, *parts in record["record"]
            for code, text in zip(parts[::2], parts[1::2], strict=True)
            if code != "_"
        ]
        for record in json.loads(run.stdout)
        if not any(field[0] == "DEL" for field in record["record"])
    ]
    ours = [[(*s[:2], s[2].rstrip()) for s in subfields(record)] for record in read(raw).records]
    assert ours == theirs


def test_a_file_in_windows_1251_is_read_once_that_is_said(read):
    outcome = read(shared("data/samples/iso2709/pymarc-1251.dat"), encoding="windows-1251")
    assert len(outcome.records) == 6
    assert outcome.records[0].get("100", "a").startswith("Ильина")


@pytest.mark.parametrize("number", LETTERS)
def test_a_letter_has_the_same_title_and_one_leader_in_both_xml_forms(read, number):
    [marc], [own] = (
        read(shared(f"data/han/letters/{form}/{number}.xml")).records
        for form in ("marcxml", "x-server")
    )
    assert len(marc.all("LDR")) == len(own.all("LDR")) == 1
    assert marc.get("245", "a") == own.get("245", "a") != ""
