import pytest

from records.crosswalks.marc21.punctuation import plain
from records.crosswalks.marc21.reference import with_current_tables
from records.crosswalks.marc21.table import OMISSIONS
from records.format.description import format_number
from tests.crosswalks.exporting import exported, lines
from tests.every_field import PARENT, samples, with_only
from tests.outside import ROOT
from tests.samples import vocabularies

# Public subfields whose text does not arrive as it was entered, and what arrives in its place.
TRANSLATED = {
    "355 h": "20310708",
    "490 w": format_number(PARENT),
    "773 w": format_number(PARENT),
    "2012 593 a": "$c 1510.03.04 $e 1520.05.06",
    "2012 852 a": "$n sz",
    "2017 852 n": "$n sz",
    "913 a": "Konferenzschrift",
}
# Public subfields that are left out, and why.
OMITTED = dict.fromkeys(
    ["600 2", "610 2", "611 2", "630 2", "650 2", "651 2"],
    "The source follows from the number in $0: `gnd`. Of the others only SWD is a MARC source.",
)


def expected(sample, edition):
    place = f"{sample.key} {sample.code}"
    if sample.field.tag in ("906", "907"):
        return vocabularies()[f"nonbook-{sample.code}"].find(sample.text).label.de
    return TRANSLATED.get(f"{edition} {place}") or TRANSLATED.get(place) or sample.text


def private_text(record):
    return " ".join(
        text
        for field in record
        for code, text in field.subfields
        if (field.tag in ("541", "542", "561", "583") and field.ind1 == "0")
        or (field.tag, code) == ("852", "x")
    )


@pytest.mark.parametrize("edition", ["2012", "2017"])
def test_each_public_subfield_reaches_the_export(edition):
    reports = []
    lost = {
        f"{sample.key} {sample.code}"
        for sample in samples(edition)
        if not sample.hidden
        and expected(sample, edition)
        not in plain(" ".join(lines(exported(with_only(sample.field, edition), reports))))
    }
    assert lost - set(OMITTED) == set()
    assert reports == []


@pytest.mark.parametrize("edition", ["2012", "2017"])
def test_staff_get_each_hidden_subfield_in_a_private_place_only(edition):
    hidden = [s for s in samples(edition) if s.hidden and s.key not in OMISSIONS]
    assert len(hidden) > 25
    for sample in hidden:
        description = with_only(sample.field, edition)
        record = exported(description, staff=True)
        everywhere = " ".join(lines(record)).count(sample.text)
        assert private_text(record).count(sample.text) == everywhere > 0, sample
        assert sample.text not in " ".join(lines(exported(description))), sample


def test_the_manual_shows_the_current_mapping():
    page = (ROOT / "docs" / "marc21.md").read_text("utf-8")
    assert page == with_current_tables(page)
