"""MARC 21 that stands for an archive: Alma's HAN records, and our own export."""

import pytest

from archival.arranging.operations import move, shift
from records.access import SYSTEM
from records.cataloguing.importing import run as importing
from records.exports.marc import marc_records
from records.files import iso2709, marcxml, mrk
from records.format import facts
from records.format.nonfiling import with_marked_article
from records.models import Record
from tests.outside import shared
from tests.samples import described, dossier, fonds, manuscript, series
from tests.sheets.made import lines
from tests.store import children, public_numbers, record, run, store

HIDE = "909 __ $f hide_this"


def in_alma(number, title, *more):
    return described(
        "LDR 00000npcaa2200000_c_4500",
        f"001 9911{number}5501",
        f"035 __ $a (HAN){number:09}DSV05",
        f"245 10 $a {title}",
        *more,
        edition="marc21",
    )


def below(parent, order):
    return (
        "490 0_ $a Oben $v Mappe",
        f"830 __ $a Oben $v {order} $w (HAN){parent:09}DSV05",
    )


def titled(title):
    return Record.objects.get(title=title)


def outline(number):
    return [(record(child).shelfmark, outline(child)) for child in children(number)]


def test_the_networks_records_in_alma_keep_shelfmarks_and_tree(imported):
    report = imported(shared("cases/inputs/alma-migrated.xml"))
    top = titled("Nachlass Berta Probst")
    assert (report.rules, top.edition, top.shelfmark) == ([], "marc21", "NL 12")
    assert outline(top.number) == [("NL 12 : 1", []), ("NL 12 : 2", [])]


@pytest.mark.parametrize("together", [True, False])
@pytest.mark.parametrize("order", [1, -1])
def test_almas_links_lead_to_han_records_and_to_later_files(imported, file_of, together, order):
    parts = [in_alma(n, f"Teil {n}", *below(8, n)) for n in (10, 9)]
    paths = [
        file_of(fonds(HIDE, number=7), name="han.seq"),
        file_of(in_alma(8, "Serie", *below(7, 1)), writer=marcxml, name="series.xml"),
        file_of(*parts, writer=marcxml, name="parts.xml"),
    ][::order]
    for some in [paths] if together else [[path] for path in paths]:
        report = imported(*some)
    assert report.rules == []
    assert children(7) == [titled("Serie").number]
    assert [record(n).title for n in children(children(7)[0])] == ["Teil 9", "Teil 10"]
    assert public_numbers() == []


def test_a_unit_that_830_links_can_be_moved(imported, file_of):
    units = [in_alma(n, f"Teil {n}", *below(1, n)) for n in (2, 3)]
    imported(file_of(in_alma(1, "Oben"), *units, writer=marcxml))
    top, first, second = (titled(title).number for title in ("Oben", "Teil 2", "Teil 3"))
    shift(SYSTEM, [second], "up")
    assert children(top) == [second, first]
    move(SYSTEM, [first], second)
    assert (children(top), children(second)) == ([second], [first])
    assert lines(record(first).description, "490", "830") == []


def test_a_publishers_series_is_no_parent():
    book = described("LDR 00000nam_a2200000_c_4500", "830 _0 $a Reihe $w 5", edition="marc21")
    assert facts.links(book) == []


@pytest.mark.parametrize("writer", [marcxml, iso2709, mrk])
def test_our_own_export_gives_the_same_tree(imported, file_of, monkeypatch, writer):
    def unit(make, number, *fields):
        return make(f"852 __ $a CH $b Testarchiv $c Magazin $d M{number}", *fields, number=number)

    store(
        unit(fonds, 20),
        unit(series, 2, "490 __ $a N $v A $i 10 $w 20"),
        unit(series, 3, "490 __ $a N $v Z $i 2 $w 20"),
        unit(dossier, 4, "490 __ $a N $v 9 $w 3"),
        unit(dossier, 5, "490 __ $a N $v 1 $w 3", "490 __ $a N $w 2"),
        unit(dossier, 6, "245 __ $a Band 1", "490 __ $a N $v 1 $w 3", "490 __ $a N $w 2"),
        unit(manuscript, 7, "490 __ $a N $i 1 $w 3"),
        unit(manuscript, 8, "773 _A $t Band $j 2 $w 7"),
        unit(manuscript, 9, "773 _A $t Band $j 1 $w 7"),
        unit(manuscript, 10, "490 __ $a N $w 2", "773 _A $t Band $j 3 $w 7"),
    )
    records = Record.objects.order_by("number")
    exported = [marc for _, marc in marc_records(SYSTEM, records, lambda *said: None)]
    monkeypatch.setattr(importing, "BATCH", 4)
    report = imported(file_of(*exported, writer=writer))
    assert (report.created, report.rules) == (10, [])
    assert outline(Record.objects.get(shelfmark="M20", edition="marc21").number) == outline(20)


@pytest.mark.parametrize(
    ("line", "filed"),
    [
        ("245 04 $a Die Amseln", "<<Die>> Amseln"),
        ("245 12 $a L’été", "<<L’>>été"),
        ("740 42 $a The birds", "<<The>> birds"),
        ("245 14 $a Hē mnēmē", "<<Hē>> mnēmē"),
        ("245 14 $a Amseln", "Amseln"),
        ("245 14 $a <<Die>> Amseln", "<<Die>> Amseln"),
        ("246 14 $a Die Amseln", "Die Amseln"),
    ],
)
def test_an_indicator_counts_the_article(line, filed):
    (field,) = described(line).fields
    assert with_marked_article(field, "marc21").get("a") == filed
    assert with_marked_article(field, "2012") == field


def test_titles_file_without_the_counted_article(imported, file_of, capsys):
    others = "130 4_ $a Die Buchfinken", "730 42 $a Die Ammern", "740 42 $a Die Bachstelzen"
    books = in_alma(1, "Dachse", *others), in_alma(2, "Enten", "240 14 $a Die Chamäleons")
    imported(shared("cases/inputs/nonfiling.mrk"), file_of(*books, writer=marcxml))
    run("browse", "TIT")
    assert [line.split("\t")[0] for line in capsys.readouterr().out.splitlines()] == [
        *("Die Ammern", "Die Amseln", "Die Bachstelzen", "Die Buchfinken", "Die Chamäleons"),
        *("Dachse", "Enten"),
    ]
    assert facts.filing_title(titled("Die Amseln").description) == "<<Die>> Amseln"
