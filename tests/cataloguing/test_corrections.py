# A case is one line.
# ruff: noqa: E501
import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from records.cataloguing.corrections.conditions import CorrectionCondition
from records.cataloguing.corrections.correction import Correction
from records.cataloguing.corrections.field_specs import CorrectionError
from records.cataloguing.corrections.steps import CorrectionStep
from records.files.tagged import format_field
from tests.samples import described, manuscript, vocabularies


def corrected(correction, description):
    return correction.corrector(vocabularies())(description)


def lines(description):
    return [format_field(field) for field in description]


@pytest.mark.parametrize(
    ("step", "before", "after"),
    [
        (CorrectionStep("add-field", text="500 __ $a N"), "245 __ $a T|852 __ $a CH", "245 __ $a T|500 __ $a N|852 __ $a CH"),
        (CorrectionStep("add-field", text="500 __ $a N"), "500 __ $a N", "500 __ $a N"),
        (CorrectionStep("add-subfield", "852 __ $c", "Magazin"), "852 __ $b B $d 1|852 A_ $d 2", "852 __ $b B $c Magazin $d 1|852 A_ $d 2"),
        (CorrectionStep("remove", "500 C*"), "500 CA $a A|500 __ $a B", "500 __ $a B"),
        (CorrectionStep("remove", "909 $f", only_test="is", only_text="ALT"), "909 __ $f alt $f neu|909 __ $f alt", "909 __ $f neu"),
        (CorrectionStep("remove", "700", only_code="e", only_test="missing"), "700 __ $a A|700 __ $a B $e Hg.", "700 __ $a B $e Hg."),
        (CorrectionStep("set", "852 $c", "Tresor"), "852 __ $c Magazin|852 A_ $b B $d 2", "852 __ $c Tresor|852 A_ $b B $c Tresor $d 2"),
        (CorrectionStep("set", "852 $c", "T", only_test="missing"), "852 __ $c M|852 A_ $b B", "852 __ $c M|852 A_ $b B $c T"),
        (CorrectionStep("set", "852 $c", "T", only_test="is", only_text="M"), "852 __ $c M|852 A_ $b B", "852 __ $c T|852 A_ $b B"),
        (CorrectionStep("set", "008/2-4", "f_e"), "008 0123456", "008 01f_e56"),
        (CorrectionStep("replace", "XXX", "9", "1"), "008 1|490 __ $v 1 $w 1|CAT __ $a 1", "008 1|490 __ $v 9 $w 1|CAT __ $a 1"),
        (CorrectionStep("replace", "245 $a", r"\1.", "Br", "words"), "245 __ $a Br Brä $b Br", r"245 __ $a \1. Brä $b Br"),
        (CorrectionStep("replace", "245", "", "ÄLTER", "any-case"), "245 __ $a T $b älter", "245 __ $a T"),
        (CorrectionStep("replace", "100 $a", r"\2 → \1", r"^(\pL+) (\pL+)$", "pattern"), "100 __ $a Jürg Müller", "100 __ $a Müller → Jürg"),
        (CorrectionStep("move", "500 CA", target="597"), "500 CA $a A|520 __ $a B", "520 __ $a B|597 CA $a A"),
        (CorrectionStep("move", "500 CA", target="500 *B"), "500 CA $a A|500 __ $a B", "500 CB $a A|500 __ $a B"),
        (CorrectionStep("move", "711 $b", target="$e"), "711 __ $a A $b B $d 1", "711 __ $a A $e B $d 1"),
        (CorrectionStep("move", "909 $x", target="500 $a"), "909 __ $x A $f B", "500 __ $a A|909 __ $f B"),
    ],
)  # fmt: skip
def test_a_step_changes_what_it_names_and_nothing_else(step, before, after):
    stored = msgspec.convert(msgspec.to_builtins(Correction((step,))), Correction)
    assert lines(corrected(stored, described(*before.split("|"))).description) == after.split("|")


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        (CorrectionCondition("245 $b"), False),
        (CorrectionCondition("5**", "missing"), True),
        (CorrectionCondition("245", "contains", "CHRONIK"), True),
        (CorrectionCondition("245", "lacks", "Chronik"), False),
        (CorrectionCondition("500", "is-not", "x"), True),
        (CorrectionCondition("852 $d", "starts", "NL"), True),
        (CorrectionCondition("852 $d", "matches", r"^\d"), False),
        (CorrectionCondition("008/35-37", "is", "ger"), True),
    ],
)
def test_a_condition_chooses_the_records(condition, holds):
    correction = Correction((CorrectionStep("remove", "351"),), (condition,))
    assert (corrected(correction, manuscript()).description != manuscript()) == holds


