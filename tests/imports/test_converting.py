import pytest
from lxml import etree

from records.files import tagged
from tests.crosswalks.exporting import lines, records_in
from tests.outside import schema
from tests.samples import dossier, fonds, series
from tests.store import record, run

ARCHIVE = (
    dossier(number=3, parent=2),
    series("909 __ $f hide_this", number=2, parent=1),
    fonds("541 __ $a Erben $h 9000 Franken", number=1),
    series(number=4, parent=1),
)


@pytest.fixture
def convert(tmp_path):
    """Needs no database: a test that touched one would fail."""

    def converted(source, to, *options, status=0):
        if isinstance(source, str):
            (tmp_path / "in").write_text(source)
            source = tmp_path / "in"
        assert run("convert", source, "--to", to, "-o", tmp_path / "out", *options) == status
        return tmp_path / "out"

    return converted


@pytest.mark.parametrize(
    ("form", "text"),
    [
        ("aseq", "000000001 331   L $$aNur ein Titel\n000000001 088   L $$aFremd\n"),
        ("mab2", "331 Nur ein Titel\n088 Fremd\n"),
    ],
)
def test_a_partial_record_converts_and_what_has_no_mapping_is_named(convert, capsys, form, text):
    path = convert(text, "marcxml", "--from", form)
    [marc] = records_in(path)
    assert lines(marc, "245", "583") == ["245 10 $a Nur ein Titel"]
    assert "088" in capsys.readouterr().err
    schema("MARC21slim.xsd").assertValid(etree.parse(path))
    assert "Fremd" in convert(text, "mrk", "--from", form, "--staff").read_text()


def test_han_becomes_marc_21_without_what_is_hidden(convert, file_of, capsys):
    path = convert(file_of(*ARCHIVE), "marc")
    top, part = records_in(path)
    assert (top.control("LDR")[19], part.get("830", "w")) == ("a", "(HAN)000000001")
    assert b"Franken" not in path.read_bytes()
    assert "Withheld: 2 hidden records" in capsys.readouterr().err
    assert len([*records_in(convert(file_of(*ARCHIVE), "marc", "--staff"))]) == 4


def test_between_the_forms_of_han_nothing_changes(convert, file_of):
    assert tuple(records_in(convert(file_of(*ARCHIVE, writer=tagged), "aleph"))) == ARCHIVE


def test_a_line_that_cannot_be_read_fails_the_conversion_but_not_the_rest(convert, capsys):
    path = convert("000000001 245   L $$aBrief\nkaputt\n", "tagged", status=1)
    assert "245 __ $a Brief" in path.read_text()
    assert "in, line 2" in capsys.readouterr().err


def test_a_table_with_numbers_that_were_made_up_says_so(convert, capsys):
    assert "900000001" in convert("Signatur;Titel\nA 1;Briefe\n", "csv").read_text()
    said = capsys.readouterr().err
    assert "numbers were made up" in said
    assert "Imported" not in said


def test_a_finding_aid_is_made_straight_from_a_file(convert, file_of):
    document = etree.parse(convert(file_of(*ARCHIVE), "ead"))
    schema("ead.xsd").assertValid(document)
    assert len(document.findall(".//{*}c")) == 1


def test_our_marc_21_is_not_mistaken_for_han(convert, file_of, imported):
    imported(convert(file_of(fonds(number=1)), "marcxml"))
    assert (record(900000001).edition, record(900000001).shelfmark) == ("marc21", "NL 1")


def test_a_finding_aid_becomes_marc_without_repairs(convert, capsys):
    did = "<did><unittitle>Briefe</unittitle></did>"
    assert "Briefe" in convert(f"<ead><archdesc>{did}</archdesc></ead>", "mrk").read_text()
    assert "008" not in capsys.readouterr().err
