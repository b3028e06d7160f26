import gzip
import random
import re
import unicodedata
from datetime import date

import pytest
from lxml import etree

from records.files.reading import UnreadableFile
from records.files.tagged import format_field
from records.format import facts
from records.format.public import public_view
from records.format.validation import validate
from tests.files.made import titles
from tests.outside import shared
from tests.samples import vocabularies

COMPONENTS = {
    "ead/ape-IMAGES_LANGUAGES.ead.xml": 9,
    "ead/ape-NL-HaNA_1.01.01.01.ead.xml": 289,
    "ead/arclight-a0011.xml": 1,
    "ead/arclight-alphaomegaalpha.xml": 38,
    "ead/arclight-deeply-nested-components.xml": 31,
    "ead/arclight-m0198_from_ASpace.xml": 6,
    "ead/aspace-afcu.xml": 5,
    "ead/aspace-at-tracer.xml": 12,
    "ead/aspace-hornstein.xml": 719,
    "ead/aspace-wnyu.xml": 43,
    "ead/atom-import.xml": 0,
    "ead3/saa-C1571.EAD3.xml": 12,
    "ead3/saa-mc00246.xml": 11_965,
}


def aid(components="", top="", did="", before="", attributes=""):
    return (
        f"{before}<ead{attributes}><eadheader><eadid countrycode='CH'>nl-1</eadid></eadheader>"
        "<archdesc level='fonds'><did><unittitle>Nachlass Müller</unittitle><unitid>NL 1</unitid>"
        f"<repository>Testarchiv</repository><physloc>Magazin</physloc>{did}</did>{top}"
        f"<dsc>{components}</dsc></archdesc></ead>"
    )


def unit(title, more="", did="", attributes="", name="c"):
    return f"<{name}{attributes}><did><unittitle>{title}</unittitle>{did}</did>{more}</{name}>"


def lines(record, *tags):
    return [format_field(field) for field in record if field.tag in tags]


def everything(records):
    return " ".join(text for record in records for f in record for _, text in f.subfields)


def paths(outcome):
    return [(record.get("490", "a"), record.get("245", "a")) for record in outcome.records]


@pytest.mark.parametrize(("name", "count"), COMPONENTS.items())
def test_a_real_finding_aid_gives_every_component_and_every_word(read, name, count):
    path = shared(f"data/samples/{name}")
    assert re.search(
        f"{re.escape(name)}\t.*\t{count} components", shared("SOURCES.tsv").read_text()
    )
    outcome = read(path)
    assert (outcome.format, len(outcome.records), outcome.lost) == ("ead", count + 1, [])
    root = etree.parse(path, etree.XMLParser(remove_comments=True, remove_pis=True)).getroot()
    assert sum(bool(re.search(r"(^|})c(\d\d)?$", each.tag)) for each in root.iter()) == count
    etree.strip_elements(root, "{*}head", with_tail=False)
    kept = everything(outcome.records)
    words = set(re.findall(r"[^\W\d]+", unicodedata.normalize("NFC", " ".join(root.itertext()))))
    assert {
        word for word in words - set(re.findall(r"[^\W\d]+", kept)) if word not in kept
    } == set()


