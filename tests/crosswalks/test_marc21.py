import msgspec
import pytest

from records.crosswalks.marc21 import ExportContext, to_marc21
from records.format.vocabulary import Vocabulary
from tests.crosswalks.dach_checker import faults
from tests.crosswalks.exporting import ISIL, exported, lines
from tests.samples import described, dossier, fonds, manuscript, vocabularies

W17 = f"$w ({ISIL})000000017"


def marc(*entered, tags, edition="2012", **context):
    record = exported(manuscript(*entered, number=5).with_edition(edition), **context)
    assert faults(record) == []
    return lines(record, *tags.split())


def test_the_control_fields_name_record_owner_and_time():
    assert marc("CAT __ $a udi", tags="FMT CAT LDR 001 003 005 008 035 040") == [
        "LDR 00000ntm_a22000004c_4500",
        "001 000000005",
        f"003 {ISIL}",
        "005 20260304050607.0",
        "008 240115nuuuuuuuusz____________|||_|_ger__",
        f"035 __ $a ({ISIL})000000005",
        f"040 __ $a {ISIL} $b ger $c {ISIL}",
    ]


def test_without_a_catalogue_links_still_match_the_parents_035():
    parent, child = (
        to_marc21(description, ExportContext(), print)
        for description in (fonds(number=17), dossier("901 9_ $a Rast, Eva", number=5, parent=17))
    )
    assert child.get("830", "w") == parent.get("035", "a") == "(HAN)000000017"
    assert child.get("700", "4") == "rcp"
    assert faults(child) == []


def test_a_record_without_leader_008_or_title_is_mended_and_reported():
    reports = []
    record = exported(described("FMT MX", "593 __ $a 1910.05-1922", number=5), reports)
    assert faults(record) == []
    assert record.control("LDR")[5:8] == "npm"
    assert record.control("008") == "260304m19101922xx " + " " * 22
    assert record.get("245", "a") == "[Ohne Titel]"
    assert [report.split()[0] for report in reports] == ["The", "LDR", "008"]


@pytest.mark.parametrize(
    ("entered", "expected"),
    [
        ("$a <<Die>> Landfrau", "$a \x98Die\x9c Landfrau"),
        ("$a Herbst $d Automne $b Lieder $c von A", "$a Herbst $b = Automne : Lieder $c von A"),
        ("$a Herbst $c von A $b Lieder $b Entwurf", "$a Herbst $b Lieder : Entwurf $c von A"),
        (
            "$a Herbst $i Winter $c von A $c hrsg. von B",
            "$a Herbst $b ; Winter $c von A ; hrsg. von B",
        ),
        ("$a Herbst $c von A $j Winter $c von B", "$a Herbst $c von A. Winter / von B"),
        ("$a Werke $p Lyrik $n 2 $p Oden", "$a Werke $n [...] $p Lyrik $n 2 $p Oden"),
        ("$a Brief / $c von A", "$a Brief $c von A"),
    ],
)
def test_a_title_folds_into_the_standard_subfields(entered, expected):
    assert exported(manuscript(f"245 2_ {entered}")).first("245") == described(
        f"245 10 {expected}"
    ).first("245")


