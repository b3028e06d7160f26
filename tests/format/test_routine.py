import json
from datetime import datetime

import pytest

from records.format.routine import faulty_codes, prepare_for_saving, with_next_cat
from records.format.vocabulary import Vocabulary, VocabularyTerm
from tests.format.rule_cases import fixed, leader, material
from tests.outside import IS_CI, SHARED, shared
from tests.samples import described, dossier, manuscript, vocabularies

MADE = datetime(2010, 1, 13, 15, 5)
EDITED = datetime(2024, 6, 1, 9, 30)
RECORDING = ("MU", "j", "Ton")


def saved(record, previous=None, terms=None):
    return prepare_for_saving(
        record,
        terms or vocabularies(),
        previous=previous,
        cataloguer="HSIUD",
        now=EDITED if previous else MADE,
    )


def without(record, *tags):
    return record.with_fields(field for field in record if field.tag not in tags)


def edited(stored, line):
    """The stored record, saved with this line in place of the fields with its tag."""
    return saved(without(stored, line[:3]).with_added(described(line).fields[0]), stored)


def values(record, tag):
    return [field.value for field in record.all(tag)]


def codes(value, first=0, last=99):
    return {f"{at:02}": c for at, c in enumerate(value) if c not in " |" and first <= at <= last}


def test_each_save_appends_a_cat():
    first = saved(manuscript())
    assert saved(first, first).all("CAT") == list(
        described(
            "CAT $a HSIUD $b 40 $c 20100113 $l DSV05 $h 1505",
            "CAT $a HSIUD $b 40 $c 20240601 $l DSV05 $h 0930",
        )
    )


def test_stored_cat_fields_can_be_neither_removed_nor_forged():
    first = saved(manuscript("CAT $a COPIED"))
    assert [field.get("a") for field in first.all("CAT")] == ["HSIUD"]
    assert edited(first, "CAT $a FORGED") == saved(without(first, "CAT"), first)
    assert edited(first, "CAT $a FORGED") == saved(first, first)


def test_fields_that_stand_after_the_cat_fields_stay_there():
    stored = described("245 __ $a Brief", "CAT $a LIDOS", "830 __ $a Bernoulli")
    for record in (stored, without(stored, "CAT")):
        tags = [field.tag for field in with_next_cat(record, stored, "HSIUD", EDITED)]
        assert tags == ["245", "CAT", "CAT", "830"]


def test_the_system_sets_its_positions_in_the_leader_of_a_new_record():
    assert saved(manuscript("LDR 12345ctm--99000007")).control("LDR") == "00000ntm a22000007u 4500"


def test_the_date_of_first_entry_is_set_once():
    first = saved(manuscript())
    assert first.control("008")[:6] == "100113"
    assert edited(first, fixed("s1610____")).control("008")[:15] == "100113s1610    "


def test_typed_years_and_sort_forms_are_left_alone():
    record = manuscript(fixed("q15uu16uu"), "260 __ $c 1610", "490 __ $a N $v vol. 1 $i 7 $w 1")
    assert saved(record).control("008")[6:15] == "q15uu16uu"
    assert saved(record).get("490", "i") == "7"


def test_opening_and_saving_an_imported_record_changes_nothing_but_cat():
    stored = dossier(
        "LDR -----npm--22-----4u-4500",
        "351 __ $c Dossier = File",
        "583 0_ $b Verzeichnung=Description=Inventaire",
        "007 cr_|n|",
        "999 __ $q Unbekannt",
    )
    assert without(saved(stored, stored), "CAT") == stored


def test_a_term_that_was_entered_gets_the_spelling_of_the_vocabulary():
    stored = dossier("583 0_ $b Verzeichnung=Description=Inventaire")
    record = edited(stored, "351 __ $c serie = series = série")
    assert record.get("351", "c") == "Serie=Series=Série"
    assert record.all("583") == stored.all("583")
    assert saved(manuscript("250 __ $a reinschrift")).get("250", "a") == "reinschrift"


