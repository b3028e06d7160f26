"""The 2017 edition against the counts of the real catalogue, and against real letters."""

import pytest

from records.files.formats import read_file
from records.format import facts
from records.format.description import Field
from records.format.editions import definition, recognise_edition
from records.format.public import public_view
from records.format.sorting import without_marks
from tests.outside import shared

LETTERS = shared("data/han/letters")


def undefined(field):
    entry = definition("2017").of(field)
    if entry is None or entry.status == "not_used":
        return [field.tag]
    if not entry.control and (field.ind1 not in entry.ind1 or field.ind2 not in entry.ind2):
        return [field.tag + field.indicators]
    return [f"{field.tag}${code}" for code, _ in field.subfields if code not in entry.subfields]


def letter(path):
    (entry,) = read_file(path)
    return entry.description.with_edition(recognise_edition(entry.description))


def test_whatever_occurs_a_hundred_times_in_the_real_catalogue_is_defined():
    common = []
    for line in shared("data/han/field-statistics-2020.txt").read_text().splitlines():
        if not line.startswith(" "):
            heading = line.ljust(5)
            continue
        code, count = line.replace(":", " ").split()
        if int(count) >= 100:
            common.append(Field(heading[:3], heading[3:5], () if code == "void" else ((code, ""),)))
    assert len(common) > 250
    assert [fault for field in common for fault in undefined(field)] == []


@pytest.mark.parametrize("path", sorted(LETTERS.glob("*/*")), ids=lambda p: p.parent.name + p.stem)
def test_a_real_letter_is_recognised_and_wholly_defined(path):
    record = letter(path)
    assert record.edition == "2017"
    assert [fault for field in record for fault in undefined(field)] == []
    kept = [f for f in record if f.tag not in ("CAT", "909") and f.tag + f.ind1 != "5830"]
    assert list(public_view(record)) == kept


@pytest.mark.parametrize("number", sorted(path.stem for path in LETTERS.glob("marcxml/*")))
def test_the_three_forms_of_a_letter_state_the_same_facts(number):
    def stated(record):
        named = [
            (a.relators, a.gnd, without_marks(a.name)) for a in facts.agents(record) if a.relators
        ]
        shelfmark = facts.active_shelfmark(record)
        links = [link[:4] for link in facts.links(record)]
        return facts.title(record), facts.date_span(record), shelfmark[:6], named, links

    first, second, third = (stated(letter(path)) for path in LETTERS.glob(f"*/{number}.*"))
    assert first == second == third


def test_a_real_letter_states_its_facts():
    record = letter(LETTERS / "marcxml/000054774.xml")
    assert facts.date_span(record).text == "1724.11.21"
    assert facts.active_shelfmark(record)[1:5] == (
        "CH", "Basel UB", "Handschriften", "L Ia 676:Bl.3-4"
    )  # fmt: skip
    assert (facts.places(record), facts.languages(record)) == (["Basel"], ["fre", "lat"])
    addressees = [(a.name, a.gnd) for a in facts.agents(record) if "rcp" in a.relators]
    assert addressees == [("Bernoulli, Daniel, 1700-1782", "118656503")]
