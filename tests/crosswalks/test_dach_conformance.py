import re
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from han.folders import shipped
from records.crosswalks.marc21 import ExportContext, deletion_notice
from records.files import iso2709, marcxml
from records.format.description import EDITIONS, Description, Field
from records.format.editions import definition
from tests.crosswalks import avram
from tests.crosswalks.dach_checker import NOT_CHECKED, checked_rules, faults
from tests.crosswalks.exporting import exported, records_in
from tests.every_field import every_field, samples, with_only
from tests.outside import program, schema, shared
from tests.samples import described, manuscript, vocabularies

HAN_EDITIONS = ("2012", "2017")


def ignore(number, message):
    pass


def all_faults(records):
    return {(record.number, *fault) for record in records for fault in faults(record)}


def assert_standard_files(records, folder):
    document = b"".join(marcxml.write(records, ignore))
    schema("MARC21slim.xsd").assertValid(etree.fromstring(document))
    path = folder / "export.mrc"
    path.write_bytes(b"".join(iso2709.write(records, ignore)))
    dump = subprocess.run([program("yaz-marcdump"), path], capture_output=True, check=True)
    assert dump.stderr == b""
    assert not re.search(rb"^(\(|<!--)", dump.stdout, re.MULTILINE)
    assert len(re.findall(rb"^\d{5}[a-z]{3}", dump.stdout, re.MULTILINE)) == len(records)


@pytest.mark.parametrize("staff", [False, True])
def test_the_demo_conforms(staff, tmp_path):
    demo = [d for path in (shipped("fixtures") / "demo").glob("*.txt") for d in records_in(path)]
    records = [exported(description, staff=staff) for description in demo]
    assert len(records) > 30
    assert all_faults(records) == set()
    assert_standard_files(records, tmp_path)


@pytest.mark.parametrize("form", ["x-server", "marcxml", "iso2709"])
def test_the_bernoulli_letters_conform(form, tmp_path):
    paths = sorted(shared(f"data/han/letters/{form}").iterdir())
    letters = [
        Description(letter.fields, int(path.stem), "2017")
        for path in paths
        for letter in records_in(path)
    ]
    reports = []
    records = [exported(d, reports, staff=staff) for d in letters for staff in (False, True)]
    assert (len(letters), all_faults(records), reports) == (5, set(), [])
    assert_standard_files(records, tmp_path)


@pytest.mark.parametrize("staff", [False, True])
@pytest.mark.parametrize("edition", HAN_EDITIONS)
def test_a_record_with_every_field_conforms(edition, staff, tmp_path):
    fields = dict.fromkeys(sample.field for sample in samples(edition))
    described = [every_field(edition), *(with_only(field, edition) for field in fields)]
    records = [exported(description, staff=staff) for description in described]
    assert all_faults(records) == set()
    assert_standard_files(records, tmp_path)


def test_every_kind_of_material_conforms_with_every_term():
    terms = [
        f"{tag} __ ${key[-1]} {term.value}"
        for key, vocabulary in vocabularies().items()
        if key.startswith("nonbook-")
        for term in vocabulary.terms
        for tag in ("906", "907")
    ]
    terms += [f"245 __ $a Titel $h {term.value}" for term in vocabularies()["material"].terms]
    found = {
        (kind, line, fault)
        for kind in ("am", "as", *(letter + "m" for letter in "cdefgijkmoprt"))
        for line in terms
        for fault in faults(exported(manuscript(f"LDR 00000n{kind}_a22000004u_4500", line)))
    }
    assert found == set()


@pytest.mark.parametrize("dates", ["$b 300 $d 50", "$b 44", "$b 30 $e 0014"])
def test_years_before_christ_stay_out_of_008(dates):
    record = exported(
        described("245 10 $a Papyrus", f"046 __ $a m {dates}", number=1, edition="2017")
    )
    assert (record.control("008")[6:15], faults(record)) == ("b        ", [])


def test_a_deletion_notice_conforms():
    notice = deletion_notice(7, ExportContext(isil="CH-1"))
    assert (notice.control("LDR")[5], notice.get("035", "a")) == ("d", "(CH-1)000000007")
    assert faults(notice) == []


@pytest.mark.parametrize("staff", [False, True])
def test_faulty_records_of_other_systems_give_standard_files(staff, tmp_path):
    names = [
        "aleph-seq/xbib-noleader.seq",
        "aleph-seq/qa-alephseq-example5-short-leader.txt",
        "aleph-seq/qa-alephseq-example5-long-leader.txt",
        "aleph-seq/natlibfi-from3",
        "iso2709/marc4j-brkrtest_UTF8.mrc",
        "iso2709/pymarc-alphatag.dat",
        "iso2709/dnb-10.marc21",
        "marcxml/rubymarc-messed_up_leader.xml",
        "marcxml/hbz-alma-990050000600206441.xml",
    ]
    found = [d for name in names for d in records_in(shared(f"data/samples/{name}"))]
    assert len(found) > 20
    records = [exported(d.with_edition(e), staff=staff) for d in found for e in EDITIONS]
    assert_standard_files(records, tmp_path)