@pytest.mark.parametrize(
    ("entered", "expected"),
    [
        ("100 __ $a Adamnanus", "100 0_ $a Adamnanus $e Verfasser $4 aut"),
        ("700 __ $a Rast, Eva $0 17", f"700 1_ $a Rast, Eva $0 ({ISIL})17 $e Sonstige $4 oth"),
        ("700 __ $a Rast $c Familie", "700 3_ $a Rast $c Familie $e Sonstige $4 oth"),
        ("700 __ $a Rast, Eva $t Lieder", "700 1_ $a Rast, Eva $t Lieder"),
        ("710 __ $a Universität <Basel>", "710 2_ $a Universität $g Basel $e Sonstige $4 oth"),
        ("711 __ $a Konzil $e Session", "711 2_ $a Konzil $e Session $j Sonstige $4 oth"),
        ("901 3_ $a Rast, Eva", "700 1_ $a Rast, Eva $e Annotator $4 ann"),
        ("901 1_ $a Johannes", "700 0_ $a Johannes $e Buchbinder $4 bnd"),
        ("902 3_ $a Mühle", "710 2_ $a Mühle $e Papiermacher $4 ppm"),
        ("902 P_ $a Verein", "710 2_ $a Verein $e Aktenbildner $4 cre"),
        ("240 __ $a Vita Columbae", "130 0_ $a Vita Columbae"),
        ("260 __ $a Basel $c 1610", "264 _0 $a Basel $c 1610"),
        ("355 0_ $a Schutzfrist $h 2031.02", "355 0_ $a Schutzfrist $h 20310228"),
        ("355 0_ $a Schutzfrist $h Tod der Autorin", "355 0_ $a Schutzfrist $d Tod der Autorin"),
        ("500 CA $a Kalb $3 Teil 1", "500 __ $a Beschreibstoff: Kalb $3 Teil 1"),
        ("500 B_ $a Kartause", "561 1_ $a Vorbesitz: Kartause"),
        ("500 __ $a Er nennt es <<Urbar>>", "500 __ $a Er nennt es <<Urbar>>"),
        ("505 __ $a Predigten $g 1r", "505 0_ $a Predigten – 1r"),
        ("505 2_ $g 1r $t Vita $v BHL 609", "505 00 $g 1r $t Vita $g Textnachweis: BHL 609"),
        ("581 __ $a Ladner 1980 $i Edition", "581 __ $a Edition: Ladner 1980"),
        ("583 1_ $b Restaurierung $c 2009", "583 1_ $a Restaurierung $c 2009"),
        ("593 __ $a 1615.uu.15", "046 __ $a s $c 1615.uu.15"),
        ("593 __ $a 1910.03.04", "046 __ $a s $c 1910.03.04"),
        ("593 __ $a 1910.02.30", "500 __ $a Datum: 1910.02.30"),
        ("593 __ $a 1985- 1990", "046 __ $a m $c 1985 $e 1990"),
        ("593 __ $a 19** [Poststempel]", "500 __ $a Datum: 19** [Poststempel]"),
        ("650 _7 $a Wein $2 SWD", "650 _7 $a Wein $2 swd"),
    ],
)
def test_a_field_becomes_its_standard_counterpart(entered, expected):
    assert marc(entered, tags=expected[:3]) == [expected]


def test_printed_matter_is_published():
    printed = ("245 __ $a Urbar $h Druckschrift", "260 __ $b Schwabe")
    assert marc(*printed, tags="264") == ["264 _1 $b Schwabe"]


def test_the_same_tags_mean_other_things_in_the_2017_edition():
    entered = (
        "593 __ $3 1r $b Rankeninitiale $e Textualis",
        "852 __ $n CH $a UB $b Magazin $p A 1",
    )
    assert marc(*entered, tags="046 500 852", edition="2017") == [
        "500 __ $3 1r $a Initialen: Rankeninitiale",
        "500 __ $3 1r $a Schrift: Textualis",
        "852 4_ $a UB $b Magazin $j A 1 $n sz",
    ]


def test_a_2017_name_keeps_its_roles_and_has_its_gnd_number_in_0():
    entered = "700 1_ $a Rast, Eva, $1 (DE-588)118656503, $e Adressat $e Schreiber $t Lieder"
    assert marc(entered, tags="700", edition="2017") == [
        "700 1_ $a Rast, Eva $e Adressat $e Schreiber $4 rcp $4 scr",
        "700 1_ $a Rast, Eva $t Lieder $0 (DE-588)118656503",
    ]


def test_a_field_in_another_script_is_mapped_like_its_partner():
    entered = ("505 __ $6 880-01 $t Kitāb $i bismi", "880 __ $6 505-01/(3/r $t كتاب $i بسم")
    assert marc(*entered, tags="505 880", edition="2017") == [
        "505 00 $6 880-01 $t Kitāb $g bismi",
        "880 00 $6 505-01/(3/r $t كتاب $g بسم",
    ]


def test_a_relator_code_changed_in_the_vocabulary_is_exported():
    roles = vocabularies()["person-role"]
    terms = [msgspec.structs.replace(term, relator="col") for term in roles.terms]
    changed = {"person-role": Vocabulary(roles.key, roles.label, True, terms)}
    assert marc("901 P_ $a Rast, Eva", tags="700", vocabularies=changed) == [
        "700 1_ $a Rast, Eva $e Sammler $4 col"
    ]


def test_gnd_subjects_also_form_a_chain():
    subjects = ("600 __ $a Rast, Eva $0 (DE-588)1", "610 __ $a Rat", "651 _7 $a Bern $0 (DE-588)2")
    assert marc(*subjects, tags="600 610 689") == [
        "600 17 $a Rast, Eva $0 (DE-588)1 $2 gnd",
        "610 24 $a Rat",
        "689 00 $D p $a Rast, Eva $0 (DE-588)1",
        "689 01 $D g $a Bern $0 (DE-588)2",
        f"689 0_ $5 {ISIL}",
    ]


