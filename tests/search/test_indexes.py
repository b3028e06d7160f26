import json

import pytest

from records.access import PUBLIC, SYSTEM
from records.format.description import Field
from records.search.browsing import all_lines, lines_before, lines_from, start_key, suggest
from records.search.engines import HIDDEN_WORDS, PUBLIC_WORDS, Phrase, engine
from records.search.indexes import BROWSE_INDEXES, WORD_INDEXES
from records.search.models import Heading
from records.search.query import SearchTerm, Words
from records.search.searching import Search
from tests.outside import shared
from tests.samples import manuscript
from tests.store import store

pytestmark = pytest.mark.django_db

# Where errata.md reads the printed index rows otherwise (E19, E20), by field and subfield.
CORRECTED_WORDS = {
    ("340", "i"): {"WRD"},
    ("611", "e"): {"WRD", "WPE"},
}
CORRECTED_BROWSE = {("611", "e"): {"PER", "SUB", "SUP"}}
UNTESTABLE = {("260", "b")}


def printed_cases():
    """Each subfield of the document's tables, under each indicator that changes its indexes."""
    for entry in json.loads(shared("formats/han/fields.json").read_text()):
        if entry["status"] != "defined" or entry["control_field"]:
            continue
        roles = entry.get("browse_indexes_by_ind1", {})
        for ind1 in roles or entry["ind1"][:1] or " ":
            for code in entry["subfields"]:
                if (entry["id"], code) in UNTESTABLE:
                    continue

                def named(kind, entry=entry, ind1=ind1, code=code):
                    by_role = entry.get(f"{kind}_by_ind1", {}).get(ind1, {})
                    return {*entry.get(kind, {}).get(code, ()), *by_role.get(code, ())}

                words = named("word_indexes") | named("direct_indexes")
                yield (
                    Field(entry["tag"], ind1 + (entry["ind2"] or " ")[0], ((code, ""),)),
                    CORRECTED_WORDS.get((entry["id"], code), words),
                    CORRECTED_BROWSE.get((entry["id"], code), named("browse_indexes")),
                )


def test_each_subfield_is_found_in_its_indexes_and_in_no_other():
    cases = dict(enumerate(printed_cases(), 1))
    base = manuscript()
    store(
        *(
            base.with_fields([field.with_subfield(field.subfields[0][0], f"zz{n}")]).with_number(n)
            for n, (field, _, _) in cases.items()
        )
    )
    in_words = {
        index: {
            hit.number for hit in Search(SYSTEM, SearchTerm(index, (Words("zz", True),))).records()
        }
        for index in WORD_INDEXES
    }
    in_browse = {
        index: {line.example for line in all_lines(SYSTEM, index) if line.text.startswith("zz")}
        for index in BROWSE_INDEXES
    }
    wrong = {}
    for n, (field, words, browse) in cases.items():
        found = tuple({name for name in by if n in by[name]} for by in (in_words, in_browse))
        if found != (words, browse):
            wrong[field.tag, field.indicators, field.subfields[0][0]] = found, (words, browse)
    assert len(cases) > 300
    assert wrong == {}


@pytest.mark.parametrize(
    ("index", "word"),
    [("WDE", "240115"), ("WYR", "1610"), ("WYR", "1612"), ("WCY", "sz"), ("WLN", "lat")],
)
def test_the_positions_of_008_are_indexed(index, word):
    store(manuscript("008 240115m16101612sz__________________lat__", number=1))
    found = [i for i in WORD_INDEXES if Search(PUBLIC, SearchTerm(i, (Words(word),))).records()]
    # A year is also a date that the record's own dates touch.
    assert set(found) - {"WRD"} == ({"WYR", "WDA"} if index == "WYR" else {index})


def test_internal_contents_are_in_whi_and_not_in_wrd():
    store(manuscript("520 X_ $a Arkanum", number=1))
    found = [
        i for i in WORD_INDEXES if Search(SYSTEM, SearchTerm(i, (Words("arkanum"),))).records()
    ]
    assert found == ["WHI"]


def test_hidden_words_are_kept_out_of_the_public_table():
    store(manuscript("583 0_ $a Arkanum", number=1))
    for table, expected in ((PUBLIC_WORDS, [""]), (HIDDEN_WORDS, ["1"])):
        assert engine().find(table, [Phrase(("WRD",), ("arkanum",))]) == expected


def listed(index, viewer=PUBLIC):
    return [(line.shown_text, line.records) for line in all_lines(viewer, index)]


def test_titles_file_without_their_article_unless_kept_out():
    store(
        manuscript("245 __ $a <<Die>> Landfrau", "246 2_ $a Urbar", number=1),
        manuscript("245 __ $a Eingaben", "690 A1 $a <<Der>> Herr", "690 A1 $a Ecce", number=2),
    )
    assert listed("TIT") == [("Eingaben", 1), ("Die Landfrau", 1)]
    assert listed("INI") == [("Der Herr", 1), ("Ecce", 1)]


def test_spacing_makes_no_second_heading_but_an_umlaut_does():
    padded = manuscript(number=2).with_added(Field("730", "  ", (("a", " 12 Sonatas"),)))
    store(
        manuscript("730 __ $a 12 Sonatas", "700 __ $a Muller", "700 __ $a Müller", number=1), padded
    )
    assert listed("TIT")[0] == ("12 Sonatas", 2)
    assert listed("PER") == [("Muller", 1), ("Müller", 1)]


def test_one_can_jump_in_and_page_both_ways():
    marks = ["Mus 100", "Mus 1950", "Mus 234", "Mus 2"]
    store(*(manuscript(f"852 __ $a CH $b T $c M $d {m}", number=n) for n, m in enumerate(marks, 1)))
    page = lines_from(PUBLIC, "SIG", start_key("mus 50"), 2)
    assert [line.text for line in page] == ["Mus 100", "Mus 234"]
    assert [line.text for line in lines_before(PUBLIC, "SIG", page[0].key, 2)] == ["Mus 2"]
    assert lines_from(PUBLIC, "SIG", page[-1].key, 2, after=True)[0].text == "Mus 1950"


def test_a_name_of_a_hidden_record_is_no_public_heading_or_suggestion():
    store(manuscript("901 9_ $a Geheim, Gustav $d 1900- $3 Bl. 1", "909 __ $f hide_this", number=1))
    assert Heading.objects.filter(index="ADR").exists()
    assert listed("PER") == listed("ADR") == suggest(PUBLIC, "person", "geh") == []
    assert suggest(SYSTEM, "person", "geh") == [
        ("Geheim, Gustav, 1900-", (("a", "Geheim, Gustav"), ("d", "1900-")), 1)
    ]
