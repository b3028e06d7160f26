import pytest

from archival.findingaids.aid import FindingAidUnit
from archival.findingaids.tei.writer import write_tei
from tests.findingaids.aids import aid_of, parsed, texts
from tests.samples import described, dossier, fonds, manuscript


def tei(*units, **settings):
    return parsed(write_tei, aid_of(*units, **settings), "tei_all.xsd")


@pytest.mark.parametrize(
    ("old", "new", "path"),
    [
        ("500 CA $a X", "592 __ $a X", "supportDesc/support"),
        ("500 CB $a X", "592 __ $b X", "supportDesc/collation"),
        ("500 CC $a X", "592 __ $c X", "supportDesc/foliation"),
        ("500 L_ $a X", "593 __ $d X", "layoutDesc/layout"),
        ("500 L_ $b X", "593 __ $e X", "scriptDesc/scriptNote"),
        ("500 DB $a X", "593 __ $b X", "decoNote[@type='initial']"),
        ("500 M_ $a X", "594 __ $a X", "musicNotation"),
        ("500 Z_ $a X", "593 __ $f X", "additions"),
        ("563 __ $a X", "563 __ $a X", "bindingDesc/binding"),
        ("752 __ $d X", "751 __ $a X", "origin//origPlace"),
        ("500 B_ $a X", "561 __ $a X", "provenance"),
        ("901 6_ $a X", "700 1_ $a X $4 fmo", "provenance/persName"),
        ("901 2_ $a X", "700 1_ $a X $4 scr", "handNote/persName"),
        ("581 __ $a X", "581 __ $a X", "listBibl/bibl"),
    ],
)
def test_both_editions_describe_a_codex_in_the_same_places(old, new, path):
    assert texts(tei(described(old)), f"//msDesc//{path}") == ["X"]
    assert texts(tei(described(new, edition="2017")), f"//msDesc//{path}") == ["X"]


def test_the_identifier_has_the_former_shelfmarks_too():
    root = tei(manuscript("852 E_ $b Kloster $d A 1", "852 __ $a CH $b Testarchiv $d Cod. 5"))
    assert texts(root, "//msIdentifier/idno") == ["Cod. 5"]
    assert texts(root, "//altIdentifier[@type='former']/*") == ["Kloster", "A 1"]


def test_contents_come_from_505_and_from_the_parts():
    whole = dossier("505 __ $g 1r-9v $t Vita $r Beda $i Incipit", number=1)
    part = manuscript("773 _A $g 10r-20v $w 1", "500 CB $a Zwei Lagen", number=2)
    root = tei(whole, part)
    assert [texts(item, "*") for item in root.xpath("//msDesc/msContents/msItem")] == [
        ["1r-9v", "Beda", "Vita", "Incipit"],
        ["10r-20v", "Chronik der Stadt"],
    ]
    assert texts(root, "//msPart[@xml:id='han-000000002']//collation") == ["Zwei Lagen"]


def test_each_manuscript_of_a_collection_has_its_own_description():
    root = tei(fonds(), manuscript("245 __ $a A"), manuscript("245 __ $a B"))
    assert texts(root, "//sourceDesc/msDesc/head")[1:] == ["A", "B"]


@pytest.mark.parametrize(
    ("sort_date", "bounds"),
    [
        ("14uu", {"notBefore": "1400", "notAfter": "1499"}),
        ("1448.10.11", {"when": "1448-10-11"}),
        ("1448-uuuu", {"notBefore": "1448"}),
        ("uuuu-1448", {"notAfter": "1448"}),
        ("0uuu", {"notAfter": "0999"}),
    ],
)
def test_the_date_of_origin_is_bounded(sort_date, bounds):
    assert tei(manuscript(f"593 __ $a {sort_date}")).find(".//origDate").attrib == bounds


def test_hidden_matter_is_marked_for_staff():
    root = tei(dossier("520 X_ $a Heikel"), FindingAidUnit(1, manuscript(), True), staff=True)
    assert [each.tag for each in root.xpath("//*[@ana='#internal']")] == ["msItem", "p", "msPart"]