def test_an_eleventh_subject_starts_a_second_chain():
    chains = marc(*(f"650 _7 $a Thema $0 (DE-588){n}" for n in range(11)), tags="689")
    assert [line[4:6] for line in chains[-4:]] == ["09", "0_", "10", "1_"]


def test_the_main_aspect_gives_007_008_types_and_genre():
    entered = ("LDR 00000njm_a22000004u_4500", "245 __ $a Lieder $h Ton", "906 __ $e SR CD")
    assert marc(*entered, tags="007 008 336 337 338 655") == [
        "007 sd_z||g|||||||",
        "008 240115nuuuuuuuusz_||n______________ger__",
        "336 __ $a aufgeführte Musik $b prm $2 rdacontent",
        "337 __ $a audio $b s $2 rdamedia",
        "338 __ $a Audiodisk $b sd $2 rdacarrier",
        "655 _7 $a CD $2 gnd-carrier",
    ]


def test_a_digitised_manuscript_is_still_a_manuscript():
    online = "907 __ $g CF Elektron. Daten Fernzugriff=Fichier online"
    assert marc("007 cr", "563 __ $a Holzdeckel", online, tags="007 338") == [
        "007 tu",
        "338 __ $a Band $b nc $2 rdacarrier $8 1\\x",
        "338 __ $a Online-Ressource $b cr $2 rdacarrier $8 2\\x",
    ]


def test_only_a_shelfmark_in_force_is_a_holding():
    entered = ("852 E_ $a DE $b Kloster $d Alt 1", "852 __ $a CH $b UB $d A 1 $e Gesperrt")
    assert marc(*entered, tags="852 924") == [
        "852 4_ $a UB $j A 1 $z Gesperrt $n sz",
        "852 4_ $a Kloster $j Alt 1 $z Frühere Signatur $n gw",
        f"924 0_ $a 000000005 $b {ISIL} $g A 1",
    ]


def test_what_marc_allows_once_is_moved_when_it_repeats():
    reports = []
    entered = ("100 __ $a Rast, Eva", "100 __ $a Ruh, Urs", "245 __ $a Eins", "245 __ $a Zwei")
    record = exported(manuscript(*entered), reports)
    assert faults(record) == []
    assert (record.get("700", "a"), record.get("246", "a"), len(reports)) == ("Ruh, Urs", "Zwei", 2)


def place(*entered, **context):
    record = exported(manuscript(*entered, number=5), **context)
    assert faults(record) == []
    return [record.control("LDR")[19], *lines(record, "245", "490", "773", "830")]


def test_a_record_with_units_below_it_is_a_head():
    assert place(has_children=True)[0] == "a"


def test_a_part_with_its_own_title_is_traced_even_if_it_has_parts_itself():
    assert place("490 __ $a Nachlass $v vol. 1 $i 1 $w 17", has_children=True) == [
        "b",
        "245 10 $a Chronik der Stadt",
        "490 1_ $a Nachlass $v vol. 1",
        f"830 _0 $a Nachlass $v vol. 1 $9 1 {W17}",
    ]


def test_a_volume_that_repeats_the_title_of_the_whole_is_dependent():
    title = "245 __ $a <<Das>> Tagebuch $n Bd. 2 $p Reise"
    assert place(title, "490 __ $a Nachlass. Das Tagebuch $v 2 $i 02 $w 17")[::2] == [
        "c",
        f"773 08 $t Nachlass. Das Tagebuch $g 2 $q 02 {W17}",
    ]


def test_a_volume_that_has_only_a_number_takes_the_title_of_the_whole():
    assert place("245 __ $a Band 2", "773 _U $t Tagebuch $j 2 $w 17") == [
        "c",
        "245 10 $a Tagebuch $n Band 2",
        f"773 08 $t Tagebuch $q 2 {W17}",
    ]


def test_the_work_title_of_a_dependent_volume_becomes_a_note():
    entered = ("245 __ $a Band 2", "490 __ $a Bibel $w 17", "730 __ $a Biblia $p Psalmi")
    assert marc(*entered, tags="500 730") == ["500 __ $a Werktitel: Biblia. Psalmi"]


def test_a_part_of_a_bound_volume_links_to_its_host():
    entered = ("LDR 00000nta_a22000004u_4500", "773 _A $t Briefband $g Bl. 3 $j 3 $w 17")
    assert place(*entered)[::2] == [" ", f"773 0_ $t Briefband $g Bl. 3 $q 3 {W17}"]


