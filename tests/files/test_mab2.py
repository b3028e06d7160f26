import re
import subprocess
from unicodedata import normalize

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from records.files import mab2_charsets, marcxml
from records.files.formats import read_file
from records.files.reading import RECORD_LIMIT, Entry, Problem, UnreadableFile
from tests.outside import program, schema, shared

LEADER = "00000nM2.01200024      "
TITLE = "Briefe über die Straße nach Genève"

# Records, subdivisions that are stated in their volumes, and records reported as empty.
SAMPLES = {
    "mab2/catmandu-mab2.dat": (20, 0, 0),
    "mab2/catmandu-mab2.xml": (20, 0, 0),
    "mab2/catmandu-mab2_faulty.dat": (3, 0, 1),
    "mab2/catmandu-mab2disk.dat": (20, 0, 0),
    "mab2/catmandu-mab2disk_faulty.dat": (2, 0, 1),
    "mab2/catmandu-sru_mabxml.xml": (10, 0, 0),
    "mab2/xbib-DE-Bo410-sample.ma2": (502, 1, 0),
    "mab2/xbib-aleph-mab.mrc": (12, 0, 0),
    "mab2/xbib-mabxml-example.xml": (3, 0, 0),
    "mab2/xbib-obvsg1.mab": (1, 0, 0),
    "mab2/xbib-obvsg2.mab": (1, 0, 0),
    "aseq/hbz-HT002619538_aleph.xml": (1, 0, 0),
    "aseq/hbz-HT003160768_aleph.xml": (1, 0, 0),
    "aseq/hbz-HT004381366_aleph.xml": (1, 0, 0),
    "aseq/hbz-HT004944075_aleph.xml": (1, 0, 0),
    "aseq/hbz-HT006855611_aleph.xml": (1, 0, 0),
    "aseq/hbz-HT016433929_aleph.xml": (1, 0, 0),
    "aseq/hbz-TT003907920_aleph.xml": (1, 0, 0),
}


