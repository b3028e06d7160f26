from xml.sax.saxutils import escape

import pytest
from lxml import etree

from records.files import marcxml
from records.files.markup import escape_attribute, escape_text
from tests.files.made import titled, titles, written
from tests.outside import schema
from tests.samples import described


def record(title, prefix=""):
    xml = f'<record><datafield tag="245"><subfield code="a">{title}</subfield></datafield></record>'
    for name in ("record", "datafield", "subfield"):
        xml = xml.replace(f"<{name}", f"<{prefix}{name}").replace(f"</{name}", f"</{prefix}{name}")
    return xml + "\n"


def harvest(*records):
    inner = "".join(f"<record><header/><metadata>{xml}</metadata></record>" for xml in records)
    return f'<OAI-PMH xmlns="urn:oai" xmlns:m="urn:m"><ListRecords>{inner}</ListRecords></OAI-PMH>'


def test_escaped_text_is_parsed_back_as_it_was():
    text = 'A&nbsp;B & C <1900> ]]> "x"\r\n\t'
    element = etree.fromstring(f'<a b="{escape_attribute(text)}">{escape_text(text)}</a>')
    assert element.text == element.get("b") == text


def test_what_is_written_is_valid_marcxml():
    one = titled("T&T <1900> \x98Die\x9c", "001 7", "520 $a " + "ä" * 60_000)
    schema("MARC21slim.xsd").assertValid(etree.fromstring(written(marcxml, one, one)))
    alone = etree.fromstring(marcxml.record_xml(one, declare_namespace=True))
    schema("MARC21slim.xsd").assertValid(alone)


def test_characters_that_xml_forbids_are_replaced_and_reported(read):
    reports = []
    raw = written(marcxml, titled("a{U+000B}b", "500 $a {U+0000}", number=7), reports=reports)
    [back] = read(raw).records
    assert (back.get("245", "a"), back.get("500", "a")) == ("a b", "\ufffd")
    assert [(number, text[:9]) for number, text in reports] == [(7, "Field 245"), (7, "Field 500")]


def test_a_vertical_tab_alone_is_reported_too():
    reports = []
    written(marcxml, titled("a{U+000B}b"), reports=reports)
    assert len(reports) == 1


def test_records_are_found_in_an_oai_reply_and_the_others_are_named(read):
    gone = '<record><header status="deleted"><identifier>oai:7</identifier></header></record>'
    reply = harvest(record("Eins", "m:"), "<dc>Fremd</dc>").replace("</ListR", gone + "</ListR")
    outcome = read(reply)
    assert titles(outcome) == ["Eins"]
    assert [problem.lost for problem in outcome.problems] == [True, False]
    assert "Fremd" in outcome.said
    assert "oai:7" in outcome.said


def test_an_sru_reply_may_pack_its_records_as_strings(read):
    packed = f"<record><recordData>{escape(record('Eins'))}</recordData></record>"
    assert titles(read(f"<searchRetrieveResponse>{packed}</searchRetrieveResponse>")) == ["Eins"]


@pytest.mark.parametrize(
    "fault", ["A & B", "<!--", '<a b="', "<b>", "\x07", "&nbsp;", "<x>" * 300 + "</x>" * 300]
)
@pytest.mark.parametrize("wrap", [harvest, lambda *xml: f'<c xmlns:m="urn:m">{"".join(xml)}</c>'])
def test_reading_goes_on_after_a_record_that_is_not_well_formed(read, fault, wrap):
    names = ["Eins", fault, "Drei", fault, "Fünf", "Sechs"]
    outcome = read(wrap(*(record(name, "m:") for name in names)))
    assert titles(outcome) == ["Eins", "Drei", "Fünf", "Sechs"]
    assert [p.position for p in outcome.problems] == ["record 2, line 2", "record 4, line 4"]


@pytest.mark.parametrize("end", ["", "<record><datafield"])
def test_a_file_that_is_cut_short_says_so(read, end):
    outcome = read("<collection>" + record("Eins") + end)
    assert titles(outcome) == ["Eins"]
    assert len(outcome.lost) == 1


def test_files_that_were_joined_give_all_their_records(read):
    outcome = read(written(marcxml, titled("Eins")) + written(marcxml, titled("Zwei")))
    assert titles(outcome) == ["Eins", "Zwei"]
    assert titles(read(record("Eins") + record("Zwei") + record("Drei"))) == [
        "Eins",
        "Zwei",
        "Drei",
    ]


def test_no_entity_or_dtd_is_loaded(read, tmp_path):
    (tmp_path / "private").write_text("Intimum")
    (tmp_path / "dtd").write_text('<!ENTITY other "Intimum">')
    entity = f'<!ENTITY private SYSTEM "{(tmp_path / "private").as_uri()}">'
    doctype = f'<!DOCTYPE record SYSTEM "{(tmp_path / "dtd").as_uri()}" [{entity}]>'
    outcome = read(doctype + record("&private; &other;"))
    assert titles(outcome) == ["&private; &other;"]
    assert "&private; was not expanded" in outcome.said


def test_an_entity_in_place_of_a_field_is_reported(read):
    outcome = read('<!DOCTYPE record [<!ENTITY e "x">]>' + record("Eins").replace("</r", "&e;</r"))
    assert titles(outcome) == ["Eins"]
    assert "“&e;” was left out" in outcome.said


def test_nested_entities_do_not_swell(read):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    outcome = read(f'<!DOCTYPE record [<!ENTITY e0 "ha">{entities}]>' + record("&e9;"))
    assert titles(outcome) in ([], ["&e9;"])
    assert outcome.lost


def test_text_outside_fields_and_bad_tags_are_quoted(read):
    stray = 'lose<note>Notiz</note><datafield tag="5"><subfield>kurz</subfield></datafield></rec'
    outcome = read(record("Eins").replace("</rec", stray))
    assert titles(outcome) == ["Eins"]
    assert all(f"“{text}”" in outcome.said for text in ("lose", "Notiz", "kurz"))


def test_an_x_server_reply_gives_its_system_number(read):
    outcome = read(
        "<present><record><doc_number>000000007</doc_number><metadata><oai_marc>"
        '<fixfield id="008">a-^b</fixfield>'
        '<varfield id="500" i1="C" i2="A"><subfield label="a">Papier</subfield></varfield>'
        "</oai_marc></metadata></record></present>"
    )
    assert outcome.format == "xserver"
    assert outcome.records == [described("008 a__b", "500 CA $a Papier", number=7)]