def test_a_link_carries_the_isil_of_its_targets_owner():
    assert place("490 __ $a Nachlass $w 17", linked={17: "CH-2"})[-1].endswith("(CH-2)000000017")


@pytest.mark.parametrize("link", ["490 __ $a Band $w 17", "773 _A $t Band $w 17"])
def test_no_link_points_to_a_record_that_the_audience_cannot_get(link):
    reports = []
    record = exported(manuscript(link, number=5), reports, linked={})
    assert [field for field in record if field.get("w")] == []
    assert (record.control("LDR")[19], len(reports), faults(record)) == (" ", 1, [])


def test_staff_get_hidden_text_in_private_places():
    entered = ("520 X_ $a Intim", "541 __ $c Kauf $h CHF 900", "583 0_ $a Wert", "511 0_ $a Chor")
    record = exported(manuscript(*entered), staff=True)
    assert [(f.tag, f.ind1, f.subfields) for f in record if f.tag[0] == "5"] == [
        ("541", "0", (("h", "CHF 900"),)),
        ("541", "1", (("c", "Kauf"),)),
        ("583", "0", (("x", "511 0_ $a Chor"),)),
        ("583", "0", (("x", "520 X_ $a Intim"),)),
        ("583", "0", (("x", "Wert"),)),
    ]


STANDARD = ("LDR 00000nam_a2200000_i_4500", "008 240115s2015____sz____________000_0_ger__")


def standard(*entered, **context):
    return exported(described(*STANDARD, *entered, number=5, edition="marc21"), **context)


def test_the_rda_fields_of_a_marc_record_pass_through():
    rda = [
        "245 10 $a Lieder",
        "249 __ $a Herbst $v von A $a Winter $v von B",
        "380 __ $a Lied $2 gnd",
        "381 __ $a Fassung 2",
        "382 __ $a Klavier $n 2 $2 gnd",
        "383 __ $b op. 2",
        "384 0_ $a C-Dur",
        "385 __ $a Kind $2 gnd",
        "502 __ $b Dissertation $c Universität Basel $d 2015",
        "508 __ $a Regie: A",
        "511 0_ $a Chor",
        "521 8_ $a FSK ab 6",
        "770 08 $i Beilage $t Heft $w (DE-101)1",
        "775 08 $i Nachdruck von $t Lieder $w (DE-101)2",
        "776 08 $i Online $z 9783796500001 $w (DE-101)3",
        "780 00 $t Gesänge $w (DE-600)4",
        "785 00 $t Chansons $w (DE-600)5",
    ]
    record = standard("040 __ $a 1245 $b ger $e rda $c DE-101", *rda)
    assert lines(record, *(line[:3] for line in rda)) == rda
    assert lines(record, "040") == [f"040 __ $a 1245 $b ger $e rda $c DE-101 $d {ISIL}"]
    assert faults(record) == []


def test_a_marc_record_is_brought_to_the_dach_conventions():
    record = standard(
        "001 ocm1",
        "003 OCoLC",
        "100 1_ $a Rast, Eva, $d 1900-1980",
        "245 14 $a The autumn = $b Der Herbst / $c Eva Rast",
        "260 __ $a Basel : $b Schwabe, $c 1950 $f Druckerei Stamm",
        "336 __ $b txt",
        "689 00 $D s $a Herbst $0 (DE-588)1",
        "440 _0 $a Reihe ; $v 3",
        "776 08 $w ocm2 $t Autumn",
    )
    assert faults(record) == []
    assert record.first("245").subfields == (
        ("a", "\x98The\x9c autumn"),
        ("b", "= Der Herbst"),
        ("c", "Eva Rast"),
    )
    assert lines(record, "035", "100", "264", "490", "776", "830") == [
        f"035 __ $a ({ISIL})000000005",
        "035 __ $a (OCoLC)ocm1",
        "100 1_ $a Rast, Eva $d 1900-1980 $e Verfasser $4 aut",
        "264 _1 $a Basel $b Schwabe $c 1950",
        "264 _3 $b Druckerei Stamm",
        "490 1_ $a Reihe $v 3",
        "776 08 $t Autumn $w (OCoLC)ocm2",
        "830 _0 $a Reihe $v 3",
    ]


def test_an_export_that_is_imported_and_exported_again_is_unchanged():
    entered = ("490 __ $a Nachlass $v 1 $i 1 $w 17", "650 _7 $a Wein $0 (DE-588)1", "901 9_ $a Eva")
    once = exported(manuscript("245 __ $a <<Die>> Chronik $d Chronique", *entered, number=5))
    assert lines(exported(once)) == lines(once)