def test_a_component_becomes_a_valid_record_of_the_2012_edition(read):
    did = (
        "<unitid>NL 1 : 4</unitid><unitid type='former call number'>Mscr 9</unitid>"
        "<unitdate normal='1914-08/1918'>August 1914 bis 1918</unitdate>"
        "<container type='Schachtel'>3</container><physdesc><extent>12 Bl.</extent></physdesc>"
        "<origination><persname source='gnd' authfilenumber='118'>Müller, Anna, 1870-1950"
        "</persname></origination><langmaterial><language langcode='fre'/></langmaterial>"
    )
    notes = (
        "<scopecontent><head>Scope and Content</head><p>Eins <emph>und</emph>\n zwei.</p>"
        "<p>Drei.</p></scopecontent><prefercite><p>NL 1</p></prefercite><erfunden>Rest</erfunden>"
    )
    record = read(aid(unit("Briefe", notes, did, " level='file'"))).records[1]
    assert record.edition == "2012"
    assert validate(record, vocabularies()) == []
    assert lines(record, "008", "100", "260", "300", "351", "500", "520", "593", "852") == [
        f"008 {date.today():%y%m%d}m19141918xx__________________fre__",
        "100 __ $a Müller, Anna $d 1870-1950 $0 (DE-588)118",
        "260 __ $c August 1914 bis 1918",
        "300 __ $a 12 Bl.",
        "351 __ $c Dossier=File",
        "500 __ $a Preferred citation: NL 1",
        "500 __ $a Rest",
        "520 __ $a Eins und zwei.{U+000A}Drei.",
        "593 __ $a 1914.08-1918",
        "852 __ $a CH $b Testarchiv $c Magazin $d NL 1 : 4 $z Schachtel 3",
        "852 E_ $a CH $b Testarchiv $c Magazin $d Mscr 9",
    ]


@pytest.mark.parametrize(
    ("did", "wording", "sort_dates"),
    [
        ("<unitdate normal='1600/1699'>17. Jh.</unitdate>", "17. Jh.", ["16uu"]),
        ("<unitdate normal='19450508'>Kriegsende</unitdate>", "Kriegsende", ["1945.05.08"]),
        ("<unitdate normal='1851-1884'>1851-1884</unitdate>", "1851-1884", ["1851-1884"]),
        ("<unitdate normal='0000/9999'>undated</unitdate>", "undated", []),
        (
            "<unitdate>1900-1950</unitdate><unitdate type='bulk'>1920-1930</unitdate>",
            "1900-1950 (bulk 1920-1930)",
            ["1900-1950"],
        ),
        (
            "<unitdatestructured><daterange><fromdate standarddate='1901'>1901</fromdate>"
            "<todate standarddate='1902-03'>März 1902</todate></daterange></unitdatestructured>",
            "1901-März 1902",
            ["1901-1902.03"],
        ),
    ],
)
def test_a_date_keeps_its_wording_beside_its_sort_form(read, did, wording, sort_dates):
    record = read(aid(did=did)).records[0]
    assert (facts.date_wording(record), facts.sort_dates(record)) == (wording, sort_dates)


def test_a_date_that_ends_the_title_is_no_part_of_it(read):
    record = read(aid(unit("Briefe, <unitdate>1920</unitdate>"))).records[1]
    assert lines(record, "245", "260") == ["245 __ $a Briefe", "260 __ $c 1920"]


@pytest.mark.parametrize("mark", [" audience='internal'", " publish='false'"])
@pytest.mark.parametrize(
    "part",
    [
        {"top": "<bioghist%s><p>Intimum</p></bioghist>"},
        {"top": "<odd><p>Offen <persname%s>Intimum</persname> offen</p></odd>"},
        {"top": "<odd%s><p audience='external'>Intimum</p></odd>"},
        {"top": "<controlaccess%s><subject>Intimum</subject></controlaccess>"},
        {"top": "<dao%s href='https://example.org/Intimum'/>"},
        {"top": "<acqinfo><head%s>Intimum</head><p>Kauf</p></acqinfo>"},
        {"did": "<physloc%s>Intimum</physloc>"},
        {"did": "<unitid%s>Intimum</unitid>"},
        {"did": "<origination><persname%s>Intimum</persname></origination>"},
        {"components": unit("Brief an <name%s>Intimum</name>", unit("Beilage"))},
    ],
)
def test_internal_text_is_kept_for_staff_alone(read, mark, part):
    records = read(aid(**{key: xml % mark for key, xml in part.items()})).records
    assert "Intimum" in everything(records)
    assert "Intimum" not in everything(map(public_view, records))


