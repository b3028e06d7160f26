from dataclasses import replace

import pytest

from archival.findingaids.aid import FindingAidUnit, MissingRequirements, Repository
from archival.findingaids.ead.writer import write_apeead, write_ead
from tests.findingaids.aids import ARCHIVE, EADS, aid_of, ead, texts, written
from tests.samples import described, dossier, fonds, manuscript, series

HREF = "{http://www.w3.org/1999/xlink}href"


@pytest.mark.parametrize("schema", EADS)
def test_components_nest_as_the_units_do(schema):
    units = [
        FindingAidUnit(0, fonds(number=1)),
        FindingAidUnit(1, series("245 __ $a A", number=2, parent=1)),
        FindingAidUnit(2, dossier("245 __ $a A 1", number=3, parent=2)),
        FindingAidUnit(3, manuscript("245 __ $a A 1 a", number=4, parent=3)),
        FindingAidUnit(1, series("245 __ $a B", number=5, parent=1)),
    ]
    root = ead(*units, schema=schema)
    found = [
        (c.get("id"), c.get("level"), c.findtext("did/unittitle"), len(c.xpath("ancestor::c")))
        for c in root.iter("c")
    ]
    assert found == [
        ("han-000000002", "series", "A", 0),
        ("han-000000003", "file", "A 1", 1),
        ("han-000000004", "item", "A 1 a", 2),
        ("han-000000005", "series", "B", 0),
    ]


@pytest.mark.parametrize(
    ("term", "level", "other"),
    [
        ("Sottofondo=Sub-fonds", "subfonds", None),
        ("Fascicolo = File", "file", None),
        ("Teildossier=Sub-file=Sous-dossier", "otherlevel", "subfile"),
        ("Abteilung = Section", "otherlevel", "section"),
        ("Kiste (gross)", "otherlevel", "Kiste-gross"),
    ],
)
def test_a_level_that_ead_does_not_name_is_an_otherlevel(term, level, other):
    archdesc = ead(fonds(f"351 __ $c {term}")).find("archdesc")
    assert (archdesc.get("level"), archdesc.get("otherlevel")) == (level, other)


@pytest.mark.parametrize(
    ("sort_date", "text", "normal"),
    [
        ("1724.11.21", "21 November 1724", "1724-11-21"),
        ("0850", "850", "0850"),
        ("1900-1960.05", "1900 – May 1960", "1900/1960-05"),
        ("19uu", "1900–1999", "1900/1999"),
        ("14uu- 152u", "1400–1529", "1400/1529"),
        ("1724.11.uu", "November 1724", "1724-11"),
        ("1724.uu.21", "21 [month unknown] 1724", "1724"),
        ("1950-uuuu", "1950–?", "1950/2999"),
        ("uuuu-1950", "?–1950", "0000/1950"),
        ("uuuu", "?", None),
        ("3000", "3000", None),
        ("um 1900*", "um 1900*", None),
    ],
)
def test_a_sort_date_is_normalised_and_worded_for_readers(sort_date, text, normal):
    [date] = ead(fonds(f"593 __ $a {sort_date}")).iter("unitdate")
    assert (date.text, date.get("normal")) == (text, normal)


def test_a_wording_that_lists_all_sort_dates_is_one_date():
    record = fonds("260 __ $c 1900-1910 und 1925", "593 __ $a 1900-1910", "593 __ $a 1925")
    [date] = ead(record).iter("unitdate")
    assert (date.text, date.get("normal")) == ("1900-1910 und 1925", "1900/1925")


def test_the_wording_of_a_date_is_its_text():
    [date] = ead(fonds("260 __ $c um 1900", "593 __ $a 1895-1905")).iter("unitdate")
    assert (date.text, date.get("normal")) == ("um 1900", "1895/1905")


def test_years_before_christ_are_counted_as_iso_8601_does():
    [date] = ead(described("046 __ $a m $b 300 $e 0050", edition="2017")).iter("unitdate")
    assert (date.text, date.get("normal")) == ("300 BC–50", "-0299/0050")


def test_shelfmarks_carry_their_kind_country_and_isil():
    record = fonds(
        "852 __ $a CH $b Testarchiv $c Magazin $d NL 1",
        "852 E_ $a DE $b Kloster Salem $c Bibliothek $d Sal. 7",
    )
    root = ead(record)
    assert [
        (each.text, each.get("type"), each.get("countrycode"), each.get("repositorycode"))
        for each in root.iter("unitid")
    ] == [
        ("NL 1", "call number", "CH", "CH-000001-5"),
        ("Sal. 7", "former call number", "DE", None),
    ]
    assert texts(root, "//physloc") == ["Magazin"]
    assert texts(root, "//note") == ["Kloster Salem, Sal. 7"]


def test_a_unit_of_another_archive_has_that_archives_isil():
    child = dossier("852 __ $a CH $b Stadtarchiv $c Magazin $d S 1")
    root = ead(fonds(), child, isils={"Stadtarchiv": "CH-000002-3"})
    assert root.xpath("//c//unitid/@repositorycode") == ["CH-000002-3"]
    assert texts(root, "//c//repository") == ["Stadtarchiv"]


def test_values_that_the_schema_refuses_stay_as_text():
    record = fonds(
        "041 __ $a ger $a gsw",
        "852 __ $a Schweiz $b Testarchiv $c Magazin $d NL 1",
        "856 __ $u javascript:alert(1)",
    )
    root = ead(record, repository=Repository("Testarchiv", "kein ISIL"))
    assert texts(root, "//langmaterial") == ["German, Swiss German (gsw)"]
    assert "kein ISIL" in texts(root, "//addressline")
    assert texts(root, "//note") == ["Schweiz"]
    assert root.find(".//dao") is None
    assert "javascript:alert(1)" in texts(root, "//odd")[0]