def table():
    """Parametrize by the format's table. Without it, skip that test and not the whole module."""
    if not (IS_CI or SHARED.exists()):
        return pytest.mark.skip("needs ../shared/formats/han/vocabularies.json")
    lists = json.loads(shared("formats/han/vocabularies.json").read_text("utf-8"))
    rows = [
        (entry["subfield"], entry.get("fmt_required_in_906"), row)
        for entry in lists
        if entry["id"].startswith("906/907$")
        for row in entry["entries"]
    ]
    assert len(rows) == 68
    return pytest.mark.parametrize(("code", "fmt", "row"), rows, ids=[r[2]["term"] for r in rows])


@table()
def test_a_term_sets_the_codes_of_the_table(code, fmt, row):
    no_festschrift = {"13": "0"} if code == "a" else {}
    record = saved(dossier(f"907 __ ${code} {row['term']}"))
    assert [codes(value) for value in values(record, "007")] == [*filter(None, [row["set_007"]])]
    assert [codes(value, 1) for value in values(record, "006")] == [
        {**no_festschrift, **set_006} for set_006 in [row["set_006_if_907"]] if set_006
    ]
    assert codes(record.control("008"), 18, 34) == {}
    assert without(saved(record, record), "CAT") == without(record, "CAT")
    if fmt:
        main = saved(dossier(f"FMT {fmt}", f"906 __ ${code} {row['term']}"))
        book = {"30": "0"} if fmt == "BK" else {}
        assert codes(main.control("008"), 18, 34) == {**book, **row["set_008_if_906"]}
        assert (values(main, "006"), values(main, "007")) == ([], values(record, "007"))
        assert main.control("LDR")[6] == "p"


def test_generated_fields_have_the_length_that_marc_gives_them():
    record = saved(manuscript("907 __ $e SR CD"))
    assert values(record, "007") == ["sd z||g|||||||"]
    assert values(record, "006") == ["j||n||||||||||||||"]


def test_the_codes_of_a_term_that_is_gone_are_removed():
    first = saved(material(*RECORDING, "906 __ $e SR CD", "907 __ $d PM Partitur = Partition"))
    second = saved(without(first, "906", "907"), first)
    assert (values(second, "006"), values(second, "007")) == ([], [])
    assert codes(second.control("008"), 18, 34) == {}


def test_a_changed_term_replaces_its_codes():
    first = saved(material("VM", "g", "Filmmaterial", "906 __ $h MP DVD-Video"))
    second = edited(first, "906 __ $h MP Film")
    assert (values(second, "007"), second.control("008")[33]) == (["v| ||||||"], "m")


def test_a_book_that_stops_being_a_festschrift_gets_a_zero():
    first = saved(manuscript("906 __ $a Festschrift = Mélanges"))
    assert first.control("008")[30] == "1"
    assert saved(without(first, "906"), first).control("008")[30] == "0"


def test_a_007_that_a_cataloguer_has_filled_in_is_neither_doubled_nor_removed():
    first = saved(material(*RECORDING, "007 sd_zsngnnmmned", "906 __ $e SR CD"))
    assert values(first, "007") == ["sd zsngnnmmned"]
    assert values(saved(without(first, "906"), first), "007") == ["sd zsngnnmmned"]


def test_an_administrators_codes_are_followed_unless_they_would_do_harm():
    old = vocabularies()["nonbook-e"]
    term = VocabularyTerm("SR Walze", old.label, codes="007/00=s 007/01=e 008/07=9 nonsense")
    terms = {"nonbook-e": Vocabulary(old.key, old.label, True, [term])}
    record = saved(material(*RECORDING, "906 __ $e SR Walze"), terms=terms)
    assert (record.control("007")[:2], record.control("008")[7]) == ("se", "u")
    assert faulty_codes(term.codes) == ["008/07=9", "nonsense"]
    assert faulty_codes("007/01=e") == ["007/01=e"]


def test_a_marc_21_record_keeps_its_leader_codes_and_is_not_marked_as_han():
    record = described(leader("a").replace("u_4500", "ca4500"), "907 __ $e SR CD", edition="marc21")
    assert saved(record).control("LDR")[18:20] == "ca"
    assert (values(saved(record), "007"), saved(record).get("CAT", "l")) == ([], "MARC21")