TEXTS = st.lists(
    st.sampled_from(["<<", ">>", "<", ">", " :", " /", "=", ",", "\x98", "\x9c", "\n", " ", "Bd. 2",
                     "1", "1900", "(DE-588)1", "ä", "245-01"]),
    max_size=4,
).map("".join)  # fmt: skip
FIELDS = st.one_of(
    st.builds(
        Field,
        st.sampled_from(
            sorted({e.tag for e in definition("2017").fields.values()} | {"ä1", "260"})
        ),
        st.text(" 012AUXä", min_size=2, max_size=2),
        st.lists(st.tuples(st.sampled_from("aaabcdehijnptvw01246ā"), TEXTS), max_size=5).map(tuple),
    ),
    st.builds(
        Field.control,
        st.sampled_from(["LDR", "FMT", "001", "003", "005", "006", "007", "008"]),
        st.text(" 019acmnstu|ä", max_size=45),
    ),
)


@settings(derandomize=True, deadline=None, max_examples=250)
@given(st.lists(FIELDS, max_size=8), st.sampled_from(EDITIONS), st.booleans())
def test_any_record_gives_valid_marcxml(fields, edition, staff):
    record = exported(Description(fields, 5, edition), staff=staff, linked={1: "CH-1"})
    document = b"".join(marcxml.write([record], ignore))
    schema("MARC21slim.xsd").assertValid(etree.fromstring(document))
    assert (len(record.control("LDR")), len(record.control("008"))) == (24, 40)
    if edition != "marc21":
        shapes = {"avram-field", "avram-indicator", "avram-subfield", "avram-repeated-field"}
        assert [fault for fault in faults(record) if fault[0] in shapes] == []


