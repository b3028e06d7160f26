"""The rules that the documents state without printing an example."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from records.crosswalks.aseq.conversion import convert, without_unmapped_notes
from records.crosswalks.aseq.source import SourceField, SourceRecord
from records.files.tagged import parse_field


def converted(*lines):
    """Lines such as `425a 1990` and `100_ $pMuster, Anna$d1900-1980`."""
    fields = []
    for line in lines:
        flat, *parts = re.split(r"\$(.)", line[5:])
        subfields = (("a", flat), *zip(parts[::2], parts[1::2], strict=True))
        fields.append(SourceField(line[:3], line[3].replace("_", " "), subfields))
    return convert(SourceRecord(tuple(fields)))


@pytest.mark.parametrize(
    ("source", "marc"),
    [
        (["001_ HT000000001"], "035 __ $a (DE-605)HT000000001"),
        (["010_ 17", "090_ 2"], "773 08 $q 2 $w (MAB)17"),
        (["053_ $vf$vb"], "090 __ $v f $v b"),
        (["100_ $pKarl$nIV.$cKaiser"], "100 0_ $a Karl $b IV. $c Kaiser $e Verfasser $4 aut"),
        (
            ["100b Muster, Anna ¬[Hrsg.]¬", "102a 118540238"],
            "700 1_ $a Muster, Anna $e Hrsg. $0 (DE-588)118540238 $4 edt",
        ),
        (["100_ A, B", "104_ C, D"], "700 1_ $a C, D $e Verfasser $4 aut"),
        (["200b Bern <Kanton> / Archiv"], "710 2_ $a Bern $g Kanton $b Archiv $e Sonstige $4 oth"),
        (["303_ $tEdda$lDeutsch"], "130 0_ $a Edda $l Deutsch"),
        (["100_ $pMann, Golo", "303_ $pMann, Golo$tWerke"], "240 10 $a Werke"),
        (["331_ ¬Der¬ Herbst", "341_ Automne"], "245 10 $a \x98Der\x9c Herbst $b = Automne"),
        (["089_ $nBd. 1$pBern", "331_ Stadt"], "245 10 $n Bd. 1 $p Bern $n [...] $p Stadt"),
        (["362_ $aEins$vA", "362_ $aZwei"], "249 __ $a Eins $v A $a Zwei"),
        (["375_ $aBote$fbis 1900"], "247 10 $a Bote $f bis 1900 $g earliest title"),
        (["384_ $bD-Dur"], "384 1_ $a D-Dur"),
        (["419c $aThun$bWeber"], "264 _3 $a Thun $b Weber"),
        (["425f 0044"], "046 __ $a s $b 44"),
        (["451b Reihe"], "490 0_ $a Reihe"),
        (["523_ $pErschienen$aBd. 1 - 3"], "515 __ $a Erschienen: Bd. 1 - 3"),
        (["649a $iNachdruck von$eHuber$f1819"], "775 08 $i Nachdruck von $d Huber, 1819"),
        (["655e $uhttps://example.org$A1"], "856 41 $u https://example.org"),
        (["701b $a940$222", "701b $a943"], "083 0_ $a 943"),
        (["785a $iAufgegangen in$tBote"], "785 14 $i Aufgegangen in $t Bote"),
        (["907f  1|Zeitschrift"], "689 10 $A f $a Zeitschrift"),
        (["951_ $aAlpen$9X1"], "688 __ $a Alpen $0 X1"),
        (["951p $aHomer$A0"], "600 04 $a Homer"),
    ],
)
def test_source_fields_give_the_marc_field(source, marc):
    assert parse_field(marc) in converted(*source).description.fields


@pytest.mark.parametrize(
    ("source", "dates"),
    [
        (["425a 1990"], "s1990    "),
        (["425b 1990"], "m19909999"),
        (["052_ p", "425b 1990"], "c19909999"),
        (["052_ p", "425b 1990", "425c 1995"], "d19901995"),
        (["425_ ca. 1850"], "s1850    "),
        (["331_ Ohne Jahr"], "nuuuuuuuu"),
    ],
)
def test_the_years_are_coded(source, dates):
    assert converted(*source).description.control("008")[6:15] == dates


def test_a_provenance_link_takes_a_number_that_the_record_does_not_use():
    description = converted("060_ $btxt$81", "037b $ager$P1@@avlb").description
    assert description.get("041", "8") == description.get("883", "8") == "2\\p"


def test_the_set_is_linked_before_the_series():
    description = converted("451_ Reihe ; 9", "453r 1", "461_ Werke ; 2", "463m 2").description
    assert [field.get("w") for field in description.all("830")] == ["(MAB)2", "(MAB)1"]
    assert [field.get("a") for field in description.all("490")] == ["Werke", "Reihe"]


def test_what_has_no_mapping_becomes_a_note_that_can_be_left_out():
    description, unmapped = converted("088_ Mag 12", "407_ 1:500$qalt", "583_ Entsäuert")
    assert unmapped == ("088", "407")
    assert [field.get("x") for field in description.all("583") if field.ind1 == "0"] == [
        "MAB2/ASEQ 088: $aMag 12",
        "MAB2/ASEQ 407: $qalt",
    ]
    assert without_unmapped_notes(description).all("583") == [parse_field("583 1_ $a Entsäuert")]


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.lists(st.tuples(st.sampled_from(" abcgtz"), st.text("aptkgsbdv349AP8", max_size=4))))
def test_no_text_is_lost_whatever_the_tag(shapes):
    for start in (len(shapes) % 5, 2):
        tags = [f"{tag:03}" for tag in range(start, 1000, 5)]
        fields = tuple(
            SourceField(tag, indicator, tuple((c, f"w{tag}x{at}w") for at, c in enumerate(codes)))
            for tag, (indicator, codes) in zip(tags, shapes * 200, strict=False)
        )
        description = convert(SourceRecord(fields)).description
        written = repr(description)
        assert [t for field in fields for _, t in field.subfields if t not in written] == []
        assert (len(description.control("LDR")), len(description.control("008"))) == (24, 40)