@pytest.mark.parametrize(
    ("step", "part"),
    [
        (CorrectionStep("remove", "Titel"), "spot"),
        (CorrectionStep("remove", "CAT"), "spot"),
        (CorrectionStep("remove", "245/1"), "spot"),
        (CorrectionStep("remove", "008/1"), "spot"),
        (CorrectionStep("set", "852", "x"), "spot"),
        (CorrectionStep("set", "008/35-37", "de"), "text"),
        (CorrectionStep("add-field", text="500 Notiz"), "text"),
        (CorrectionStep("add-field", text="SYS 1"), "text"),
        (CorrectionStep("replace", "245", "x", "(a", "pattern"), "find"),
        (CorrectionStep("replace", "245", "x", r"\C", "pattern"), "find"),
        (CorrectionStep("replace", "245", r"\2", "(a)", "pattern"), "text"),
        (CorrectionStep("move", "500", target="520 $a"), "target"),
        (CorrectionStep("remove", "500", only_test="contains"), "only_text"),
    ],
)
def test_a_faulty_step_names_the_input_to_mend(step, part):
    with pytest.raises(CorrectionError) as raised:
        step.compiled()
    assert raised.value.part == part


def test_an_expression_that_would_backtrack_for_ever_ends():
    record = described(f"500 __ $a {'a' * 5000}!")
    step = CorrectionStep("replace", "500", "x", "^(a+)+$", "pattern")
    assert corrected(Correction((step,)), record).description == record


def test_steps_that_multiply_a_text_leave_the_record_and_say_why():
    record = described("500 __ $a a")
    result = corrected(Correction((CorrectionStep("replace", "500", "a" * 100, "a"),) * 9), record)
    assert (result.description, "too long" in str(result.questions[0])) == (record, True)


@settings(derandomize=True, deadline=None, max_examples=300)
@given(
    st.sampled_from(["replace", "set", "add-field", "add-subfield", "remove", "move"]),
    st.sampled_from(["245", "245 $a", "8** $cd", "008/40-41", "LDR", "$a", "", "500 CA"]),
    st.lists(st.text("ä1\\(*)$ ^|.", max_size=4), min_size=2, max_size=2),
    st.sampled_from(["596", "$e", "250 $a", "LDR", "5**", ""]),
)
def test_any_step_is_refused_or_leaves_whole_fields(action, spot, texts, target):
    try:
        operation = CorrectionStep(action, spot, *texts, "pattern", target).compiled()
    except CorrectionError:
        return
    for field in operation(manuscript()):
        assert len(field.tag + field.indicators) == 5
        assert field.value or (field.subfields and all(text for _, text in field.subfields))


@pytest.mark.parametrize(
    ("conversion", "before", "after", "questions"),
    [
        ("old-codes", "909 __ $a c", "250 __ $a Konzept", 0),
        ("old-codes", "250 __ $a Abschrift|909 __ $a c", "250 __ $a Abschrift, Konzept", 0),
        ("old-codes", "909 __ $a t $b Autograph $f hide_this", "655 __ $a Selbstzeugnis|655 __ $a Autograph|909 __ $f hide_this", 0),
        ("old-codes", "909 __ $a r $a v|909 __ $a ie $a m", "655 __ $a Vorlesung|909 __ $a r|909 __ $a ie $a m", 2),
        ("old-codes", "909 __ $b Original, nicht autograph", "909 __ $b Original, nicht autograph", 0),
        ("dead-codes", "909 __ $a m $a c|909 __ $b Original, nicht autograph", "909 __ $a c", 0),
        ("renumbered", "595 A5 $a X|711 __ $a Konzil $b Rat", "596 A5 $a X|711 __ $a Konzil $e Rat", 0),
    ],
)  # fmt: skip
def test_the_formats_migrations(conversion, before, after, questions):
    result = corrected(Correction(conversion=conversion), manuscript(*before.split("|")))
    assert lines(result.description) == lines(manuscript(*after.split("|")))
    assert len(result.questions) == questions


def test_the_migrations_leave_marc_21_records_alone():
    record = described("595 __ $a X", edition="marc21")
    assert corrected(Correction(conversion="renumbered"), record).description == record