SOUND = (
    "LDR 00000ntm_a22000004c_4500",
    "008 240115s1610____sz____________000_0_ger__",
    "040 __ $a CH-1 $b ger $e rda",
    "245 10 $a Chronik",
)
PART, VOLUME = "LDR 00000ntm_a22000004cb4500", "LDR 00000ntm_a22000004cc4500"
AUTHOR = "100 1_ $a Muster, Anna $4 aut"
GND = "$0 (DE-588)4074725-6"
PLANTED = [
    ("avram-field", "901 9_ $a Muster, Anna"),
    ("avram-field", "FMT BK"),
    ("avram-indicator", "500 CA $a Kalbspergament"),
    ("avram-subfield", "490 0_ $a Nachlass $w 1"),
    ("avram-subfield", "245 10 $a Chronik $d Chronique"),
    ("avram-repeated-subfield", "245 10 $a Chronik $b eins $b zwei"),
    ("avram-repeated-field", "254 __ $a Partitur", "254 __ $a Stimmen"),
    ("avram-length", "008 240115s1610____sz_"),
    ("avram-length", "007 cr"),
    ("avram-position", "008 240115s1610____sz__________________ger__"),
    ("avram-position", "008 240115s1610____sz____________000_0_deu__"),
    ("avram-position", "008 240115s16--____qq____________000_0_ger__"),
    ("avram-position", "LDR 00000nxm_a22000004c_4500"),
    (1, "LDR 00000ntm_a22000004u_4500"),
    (2, "300 __ $a 2 Bl. ; $c 22 cm"),
    (3, "245 10 $a Herbst= $b Automne"),
    (4, "245 14 $a Die Chronik"),
    (5, "245 10 $a <<Die>> Chronik"),
    (5, "500 __ $a \x98Die Chronik"),
    (6, "LDR 00000ntm_a22000004cr4500"),
    (9, "007 tu", "007 qu"),
    (10, "007 dc_|||"),
    (15, "040 __ $a CH-1 $b deutsch"),
    (18, "710 2_ $a Universität <Basel> $e Sonstige $4 oth"),
    (19, f"{AUTHOR} $0 118656503"),
    (24, "700 1_ $a Muster, Anna"),
    (27, AUTHOR, "110 2_ $a Rat $4 aut"),
    (28, "100 1_ $a Muster, Anna $4 Autor"),
    (29, "700 1_ $a Muster, Anna $4 rcp"),
    (30, "700 1_ $a Muster, Anna $t Lieder $4 cmp"),
    (34, "240 10 $a Lieder"),
    (34, AUTHOR, "130 0_ $a Lieder"),
    (36, VOLUME, "730 0_ $a Lieder"),
    (37, "245 00 $a Chronik"),
    (43, "246 14 $a Urbar"),
    (44, "246 19 $a Urbar"),
    (45, "246 1_ $a Urbar $i Rückentitel"),
    (46, "247 10 $a Urbar $g Earliest title $f 1610"),
    (47, "247 10 $a Urbar $g früher"),
    (48, "249 __ $v Anna Muster $a Lieder"),
    (49, "260 __ $c 1610"),
    (54, "264 11 $c 1610"),
    (55, "264 __ $c 1610"),
    (56, "336 __ $b txt $2 rdacontent"),
    (57, "337 __ $a audio $b s $2 rdacarrier"),
    (58, "338 __ $a Band $2 rdacarrier"),
    (59, "338 __ $a Band $b nc $2 rdacarrier $8 eins"),
    (61, "380 __ $a Lied $2 lcgft"),
    (62, "381 1_ $a Fassung"),
    (63, "382 01 $a Klavier"),
    (64, "383 __ $d KV $d BWV"),
    (65, "384 __ $a C-Dur"),
    (66, "385 __ $a Kind $2 gnd $2 gnd"),
    (67, "502 __ $b Dissertation $b Habilitation"),
    (68, "505 0_ $t Vita Pauli"),
    (68, "505 00 $a Predigten"),
    (69, "508 __ $a Regie $a Kamera"),
    (70, "511 1_ $a Chor"),
    (71, "521 __ $a Kinder"),
    (77, "774 0_ $t Band 1"),
    (82, VOLUME, "773 0_ $w (CH-1)1"),
    (83, VOLUME, "773 08 $q 2"),
    (89, "245 10 $a Chronik $c Muster $b Abschrift"),
    (91, "245 10 $a Chronik $n 1 $p Stadt $p Land"),
    (94, "245 10 $a Chronik $p Stadt $n 2 $p Land"),
    (95, PART, "490 1_ $a Nachlass"),
    (96, "440 _0 $a Nachlass"),
    (98, PART, "490 1_ $a Nachlass", "830 _0 $a Nachlass"),
    (105, PART, "490 1_ $a Nachlass $v 1", "830 _0 $a Nachlass $w (CH-1)1"),
    (108, "776 08 $w (CH-1)1 $t Chronik"),
    (109, "775 08 $t Chronik $t Annalen"),
    (110, "776 08 $w 1"),
    (111, "776 08 $x ISSN 1234-5679"),
    (112, "776 08 $z 3-7965-0000-1"),
    (114, "770 08 $t Beilage"),
    (116, "776 1_ $t Chronik"),
    (117, "780 08 $t Chronik"),
    (118, "785 0_ $t Chronik"),
    (121, f"650 _4 $a Menschenrecht {GND}"),
    (121, "650 _7 $a Menschenrecht $2 gnd"),
    (122, f"689 01 $D s $a Menschenrecht {GND}"),
    (123, "689 00 $a Menschenrecht"),
    (124, f"689 00 $a Menschenrecht {GND}"),
    (125, f"689 00 $D s $a Menschenrecht {GND}"),
    (126, "655 _7 $a Autograf $2 han"),
    (127, "689 00 $A f $a Bibliographie"),
    (128, "084 __ $a AA 11540"),
    (130, "924 0_ $b CH-1", "924 0_ $b CH-1"),
    (131, "924 __ $b CH-1"),
    (132, "924 0_ $b CH-1 $3 Band 1"),
]
NEEDING_REFERENCE_DATA = {15, 28}  # the rules that look codes up in the MARC lists


def test_the_checker_passes_a_sound_record():
    assert faults(described(*SOUND)) == []


@pytest.mark.parametrize("planted", PLANTED, ids=lambda planted: str(planted[0]))
def test_the_checker_finds_a_planted_fault(planted):
    rule, *faulty = planted
    if rule in NEEDING_REFERENCE_DATA or str(rule).startswith("avram"):
        shared(avram.SCHEMA)
    tags = {line[:3] for line in faulty}
    record = described(*(line for line in SOUND if line[:3] not in tags), *faulty)
    assert rule in {found for found, _ in faults(record)}


def test_each_rule_marked_as_checkable_has_a_check_and_a_planted_fault():
    digest = shared("formats/dach/rules.md").read_text("utf-8")
    marked = {int(number) for number in re.findall(r"^(\d+)\. \*\*M", digest, re.MULTILINE)}
    assert checked_rules() == marked - set(NOT_CHECKED)
    assert checked_rules() <= {rule for rule, *_ in PLANTED}
