"""Every outside sample through the real import, counted against its list and another reader."""

import gzip
import re
import subprocess
from unicodedata import normalize

import pytest
from lxml import etree

from records.models import Content, Record
from tests.files.test_real_files import listed
from tests.outside import SHARED, program, shared
from tests.store import children

# For each file: the records that are imported, and those that are reported instead.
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
    "aseq": {
        "hbz-HT002619538_aleph.xml": (1, 0),
        "hbz-HT003160768_aleph.xml": (1, 0),
        "hbz-HT004381366_aleph.xml": (1, 0),
        "hbz-HT004944075_aleph.xml": (1, 0),
        "hbz-HT006855611_aleph.xml": (1, 0),
        "hbz-HT016433929_aleph.xml": (1, 0),
        "hbz-TT003907920_aleph.xml": (1, 0),
    },
    "ead": {
        "ape-IMAGES_LANGUAGES.ead.xml": (10, 0),
        "ape-NL-HaNA_1.01.01.01.ead.xml": (290, 0),
        "arclight-a0011.xml": (2, 0),
        "arclight-alphaomegaalpha.xml": (39, 0),
        "arclight-deeply-nested-components.xml": (32, 0),
        "arclight-m0198_from_ASpace.xml": (7, 0),
        "aspace-afcu.xml": (6, 0),
        "aspace-at-tracer.xml": (13, 0),
        "aspace-hornstein.xml": (720, 0),
        "aspace-wnyu.xml": (44, 0),
        "atom-import.xml": (1, 0),
    },
    "ead3": {
        "saa-C1571.EAD3.xml": (13, 0),
        "saa-mc00246.xml": (11966, 0),
    },
    "gnd": {
        "dnb-DUMP.mrc.gz": (1, 7),  # a score among authority records
        "dnb-ada.mrc": (0, 1),
        "dnb-minna.mrc": (0, 1),
        "gnd-corporate-body.xml": (0, 1),
        "rero-aggnd_oai_139205527.xml": (0, 1),
        "rero-aggnd_oai_list_records.xml": (0, 1),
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
        "marc4j-pride-and-prejudice-with-many-errors.mrc": (359, 24),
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
    "mab2": {
        "catmandu-mab2.dat": (20, 0),
        "catmandu-mab2.xml": (20, 0),
        "catmandu-mab2_faulty.dat": (2, 2),
        "catmandu-mab2disk.dat": (20, 0),
        "catmandu-mab2disk_faulty.dat": (2, 1),
        "catmandu-sru_mabxml.xml": (10, 0),
        "xbib-DE-Bo410-sample.ma2": (499, 4),
        "xbib-aleph-mab.mrc": (12, 0),
        "xbib-mabxml-example.xml": (3, 0),
        "xbib-obvsg1.mab": (1, 0),
        "xbib-obvsg2.mab": (1, 0),
    },
    "marcxml": {
        "aspace-sula-benet.xml": (1, 0),
        "crosslink-gvi_sru_response.xml": (1, 0),
        "dnb-Test_DNB_Mono.xml": (11, 0),
        "dnb-sru-rda.xml": (2, 3),
        "hbz-alma-990050000600206441.xml": (1, 0),
        "hbz-alma-990173811970206441.xml": (1, 0),
        "hbz-alma-990210667610206441.xml": (1, 0),
        "hbz-alma-990211273200206441.xml": (1, 0),
        "hbz-alma-99371874404306441.xml": (1, 0),
        "pymarc-batch.xml": (2, 0),
        "rubymarc-messed_up_leader.xml": (1, 0),
        "rubymarc-three-records-second-bad.xml": (1, 2),
        "xbib-hbzfix.xml": (2, 0),
        "xbib-lvi.xml": (5, 0),
        "xbib-zdb-sru-marcxmlplus1.xml": (1, 0),
        "zdb-sru-titles-holdings.xml": (1, 52),
    },
}
COUNTS = {
    f"data/samples/{folder}/{name}": counts
    for folder, files in SAMPLES.items()
    for name, counts in files.items()
} | {
    f"data/han/letters/{form}/{number}.{end}": (1, 0)
    for form, end in (("iso2709", "marc"), ("marcxml", "xml"), ("x-server", "xml"))
    for number in ("000054774", "000055275", "000059552", "000234529", "000307927")
}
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
