import pytest

from records.format.mends import mends
from records.format.validation import validate
from tests.format.rule_cases import RESTRICTED, SHELFMARK, fixed, letter_2017
from tests.samples import dossier, fonds, manuscript, vocabularies

m = manuscript
LETTERS = "$a Briefe = Correspondance"
SHELFMARK_2017 = "852 __ $n CH $a Basel UB $b Handschriften $p L Ia 676"


def offered(record):
    return mends(record, vocabularies())


def same_fields(one, other):
    return sorted(map(repr, one)) == sorted(map(repr, other))


MENDS = {
    "a worded date gives 593 and 008": (
        m("260 __ $c 15. Jan. 1789"),
        m("260 __ $c 15. Jan. 1789", "593 __ $a 1789.01.15", fixed("s1789____")),
    ),
    "a century": (
        m("260 __ $c 17. Jh."),
        m("260 __ $c 17. Jh.", "593 __ $a 16uu", fixed("s16uu____")),
    ),
    "typed years stay in 008": (
        m("260 __ $c um 1500", fixed("q14uu15uu")),
        m("260 __ $c um 1500", fixed("q14uu15uu"), "593 __ $a 1500"),
    ),
    "046 in the 2017 edition": (
        letter_2017("264 _0 $c 1724-25"),
        letter_2017("264 _0 $c 1724-25", "046 __ $a m $c 1724 $e 1725", fixed("m17241725")),
    ),
    "a 593 typed day first": (m("593 __ $a 31.12.1999"), m("593 __ $a 1999.12.31")),
    "a remark in 593 goes to 260": (
        m("593 __ $a 1999 [Poststempel]"),
        m("593 __ $a 1999", "260 __ $c 1999 [Poststempel]"),
    ),
    "an undated 008": (m("593 __ $a 1961-1965"), m("593 __ $a 1961-1965", fixed("m19611965"))),
    "an 008 with other years": (
        m("593 __ $a 1961", fixed("s1916____")),
        m("593 __ $a 1961", fixed("s1961____")),
    ),
    "an 008 without its end": (
        m("593 __ $a 1961-1965", fixed("m1961____")),
        m("593 __ $a 1961-1965", fixed("m19611965")),
    ),
    "an embargo typed day first": (
        m("355 0_ $a Sperrfrist $h bis 31.12.2020", RESTRICTED),
        m("355 0_ $a Sperrfrist $h 2020.12.31", RESTRICTED),
    ),
    "the notice of a restriction": (
        m("506 __ $c Brüchig", f"{SHELFMARK} $z Tresor"),
        m("506 __ $c Brüchig", f"{RESTRICTED} $z Tresor"),
    ),
    "the notice of an embargo": (
        m("355 0_ $a Schutzfrist $h 2025"),
        m("355 0_ $a Schutzfrist $h 2025", RESTRICTED),
    ),
    "the notice in the 2017 edition": (
        letter_2017("506 __ $c Brüchig"),
        letter_2017("506 __ $c Brüchig", f"{SHELFMARK_2017} $q Benutzung eingeschränkt"),
    ),
    "a repertory in its set form": (
        m("505 __ $v PL 73 $v Walther, Carmina Nr. 117"),
        m("505 __ $v PL 73 $v Walther, Carmina Nr. 117", "690 A4 $a Walther, Carmina Nr. 117"),
    ),
    "a repertory by its siglum": (
        m("505 __ $v BHL 609"),
        m("505 __ $v BHL 609", "690 A4 $a Bibliotheca hagiogr. Latina Nr. 609"),
    ),
    "a wrong FMT": (fonds("FMT BK"), fonds()),
    "a missing FMT": (fonds(without=["FMT"]), fonds()),
    "an embargo on the record": (
        m("355 5_ $a Sperrfrist $h 2030"),
        m("355 5_ $a Sperrfrist $h 2030", "909 __ $f hide_this"),
    ),
    "a misspelt term": (m("340 __ $a Pergamnet"), m("340 __ $a Pergament")),
    "a translated term": (m("340 __ $a parchemin"), m("340 __ $a Pergament")),
    "a term without its group": (m("907 __ $e CD"), m("907 __ $e SR CD")),
    "an aspect that does not fit FMT": (dossier(f"906 __ {LETTERS}"), dossier(f"907 __ {LETTERS}")),
    "a form given as a stage": (
        m("250 __ $a Fotokopie", "300 __ $a 5 Bl. $c 30 cm"),
        m("300 __ $a 5 Bl. $b Fotokopie $c 30 cm"),
    ),
    "an old code for a draft": (
        m("909 __ $a c $f lokal"),
        m("250 __ $a Konzept", "909 __ $f lokal"),
    ),
    "an old code for a diary": (m("909 __ $a t"), m("655 __ $a Selbstzeugnis")),
    "an old code for a letter": (m("909 __ $a b"), m(f"906 __ {LETTERS}")),
    "an old code for letters in a file": (dossier("909 __ $a b"), dossier(f"907 __ {LETTERS}")),
    "an old form is merged": (
        m("250 __ $a Entwurf", "909 __ $b Abschrift"),
        m("250 __ $a Entwurf, Abschrift"),
    ),
    "old 595": (m("595 A5 $a X"), m("596 A5 $a X")),
    "old 711 $b": (m("711 __ $a Konzil $b Sektion"), m("711 __ $a Konzil $e Sektion")),
}


@pytest.mark.parametrize("case", MENDS)
def test_a_mend_leaves_a_record_without_findings(case):
    faulty, sound = MENDS[case]
    (mend,) = offered(faulty)
    assert same_fields(mend.description, sound), mend.description
    assert validate(mend.description, vocabularies()) == []
    assert [f.rule for f in validate(faulty, vocabularies())] == ([mend.rule] if mend.rule else [])


def test_a_mend_says_what_it_will_do_and_where_the_fault_is():
    record = m("340 __ $a Papier $a Pergamnet")
    (mend,) = offered(record)
    assert str(mend.message) == "Change 340 $a to “Pergament”"
    assert record.fields[mend.position].subfields[mend.subposition] == ("a", "Pergamnet")


def test_one_language_of_a_level_is_offered_the_whole_term():
    levels = [mend.description.get("351", "c") for mend in offered(m("351 __ $c Bestand"))]
    assert levels == ["Bestand=Fonds"]


@pytest.mark.parametrize(
    "record",
    [
        m(),
        m("593 __ $a 1961.05", fixed("q19uu19uu")),
        m("260 __ $c Bd. 1500"),
        m("340 __ $a Tonband"),
        m("909 __ $b Original, nicht autograph"),
        m("505 __ $v Käppeli, Thomas. – Scriptores ordinis Praedicatorum"),
    ],
)
def test_nothing_is_offered_where_no_mend_is_obvious(record):
    assert offered(record) == []
