"""Text that breaks the exports of other systems."""

import subprocess

import lxml.html
import msgspec
import pytest

from archival.findingaids.printed import rendering
from archival.findingaids.printed.inventory import compose
from archival.findingaids.printed.typesetter import typeset
from records.format.description import Field
from tests import outside
from tests.findingaids.aids import ARCHIVE, WRITERS, aid_of, parsed
from tests.samples import fonds, manuscript

TITLE = "A&nbsp;B & C <1900>"
SCRIPTS = "Dvořák Łódź Ἰλιάς Москва שלום"
INCIPIT = ">Incipit vita<. Advenientibus … >Explicit<"
LINK = "https://example.org/v?a=1&b=2"
PASTED = "Erster\tAbsatz\vmit $a\r\nZweiter Absatz"
LONG = "ä" * 6000


@pytest.fixture
def aid():
    top = fonds(f"245 __ $a {TITLE}", "852 __ $a CH $b T&T $d NL 1", f"856 __ $u {LINK}")
    item = manuscript(f"245 __ $a {SCRIPTS}", f"505 __ $i {INCIPIT}", f"520 __ $a {LONG}")
    item = item.with_added(Field("500", "  ", (("a", PASTED),)))
    filed = manuscript("245 __ $a <<Die>> Landfrau", "500 __ $a <<wörtlich>>")
    return aid_of(top, item, filed, repository=ARCHIVE._replace(name="T&T"))


def assert_whole(text):
    for literal in (
        TITLE,
        INCIPIT,
        "T&T",
        "mit $a",
        "Zweiter Absatz",
        "Die Landfrau",
        "<<wörtlich>>",
    ):
        assert literal in text


@pytest.mark.parametrize("schema", WRITERS)
def test_xml_gives_back_the_same_text(aid, schema):
    root = parsed(WRITERS[schema], aid, schema)
    text = "".join(root.itertext())
    assert_whole(text)
    assert SCRIPTS in text
    assert LONG in text
    assert LINK in root.xpath("//@*")


def test_the_web_page_shows_the_same_text(aid):
    page = lxml.html.fromstring(rendering.web_page(compose(aid)).decode())
    assert_whole(page.text_content())
    assert SCRIPTS in page.text_content()
    assert LINK in page.xpath("//a/@href")


def test_the_pdf_gives_back_the_same_text_without_any_font_of_the_system(aid):
    pdf = typeset(msgspec.json.encode(compose(aid)), system_fonts=False)
    command = [outside.program("pdftotext"), "-", "-"]
    text = subprocess.run(command, input=pdf, capture_output=True, check=True).stdout.decode()
    assert_whole(text)
    assert [word for word in [*SCRIPTS.split(), LINK] if word not in text] == []
    assert text.count("ä") >= len(LONG)


@pytest.mark.parametrize("schema", WRITERS)
def test_a_record_too_large_for_iso_2709_is_complete(schema):
    root = parsed(WRITERS[schema], aid_of(manuscript(*[f"520 __ $a {LONG}"] * 10)), schema)
    assert "".join(root.itertext()).count(LONG) == 10
