"""Real finding aids of four systems, compared unit by unit with what plain lxml reads in them."""

import re
from unicodedata import normalize

import pytest
from lxml import etree

from records.format import facts
from records.format.relations import check_levels
from records.format.validation import validate
from tests.outside import shared
from tests.samples import vocabularies

UNITS = {
    "kalliope-letters": 3,
    "kalliope-example": 32,
    "ddb-findbuch": 5,
    "calames": 1832,
    "marne": 11,
    "ain": 581,
    "bas-rhin": 283,
}
# The tags, or tags and first indicators, that each role of these files may have.
ROLES = {
    "Verfasser": ("100", "700", "710"), "070": ("100", "700", "710"),
    "Adressat": ("9019", "9029"), "660": ("9019", "9029"),
    "Vorbesitzer": ("9016", "9026"), "390": ("9016", "9026"),
    "Widmungsempfänger": ("9014", "9024"),
    "Bestandsbildner": ("901P", "902P"), "producteur": ("901P", "902P"),
    "Erwähnte Person": ("600",), "Erwähnte Körperschaft": ("610",), "Erwähnt": ("600", "610"),
    "Behandelt": ("600", "610"), "sujet": ("600", "610", "651"), "Entstehungsort": ("752",),
}  # fmt: skip
MONTHS = ["janvier", "février", "mars", "avril", "mai", "juin", "juillet", "août", "septembre",
          "octobre", "novembre", "décembre"]  # fmt: skip


def words(element):
    return " ".join(normalize("NFC", "".join(element.itertext())).split())


def squeezed(text):
    return "".join(text.split())


def source_units(path):
    root = etree.parse(path, etree.XMLParser(remove_comments=True)).getroot()
    for each in root.iter(etree.Element):
        each.tag = etree.QName(each).localname
    # EAD(DDB) describes the fonds in its first component.
    return [each for each in root.iter("archdesc", "c") if each.get("type") != "Findbuch"]


def shelfmark_of(unit):
    for each in [unit, *unit.iterancestors("c", "archdesc")]:
        for unitid in each.findall("did/unitid"):
            kind = unitid.get("type") or unitid.get("label")
            if words(unitid) and kind in (None, "cote", "Signatur", "Cotes extrêmes"):
                return words(unitid)
    return "[sans cote]"


def names_of(unit):
    parts = (each for each in unit if each.tag not in ("c", "dsc"))
    return [
        name
        for part in parts
        for name in part.xpath(".//*[self::persname or self::corpname or self::geogname][@role]")
        if name.get("role") in ROLES
        and "[fälschlich]" not in words(name)
        and not name.xpath("ancestor::bibref | ancestor::relatedmaterial")
    ]


@pytest.fixture(scope="module", params=UNITS)
def pairs(request, read):
    path = shared(f"data/inventories/{request.param}.xml")
    outcome = read(path)
    assert (len(outcome.records), outcome.lost) == (UNITS[request.param], [])
    assert len(outcome.problems) < 20
    return list(zip(source_units(path), outcome.records, strict=True))


def test_every_unit_has_the_title_and_the_shelfmark_of_its_source(pairs):
    for unit, record in pairs:
        titles = [words(each) for each in unit.findall("did/unittitle") if words(each)]
        if titles:
            assert squeezed(facts.title(record)) == squeezed(titles[0])
        else:
            assert facts.title(record).startswith("[")
        assert facts.active_shelfmark(record).text == shelfmark_of(unit)


def test_every_unit_has_the_date_of_its_source(pairs):
    for unit, record in pairs:
        dates = [each for each in unit.findall("did//unitdate") if words(each)]
        assert all(words(each) in facts.date_wording(record) for each in dates)
        assert bool(dates) == bool(facts.date_wording(record))
        normal = " ".join(each.get("normal", "") for each in unit.findall("did//unitdate"))
        if years := [int(year) for year in re.findall(r"(?<!\d)\d{4}", normal)]:
            assert facts.sort_dates(record)
            worded = [int(year) for year in re.findall(r"\d{4}", facts.date_wording(record))]
            for span in facts.date_spans(record):
                for year in span.years:
                    assert min(years) <= year <= max(years) or year in (*worded, 0, 9999)
        day = re.fullmatch(rf"(\d+) ({'|'.join(MONTHS)}) (\d{{4}})", facts.date_wording(record))
        if day and years == [int(day[3])] and re.fullmatch(r"\d{4}", normal):
            month = MONTHS.index(day[2]) + 1
            assert facts.sort_dates(record) == [f"{day[3]}.{month:02}.{int(day[1]):02}"]


def test_every_name_is_in_the_field_for_its_role(pairs):
    for unit, record in pairs:
        for name in names_of(unit):
            heading = normalize("NFC", " ".join((name.get("normal") or words(name)).split()))
            found = [
                field
                for field in record
                if (field.tag + field.ind1).startswith(ROLES[name.get("role")])
                and heading.startswith(field.get("a") or field.get("d"))
            ]
            assert found, (heading, name.get("role"))
            if name.get("source") == "GND":
                assert name.get("authfilenumber") in map(facts.gnd_number, found)
        if author := record.get("100", "a"):
            said = [
                n.get("normal") or words(n) for n in names_of(unit) if "100" in ROLES[n.get("role")]
            ]
            said += map(words, unit.findall("did/origination[@label='Autor']"))
            assert any(normalize("NFC", each).startswith(author) for each in said)


def test_no_unit_has_an_error(pairs):
    levels = {unit: facts.level(record).name for unit, record in pairs}
    for unit, record in pairs:
        parent = next(unit.iterancestors("c", "archdesc"), None)
        findings = [
            *validate(record, vocabularies()),
            *check_levels(levels[unit], levels.get(parent, "")),
        ]
        assert [str(each.message) for each in findings if each.is_error] == []