def test_internal_units_hide_themselves(read):
    components = (
        unit("offen")
        + unit("intern", attributes=" audience='internal'")
        + unit("unveröffentlicht", attributes=" publish='false'")
        + f"<dsc audience='internal'>{unit('in interner Liste')}</dsc>"
        + "<c><did audience='internal'><unittitle>interner Kopf</unittitle></did></c>"
    )
    hidden = [facts.hides_itself(record) for record in read(aid(components)).records]
    assert hidden == [False, False, True, True, True, True]
    assert facts.hides_itself(read(aid(attributes=" audience='internal'")).records[0])


def test_no_dtd_or_external_entity_is_loaded(read, tmp_path):
    (tmp_path / "secret").write_text("Intimum")
    (tmp_path / "ead.dtd").write_text("<!ENTITY dtd 'Intimum'>")
    doctype = (
        f"<!DOCTYPE ead SYSTEM '{tmp_path}/ead.dtd' [<!ENTITY file SYSTEM '{tmp_path}/secret'>"
        "<!ENTITY own 'Bern'><!ENTITY many '&own;&own;'>]>"
    )
    outcome = read(aid(unit("&file; &dtd; &own; &many; Caf&eacute; &amp;"), before=doctype))
    assert titles(outcome)[1] == "&file; &dtd; Bern &many; Café &"
    assert re.findall(r"&\w+;", outcome.said) == ["&file;", "&dtd;", "&many;"]


@pytest.mark.parametrize(
    "resave",
    [
        lambda xml: xml.encode("utf-8-sig"),
        lambda xml: xml.encode("utf-16"),
        lambda xml: xml.encode("cp1252"),
        lambda xml: gzip.compress(xml.encode()),
        lambda xml: unicodedata.normalize("NFD", xml),
        lambda xml: xml.replace("><", ">\r\n  <"),
        lambda xml: xml.replace("<ead", "<ead xmlns='urn:isbn:1-931666-22-9'", 1),
        lambda xml: re.sub("<(/?)", r"<\1e:", xml).replace("<e:ead", "<e:ead xmlns:e='urn:e'", 1),
        lambda xml: re.sub(r"<(/?)c>", r"<\1c01>", xml),
        lambda xml: xml.replace("Zürich", "<![CDATA[Zür]]><!-- c -->ich"),
    ],
)
def test_a_resaved_finding_aid_gives_the_same_records(read, resave):
    xml = aid(unit("Zürich", unit("Genève")) + unit("Bern"))
    assert read(resave(xml)).records == read(xml).records


@pytest.mark.parametrize(
    ("xml", "cause"),
    [
        (aid(unit("A") + "\n" + unit("Tür & Tor")), "not well-formed XML.*Line 2"),
        (aid(unit("A"))[:-20], "not well-formed XML"),
        (aid("<c>" * 300 + "</c>" * 300), "beyond the limits.*200 nested"),
        (aid(unit("A", "<odd><p>lang</p></odd>" * 500_000)), "beyond the limits.*10 MB"),
    ],
    ids=["ampersand", "cut", "deep", "large"],
)
def test_a_broken_finding_aid_is_refused_whole(read, xml, cause):
    with pytest.raises(UnreadableFile, match=cause):
        read(xml)


def test_options_place_the_fonds_and_name_its_archive(read):
    options = {"parent": "17", "archive": "Anderes Archiv"}
    top = read(aid(), options=options).records[0]
    assert (top.get("490", "w"), top.get("852", "b")) == ("000000017", "Anderes Archiv")


@pytest.mark.parametrize("seed", range(15))
def test_any_tree_without_ids_arrives_in_its_order(read, seed):
    chance, expected = random.Random(seed), [("", "Nachlass Müller")]

    def components(path):
        xml = ""
        for _ in range(chance.randrange(4) if len(path) < 6 else 0):
            title = chance.choice(["Akten", "Briefe", "Varia"])
            expected.append((" ; ".join(path), title))
            name = chance.choice(["c", f"c{len(path):02}"])
            xml += unit(title, components([*path, title]) + "<odd>danach</odd>", name=name)
        return xml

    outcome = read(aid(components(["Nachlass Müller"])))
    assert paths(outcome) == expected
    assert all(record.get("500", "a") == "danach" for record in outcome.records[1:])