def outcome(path, **options):
    with read_file(path, **options) as reading:
        items = list(reading)
    descriptions = [item.description for item in items if isinstance(item, Entry)]
    return descriptions, [item for item in items if isinstance(item, Problem)]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("mab2") / "records"

    def read(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return outcome(path, **options)

    return read


def band(*fields, kind="h"):
    return LEADER + kind + "".join(field + "\x1e" for field in fields) + "\x1d"


def diskette(*fields, kind="h"):
    return "\n".join([f"### {LEADER}{kind}", *fields, "\n"])


def titles(descriptions):
    return [description.get("245", "a") for description in descriptions]


def test_every_sample_is_listed():
    folders = [shared(f"data/samples/{name}") for name in ("mab2", "aseq")]
    assert {f"{f.name}/{path.name}" for f in folders for path in f.iterdir()} == set(SAMPLES)


@pytest.mark.parametrize("name", SAMPLES)
def test_each_record_of_a_sample_is_read_or_reported(name):
    path = shared(f"data/samples/{name}")
    descriptions, problems = outcome(path)
    folded = sum("is a subdivision" in str(problem.message) for problem in problems)
    counts = len(descriptions), folded, sum(problem.lost for problem in problems)
    assert counts == SAMPLES[name]

    raw = path.read_bytes()
    marks = rb"<datensatz|<leader>" if name.endswith("xml") else rb"M2\.0\d{7}"
    assert sum(counts) == len(re.findall(marks, raw))
    rows = [line.split("\t") for line in shared("SOURCES.tsv").read_text("utf-8").splitlines()]
    listed = next(int(row[5].split()[0]) for row in rows if row[0] == f"data/samples/{name}")
    # The list does not count a record whose leader is damaged.
    assert sum(counts) - raw.count(b"0202XnM2") == listed

    text = "".join(t for d in descriptions for field in d for _, t in field.subfields)
    assert not re.search("[\x00-\x08\x0b-\x1f\x7f-\x97\ud800-\udfff\u2500-\u259f]|Ã[\x80-¿]", text)
    assert text.count("\ufffd") == raw.count("\ufffd".encode())
    assert text.count("\x98") == text.count("\x9c")


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_gives_valid_marcxml(name):
    for description in outcome(shared(f"data/samples/{name}"))[0]:
        marc = description.with_fields(field for field in description if field.tag != "FMT")
        xml = marcxml.record_xml(marc, declare_namespace=True)
        schema("MARC21slim.xsd").assertValid(etree.fromstring(xml))


def test_band_diskette_and_xml_give_the_same_records():
    names = ("catmandu-mab2.dat", "catmandu-mab2disk.dat", "catmandu-mab2.xml")
    from_band, from_diskette, from_xml = (
        outcome(shared(f"data/samples/mab2/{name}"))[0] for name in names
    )
    assert from_xml == from_band
    # The diskette file lacks the last record of the others, and has one of its own.
    assert [d for d in from_diskette if d in from_band] == from_band[:-1]


@pytest.mark.parametrize("form", [band, diskette])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp850", "cp1252"])
def test_the_character_set_is_recognised(read, form, encoding):
    text = form("001 1", f"331 {TITLE}").replace("\n", "\r\n")
    assert titles(read((text * 2).encode(encoding))[0]) == [TITLE, TITLE]


@pytest.mark.parametrize("encoding", [None, "ISO-5426"])
def test_iso_5426_has_its_accents_before_the_letter(read, encoding):
    raw = band("331 \x88Die\x89 Gr\xc9o\xfbe von Dvo\xcfr\xc2ak").encode("latin-1")
    assert titles(read(raw, encoding=encoding)[0]) == ["\x98Die\x9c Größe von Dvořák"]


def test_iso_5426_agrees_with_yaz():
    known = [bytes([b]) for b in range(0xA0, 0x100) if bytes([b]).decode("iso5426", "ignore")]
    raw = b" ".join(character + b"a" for character in known)
    command = [program("yaz-iconv"), "-f", "iso5426", "-t", "utf8"]
    judged = subprocess.run(command, input=raw, capture_output=True, check=True).stdout.decode()
    assert len(known) == 74
    assert normalize("NFC", raw.decode(mab2_charsets.ISO_5426)) == normalize("NFC", judged)


def test_an_unknown_character_set_is_asked_for(read):
    raw = diskette("331 Können Bücher für Müller träumen").encode("mac-roman")
    with pytest.raises(UnreadableFile, match="--encoding"):
        read(raw)
    assert titles(read(raw, encoding="mac-roman")[0]) == ["Können Bücher für Müller träumen"]


def test_a_field_with_damaged_bytes_is_reported_and_not_stored(read):
    raw = band(f"331 {TITLE}", "501 ka~putt").encode().replace(b"~", b"\xff")
    (description,), (problem,) = read(raw)
    assert not description.all("500")
    assert (problem.tag, problem.lost, problem.position) == ("501", True, "record 1")


def test_a_line_without_a_tag_continues_the_field(read):
    descriptions, (problem,) = read(diskette("331 Berichte von ", "1990 bis", "DVD und Band"))
    assert titles(descriptions) == ["Berichte von 1990 bis DVD und Band"]
    assert (problem.position, problem.lost) == ("line 3", False)


def test_partial_records_need_no_leader(read):
    assert titles(read("331 Eins\n\n331 Zwei\n", format="mab2")[0]) == ["Eins", "Zwei"]


def test_a_file_that_is_cut_short_is_reported(read):
    descriptions, (problem,) = read(band("331 Eins") + band("331 Zwei")[:-4])
    assert len(descriptions) == 2
    assert (problem.position, problem.lost) == ("record 2", True)


@pytest.mark.parametrize("form", [band, diskette])
def test_a_record_beyond_the_limit_is_refused_alone(read, form):
    descriptions, (problem,) = read(form("001 1", "331 " + "x" * RECORD_LIMIT) + form("331 Zwei"))
    assert titles(descriptions) == ["Zwei"]
    assert "limit" in str(problem.message)


def test_an_authority_record_is_named_and_left_out(read):
    descriptions, (problem,) = read(band("001 77", "800 Muster, Anna", kind="p"))
    assert not descriptions
    assert problem.lost
    assert "77" in str(problem.message)


def test_mabxml_may_be_packed_as_a_string(read):
    record = '<datensatz typ="h"><feld nr="331" ind=" "><ns>Der</ns> Bund</feld></datensatz>'
    packed = record.replace("<", "&lt;")
    reply = f"<searchRetrieveResponse><recordData>{packed}</recordData></searchRetrieveResponse>"
    assert titles(read(reply)[0]) == ["\x98Der\x9c Bund"]


HEAD = diskette("001 1", "051 n", "100 Keller, Gottfried", "331 Werke", "410 Bern", "540a3-12-3")
SUBDIVISION = diskette("001 2", "010 1", "089 Abt. 1", "331 Prosa", "359 hrsg. von A", kind="y")
VOLUME = diskette("001 3", "010 2", "089 Bd. 4", "090 1,4", "331 Novellen", "425 1950", kind="u")


@pytest.mark.parametrize("text", [HEAD + SUBDIVISION + VOLUME, VOLUME + SUBDIVISION + HEAD])
def test_a_volume_states_its_head_and_subdivision(read, text):
    head, volume = read(text)[0]
    assert (head.control("LDR")[19], volume.control("LDR")[19]) == ("a", "c")
    assert volume.first("245").subfields == (
        ("a", "Werke"),
        ("n", "Abt. 1"),
        ("p", "Prosa / hrsg. von A"),
        ("n", "Bd. 4"),
        ("p", "Novellen"),
    )
    assert volume.first("773").subfields == (("q", "1,4"), ("w", head.get("035", "a")))
    assert volume.first("264").subfields == (("a", "Bern"), ("c", "1950"))
    assert volume.get("100", "a") == "Keller, Gottfried"
    assert not volume.all("020")


def test_a_subdivision_without_volumes_stays_a_record(read):
    assert [d.control("001") for d in read(HEAD + SUBDIVISION)[0]] == ["1", "2"]


def test_a_volume_without_its_head_is_kept_and_reported(read):
    (volume,), (problem,) = read(VOLUME)
    assert volume.get("773", "w") == "(MAB)2"
    assert (problem.tag, problem.lost) == ("010", False)


def test_subdivisions_that_link_to_each_other_end_the_search_for_a_head(read):
    text = diskette("001 1", "010 2", "331 Kreis", kind="y") + SUBDIVISION + VOLUME
    assert [d.control("001") for d in read(text)[0]] == ["3"]


def test_a_part_of_a_set_with_an_author_is_linked_by_800(read):
    part = read(HEAD + diskette("331 Gedichte", "451 Werke ; 2", "453m1", "456 02"))[0][1]
    assert part.first("800").subfields == (
        ("a", "Keller, Gottfried"),
        ("t", "Werke"),
        ("v", "2"),
        ("9", "02"),
        ("w", "(MAB)1"),
    )


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    st.text(st.characters(categories=["L", "Nd"]), min_size=1), st.sampled_from([band, diskette])
)
def test_any_title_survives(read, title, form):
    assert titles(read(form(f"331 {title}"))[0]) == [normalize("NFC", title)]


@pytest.mark.parametrize("form", [band, diskette])
def test_a_record_may_straddle_the_chunks_of_a_file(read, form, monkeypatch):
    text = (form("001 1", f"331 {TITLE}") + form("331 Zwei")).replace("\n", "\r\n")
    for size in range(35, 75):
        monkeypatch.setattr("records.files.source.CHUNK", size)
        descriptions, problems = read(text)
        assert (titles(descriptions), problems) == ([TITLE, "Zwei"], [])


@pytest.mark.parametrize("blank", ["\t", "\xa0"])
def test_a_tab_or_no_break_space_is_a_blank_indicator(read, blank):
    assert titles(read(diskette("001 1", f"331{blank}Briefe"))[0]) == ["Briefe"]
