"""Files from other systems, some broken as found, against their list and independent readers."""

import json
import re
import subprocess
from unicodedata import normalize

import pymarc
import pytest

from tests.outside import program, shared
from tests.outside_samples import COUNTS as IMPORTED
from tests.outside_samples import LETTERS, listed

FORMATS = {"aleph-seq": "aleph", "iso2709": "marc", "marcxml": "marcxml", "x-server": "xserver"}
# Records read, and records reported. An import leaves out more: copies, holdings and authorities.
COUNTS = {path: counts for path, counts in IMPORTED.items() if path.split("/")[-2] in FORMATS} | {
    "data/samples/iso2709/marc4j-pride-and-prejudice-with-many-errors.mrc": (377, 6),
    "data/samples/marcxml/dnb-sru-rda.xml": (5, 0),
    "data/samples/marcxml/rubymarc-three-records-second-bad.xml": (2, 1),
    "data/samples/marcxml/zdb-sru-titles-holdings.xml": (53, 0),
}


def files(folder, *but):
    return [path for path in COUNTS if f"/{folder}/" in path and not any(b in path for b in but)]


def subfields(record):
    return [(field.tag, *subfield) for field in record for subfield in field.subfields]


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
