"""Every outside sample through the real import, counted against its list and another reader."""

import gzip
import re
import subprocess
from unicodedata import normalize

import pytest
from lxml import etree

from records.models import Content, Record
from tests.outside import SHARED, program, shared
from tests.outside_samples import COUNTS, listed
from tests.store import children

LARGE = "data/samples/ead3/saa-mc00246.xml"  # imported whole among the tests of EAD
WHOLE_RECORD = re.compile(
    r"(The record|Record \S+|This) (?!has text).*(left out|twice|subdivision)"
)


def counted_otherwise(path):
    """By yaz, by libxml2, or by the marks that end or number a record."""
    raw = path.read_bytes()
    raw = gzip.decompress(raw) if path.suffix == ".gz" else raw
    if path.parent.name == "aleph-seq":
        return len(set(re.findall(rb"(?m)^\d{9}(?= )", raw)))
    if path.suffix == ".xml":
        parser = etree.XMLParser(recover=True, resolve_entities=False, no_network=True)
        unit = re.compile(r"archdesc|c|c\d\d|datensatz|leader|oai_marc")
        names = [etree.QName(e).localname for e in etree.XML(raw, parser).iter(etree.Element)]
        return sum(1 for name in names if unit.fullmatch(name)) or names.count("metadata")
    if path.parent.name == "mab2":
        return len(re.findall(rb"M2\.0", raw))
    command = [program("yaz-marcdump"), "-np", "/dev/stdin"]
    dump = subprocess.run(command, input=raw, capture_output=True).stdout
    return max(dump.count(b"<!-- Record "), raw.count(b"\x1d"))


def test_every_sample_is_listed():
    files = [*shared("data/samples").glob("*/*"), *shared("data/han/letters").glob("*/*")]
    assert {str(path.relative_to(SHARED)) for path in files} == set(COUNTS)


@pytest.mark.parametrize("name", COUNTS)
def test_the_expected_count_is_that_of_the_list_and_of_another_reader(name):
    stated = max(map(int, re.findall(r"\d+", listed()[name]))) + ("components" in listed()[name])
    stated += "faulty" in name  # the list does not count their record with a damaged leader
    assert sum(COUNTS[name]) == stated == counted_otherwise(shared(name))


@pytest.mark.parametrize("name", [name for name in COUNTS if name != LARGE])
def test_each_record_is_imported_once_or_reported_with_its_place(imported, name):
    path = shared(name)
    report = imported(path)
    reported = [r for r in report.remarks if WHOLE_RECORD.match(r.finding.message.text())]
    assert (Record.objects.live().count(), len(reported)) == COUNTS[name]
    assert all(remark.file == path.name and remark.position for remark in reported)

    text = "".join(Content.objects.values_list("data", flat=True))
    if re.search(b"\xef\xbf\xbd|&#xFFFD;", path.read_bytes()):
        text = text.replace("\ufffd", "")
    assert not re.findall(r"\ufffd|\\u001b|Ã[\x80-\xbf]|&#x|[℗Â][aeiou]", text)
    assert text == normalize("NFC", text)

    if report.read < 100:
        assert imported(path).created == 0


def test_volumes_find_their_heads_in_other_files(imported):
    imported(*sorted(shared("data/samples/aseq").iterdir(), reverse=True))
    number = dict(Record.objects.values_list("origin", "number"))
    volumes = {number["(DE-605)HT016433929"], number["(DE-605)TT003907920"]}
    assert set(children(number["(DE-605)HT006855611"])) == volumes
    assert Record.objects.fonds().count() == 3


def test_d_a_ch_records_keep_their_marks_chains_and_holdings(imported):
    imported(shared("data/samples/marcxml/xbib-lvi.xml"))
    theirs = etree.parse(shared("data/samples/marcxml/xbib-lvi.xml"))
    ours = [record.description for record in Record.objects.all()]
    for tag in "689", "924":
        assert sum(len(each.all(tag)) for each in ours) == theirs.xpath(f"count(//*[@tag={tag}])")
    stored = "".join(Content.objects.values_list("data", flat=True))
    assert stored.count("\x98") == theirs.xpath("string()").count("\x98") > 0
