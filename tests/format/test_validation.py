import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from records.files.formats import read_file
from records.files.reading import Entry
from records.format import rule_reference
from records.format.description import EDITIONS, Description, Field
from records.format.editions import definition
from records.format.mends import mends
from records.format.validation import RULES, validate
from records.format.vocabulary import Vocabulary
from tests.format.rule_cases import CASES, letter_2017
from tests.outside import ROOT, corpus, shared
from tests.samples import described, manuscript, vocabularies


def findings(record):
    return validate(record, vocabularies())


def broken(record):
    return [finding.rule for finding in findings(record)]


def errors(record):
    return [finding.rule for finding in findings(record) if finding.is_error]


def test_every_rule_has_a_passing_and_a_failing_case():
    assert set(CASES) == set(RULES)
    assert all(passing and failing for passing, failing in CASES.values())


@pytest.mark.parametrize("rule", CASES)
def test_a_record_that_keeps_a_rule_has_no_finding(rule):
    for record in CASES[rule][0]:
        assert broken(record) == [], record


@pytest.mark.parametrize("rule", CASES)
def test_a_record_that_breaks_a_rule_has_that_finding_alone(rule):
    for record in CASES[rule][1]:
        assert broken(record) == [rule], record
        (finding,) = findings(record)
        assert finding.tag in str(finding.message)
        if record.edition == "2012":
            assert finding.severity == RULES[rule].severity


def test_a_finding_points_at_its_subfield_and_says_how_to_mend_it():
    record = manuscript("340 __ $a Papier $a Tonband")
    (finding,) = findings(record)
    assert record.fields[finding.position].subfields[finding.subposition] == ("a", "Tonband")
    assert finding.message.text("fr") == (
        "“Tonband” in 340 $a is not in the list “Support”. Choose a term from it."
    )


def test_a_term_that_an_administrator_adds_is_accepted_at_once():
    support = vocabularies()["support"]
    wax = vocabularies()["support-2017"].find("Wachs")
    changed = {"support": Vocabulary("support", support.label, True, [*support.terms, wax])}
    assert errors(manuscript("340 __ $a Wachs")) == ["term-unknown"]
    assert validate(manuscript("340 __ $a Wachs"), {**vocabularies(), **changed}) == []


def test_the_cat_fields_of_a_record_from_a_system_are_not_checked():
    assert broken(manuscript("CAT $c 20000625 $i DSV05 $b", number=5606)) == []


def test_a_field_that_a_later_edition_does_not_define_only_warns():
    record = letter_2017("599 __ $a Lokal")
    assert (broken(record), errors(record)) == (["field-unknown"], [])


def test_ordinary_marc_21_is_not_held_to_the_rules_of_han():
    record = described(
        "LDR 01234cam_a2200301_i_4500",
        "008 990101t19991998gw_a_____b____001_0_gmh_d",
        "041 07 $a de $2 iso639-1",
        "100 1_ $a Hartmann, $c von Aue",
        "245 14 $a Der arme Heinrich / $c Hartmann von Aue.",
        "260 __ $a Stuttgart : $b Reclam, $c 1999.",
        "340 __ $a paper",
        "506 __ $a Closed until 2030.",
        "655 _7 $a Epics. $2 lcgft $9 local",
        "991 __ $b c-GenColl",
        edition="marc21",
    )
    assert broken(record) == []


def records_in(*paths):
    return [e.description for path in paths for e in read_file(path) if isinstance(e, Entry)]


def test_the_gosteli_archive_has_no_finding():
    records = records_in(corpus("gosteli"))
    assert len(records) == 18_458
    assert [finding for record in records for finding in findings(record)] == []


def test_real_letters_of_the_2017_edition_have_no_error():
    letters = records_in(*shared("data/han/letters").glob("*/*"))
    assert len(letters) == 15
    assert [errors(letter.with_edition("2017")) for letter in letters] == [[]] * 15


def test_the_list_of_rules_in_the_manual_is_current():
    page = (ROOT / "docs/rules.md").read_text("utf-8")
    assert page == rule_reference.page(), (
        "run: python -m records.format.rule_reference > docs/rules.md"
    )


TEXTS = st.text(max_size=8) | st.sampled_from(["", "%(x)s", "31.12.1999", "BHL 1", "Papir", "c"])


@st.composite
def damaged_records(draw):
    edition = draw(st.sampled_from(EDITIONS))
    entries = list(definition(edition).fields.values())
    fields = list(draw(st.sampled_from([(), manuscript().fields])))
    for entry in draw(st.lists(st.sampled_from(entries), max_size=12)):
        if entry.control:
            fields.insert(0, Field.control(entry.tag, draw(st.text("smqn tu19", max_size=42))))
        else:
            codes = st.sampled_from([*entry.subfields, "", "ā"])
            indicators = draw(st.sampled_from([entry.key[4:] or "  ", "5 ", "E "]))
            subfields = tuple(draw(st.lists(st.tuples(codes, TEXTS), max_size=4)))
            fields.append(Field(entry.tag, indicators.replace("_", " "), subfields))
    return Description(fields, None, edition)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(damaged_records())
def test_any_record_gets_findings_and_mends_that_can_be_shown(record):
    for finding in findings(record):
        assert finding.message.text("de")
        if finding.position is not None:
            field = record.fields[finding.position]
            assert field.tag == finding.tag
            if finding.subposition is not None:
                assert field.subfields[finding.subposition][0] == finding.subfield
    for mend in mends(record, vocabularies()):
        assert mend.message.text("de")
        assert mend.description != record


def test_the_lists_have_the_terms_of_the_format():
    keys = {
        "245$h": "material", "250$a": "stage", "300$b": "features", "340$a": "support",
        "351$c": "level", "355$a": "embargo", "506$a": "conditions", "541$c": "acquisition",
        "583$b": "action", "597$a": "recataloguing", "650$2": "subject-source", "655$a": "genre",
        "690 FJ$v": "music-material", "852$a": "repository-country", "852$e": "access",
        "901 ind1": "person-role", "902 ind1": "body-role", "909$a": "old-type",
        "909$b": "old-form", "913$a": "event",
        **{f"906/907${code}": f"nonbook-{code}" for code in "abcdefghij"},
    }  # fmt: skip
    lists = json.loads(shared("formats/han/vocabularies.json").read_text("utf-8"))
    for printed in (entry for entry in lists if entry["id"] in keys):
        ours = vocabularies()[keys.pop(printed["id"])]
        assert [term for term in printed["terms"] if not ours.find(term)] == []
        assert ours.closed == (printed["closed"] and not printed.get("deprecated"))
        if ours.closed and not ours.key.startswith("nonbook"):
            offered = [e["term"] for e in printed["entries"] if e.get("in_pick_list", True)]
            assert [term.value for term in ours.offered] == offered
    assert keys == {}


def test_every_vocabulary_that_a_subfield_names_is_shipped_in_four_languages():
    for edition in EDITIONS:
        for entry in definition(edition).fields.values():
            named = {subfield.vocabulary for subfield in entry.subfields.values()}
            assert named - {""} <= set(vocabularies())
    for vocabulary in vocabularies().values():
        for label in (vocabulary.label, *(term.label for term in vocabulary.terms)):
            assert all((label.de, label.fr, label.it, label.en))
