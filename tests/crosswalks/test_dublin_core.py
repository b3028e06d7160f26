import pytest
from lxml import etree

from records.crosswalks.dublin_core import to_dublin_core
from tests.crosswalks.exporting import exported
from tests.every_field import every_field, samples
from tests.outside import schema
from tests.samples import described, manuscript


def dublin_core(description, **setting):
    return to_dublin_core(exported(description, **setting))


def test_a_letter_is_described_in_dublin_core():
    letter = manuscript(
        "100 __ $a Muster, Anna $d 1880-1950",
        "245 __ $a <<Ein>> Brief $b Entwurf $d Une lettre $c von Anna Muster",
        "260 __ $c 4. März 1910",
        "300 __ $a 2 Bl. $c 22 cm",
        "506 __ $a Nur im Lesesaal",
        "520 __ $a Über die Reise",
        "593 __ $a 1910.03.04",
        "610 __ $a Frauenverein $b Vorstand",
        "856 __ $u https://example.org/1",
        "901 9_ $a Rast, Eva",
        "902 P_ $a Verein",
        number=5,
        parent=17,
    )
    assert dublin_core(letter, isil="CH-1") == [
        ("title", "Ein Brief : Entwurf = Une lettre"),
        ("creator", "Muster, Anna, 1880-1950"),
        ("creator", "Verein"),
        ("subject", "Frauenverein. Vorstand"),
        ("description", "Über die Reise"),
        ("contributor", "Rast, Eva"),
        ("date", "1910-03-04"),
        ("date", "4. März 1910"),
        ("type", "Text"),
        ("format", "2 Bl. ; 22 cm"),
        ("identifier", "(CH-1)000000005"),
        ("identifier", "Testarchiv, Magazin, NL 1"),
        ("identifier", "https://example.org/1"),
        ("language", "ger"),
        ("relation", "Nachlass"),
        ("rights", "Nur im Lesesaal"),
    ]


@pytest.mark.parametrize(
    ("entered", "expected"),
    [("19uu", "1900/1999"), ("1615.uu.15", "1615"), ("0850-1200.05", "0850/1200-05")],
)
def test_a_date_is_given_as_far_as_it_is_known(entered, expected):
    assert ("date", expected) in dublin_core(manuscript(f"593 __ $a {entered}"))


def test_years_before_christ_are_counted_as_in_iso_8601():
    papyrus = described("245 10 $a Papyrus", "046 __ $a m $b 300 $e 0014", edition="2017")
    assert ("date", "-0299/0014") in dublin_core(papyrus)


@pytest.mark.parametrize("edition", ["2012", "2017"])
def test_a_record_with_every_field_is_valid_and_shows_nothing_hidden(edition):
    elements = dublin_core(every_field(edition))
    root = etree.Element("{http://www.openarchives.org/OAI/2.0/oai_dc/}dc")
    for name, text in elements:
        etree.SubElement(root, f"{{http://purl.org/dc/elements/1.1/}}{name}").text = text
    schema("oai_dc.xsd").assertValid(root)
    said = " ".join(text for _, text in elements)
    assert len(elements) > 40
    assert [sample for sample in samples(edition) if sample.hidden and sample.text in said] == []