def test_a_language_in_words_is_not_listed_twice():
    [language] = ead(fonds("546 __ $a Deutsch")).xpath("//langmaterial/language")
    assert (language.text, language.get("langcode")) == ("Deutsch", "ger")


def test_names_carry_their_roles_and_gnd_numbers():
    root = ead(
        manuscript(
            "600 __ $a Muster $c Familie",
            "901 2_ $a Keller, Hans $d 1450-1510 $0 (DE-588)118540238",
            "902 P_ $a Kloster Muri",
        )
    )
    [scribe] = root.xpath("//controlaccess/persname")
    assert scribe.text == "Keller, Hans, 1450-1510"
    assert (scribe.get("role"), scribe.get("source")) == ("scr", "gnd")
    assert scribe.get("authfilenumber") == "118540238"
    assert texts(root, "//origination/corpname") == ["Kloster Muri"]
    assert texts(root, "//famname[@role='subject']") == ["Muster, Familie"]


def test_a_link_is_a_digital_object():
    [dao] = ead(fonds("856 __ $u https://example.org/ä b?c=100% $z Scan")).iter("dao")
    assert dao.get(HREF) == "https://example.org/%C3%A4%20b?c=100%25"


def test_extent_and_dimensions_share_one_physical_description():
    [physdesc] = ead(fonds("300 __ $a 2 Bde. $b illustriert $c 20 x 15 cm")).iter("physdesc")
    assert [each.tag for each in physdesc] == ["extent", "physfacet", "dimensions"]


@pytest.mark.parametrize("schema", ["ead.xsd", "ead3.xsd"])
def test_a_subtree_names_its_context_and_the_conditions_it_inherits(schema):
    context = [fonds("506 __ $a Gesperrt bis 2040"), series()]
    root = ead(dossier(parent=2), context=context, schema=schema)
    assert texts(root, "archdesc/did/unittitle") == ["Briefe der Familie"]
    assert texts(root, "//relatedmaterial/p") == [
        "Nachlass Anna Muster (NL 1)",
        "Korrespondenz (NL 1)",
    ]
    assert texts(root, "//accessrestrict/p") == ["Gesperrt bis 2040"]


def test_a_virtual_link_is_related_material():
    child = dossier("490 __ $a Nachlass $v 3 $w 1", "490 __ $a Autographen $v 17 $w 9")
    assert texts(ead(fonds(), child), "//relatedmaterial/p") == ["Autographen; 17"]


@pytest.mark.parametrize("schema", ["ead.xsd", "ead3.xsd"])
def test_the_staff_export_marks_hidden_records_fields_and_subfields(schema):
    top = fonds("520 X_ $a Heikel", "541 __ $a Erben $h Kaufpreis")
    root = ead(top, FindingAidUnit(1, dossier(number=2), hidden=True), staff=True, schema=schema)
    internal = [each.tag for each in root.xpath("//*[@audience='internal']")]
    assert internal == ["scopecontent", "acqinfo", "c"]
    assert texts(root, "//acqinfo[not(@audience)]/p") == ["Erben"]


def test_apeead_puts_the_fonds_above_a_subtree():
    context = [fonds("245 __ $a Nachlässe", "351 __ $c Abteilung = Section"), fonds(), series()]
    root = ead(dossier(), manuscript(), context=context, schema="apeEAD.xsd")
    assert texts(root, "//unittitle") == [
        "Nachlass Anna Muster",
        "Korrespondenz",
        "Briefe der Familie",
        "Chronik der Stadt",
    ]
    assert root.xpath("archdesc/dsc/c/c/c/@level") == ["item"]


def test_apeead_declares_a_single_manuscript_a_fonds_and_says_so():
    remarks = []
    xml = b"".join(write_apeead(aid_of(manuscript(number=7)), lambda *each: remarks.append(each)))
    assert b'level="fonds"' in xml
    assert b'otherlevel="item"' in xml
    assert [number for number, _ in remarks] == [7]


def test_apeead_is_public_even_for_staff():
    units = (
        fonds("520 X_ $a Heikel"),
        FindingAidUnit(1, series("245 __ $a Heikel"), True),
        FindingAidUnit(2, dossier()),
    )
    xml = written(write_apeead, aid_of(*units, staff=True))
    assert b"Heikel" not in xml
    assert b"<c " not in xml


@pytest.mark.parametrize(("isil", "said"), [("", "needs the institution’s ISIL"), ("x y", "“x y”")])
def test_apeead_says_where_to_enter_the_isil_before_it_writes(isil, said):
    with pytest.raises(MissingRequirements, match=f"{said}.*Administration, Institutions"):
        write_apeead(aid_of(fonds(), repository=ARCHIVE._replace(isil=isil)), print)


def test_a_replaced_control_character_is_reported():
    record = fonds(number=3).with_added(described("500 __ $a x").fields[0].with_subfield("a", "\a"))
    remarks = []
    list(write_ead(aid_of(record), lambda number, message: remarks.append((number, str(message)))))
    assert [(number, "Field 500" in text) for number, text in remarks] == [(3, True)]


def test_writing_begins_before_the_last_unit_is_read():
    units = iter([FindingAidUnit(0, fonds()), *[FindingAidUnit(1, dossier())] * 500])
    next(write_ead(replace(aid_of(fonds()), units=units), print))
    assert len(list(units)) > 400
