import json

import pytest

from records.files.tagged import FieldSyntaxError, format_field, parse_field, parse_lines
from records.format.description import Field
from tests.files.made import titles
from tests.outside import shared


@pytest.mark.parametrize(
    ("line", "indicators"),
    [
        ("245 __ $a Brief $c von Anna", "  "),
        ("245 $a Brief $c von Anna", "  "),
        ("245 # # $a Brief $c von Anna", "  "),
        ("245_ $a Brief $c von Anna", "  "),
        ("245 1 _ $a Brief $c von Anna", "1 "),
        ("245 1 $a Brief $c von Anna", "1 "),
        ("245  0 $a Brief $c von Anna", " 0"),
        ("2459         |a Brief |c von Anna     ", "9 "),
        ("245 CA $aBrief$cvon Anna", "CA"),
        ("245\t10\t$$a Brief $$c von Anna", "10"),
    ],
)
def test_a_field_may_be_written_in_any_usual_way(line, indicators):
    assert parse_field(line) == Field("245", indicators, (("a", "Brief"), ("c", "von Anna")))


def test_every_example_that_the_format_document_prints_with_its_tag_is_understood():
    checked = 0
    for line in shared("formats/han/examples.jsonl").read_text("utf-8").splitlines():
        example = json.loads(line)
        if example["subfields"] and example["raw"].startswith(example["tag"]):
            if example.get("code_implied") or example.get("fault") == "typo":
                continue
            field = parse_field(example["raw"])
            *others, (code, text) = example["subfields"]
            assert list(map(list, field.subfields[:-1])) == others
            # The document prints comments after some examples.
            assert field.subfields[-1][0] == code
            assert field.subfields[-1][1].startswith(text)
            assert field.indicators == (example["ind1"] or " ") + (example["ind2"] or " ")
            checked += 1
    assert checked > 200


def test_a_price_is_not_a_subfield():
    assert parse_field("541 __ $h US$5, not $100 | more").get("h") == "US$5, not $100 | more"


def test_fill_characters_are_not_subfields():
    assert parse_field("007 t|a-").value == "t|a "


def test_what_a_line_cannot_hold_is_spelled_out():
    field = Field("520", "  ", (("a", "one $b\ntwo {sic} {dollar} "),))
    assert format_field(field) == "520 __ $a one {dollar}b{U+000A}two {sic} {lcub}dollar}{U+0020}"


@pytest.mark.parametrize("line", ["", "Brief", "245 Brief an Anna", "245 100 $a x", "24 $a x"])
def test_a_line_that_is_no_field_is_refused(line):
    with pytest.raises(FieldSyntaxError) as refusal:
        parse_field(line)
    assert f"“{line}”" in refusal.value.message.text()


def test_a_line_continues_the_field_above():
    fields, problems = parse_lines("245 $a Brief\n\n505 $i >Incipit\r\nvita<. $t\n  124 Bl. mehr")
    assert fields[1] == (3, parse_field("505 $i >Incipit vita<. $t 124 Bl. mehr"))
    assert not problems


@pytest.mark.parametrize("mistyped", ["300 1 Bd. (124 S.)", "30 __ $a 1 Bd.", "3OO 123 $a 1 Bd."])
def test_a_mistyped_field_is_not_joined_to_the_one_above(mistyped):
    fields, problems = parse_lines(f"245 $a Brief\n{mistyped}\n546 $a Deutsch")
    assert [field.get("a") for _, field in fields] == ["Brief", "Deutsch"]
    assert [problem.line for problem in problems] == [2]


def test_empty_lines_part_records_and_sys_is_the_number(read):
    outcome = read("FMT   BK\n245   |a Eins\nSYS   000005606\n \n\n245 __ $a Zwei\n")
    assert titles(outcome) == ["Eins", "Zwei"]
    assert [record.number for record in outcome.records] == [5606, None]
    assert outcome.positions == ["line 1", "line 6"]
    assert not outcome.records[0].all("SYS")


def test_a_second_fmt_starts_a_record_without_an_empty_line(read):
    assert titles(read("FMT BK\n245 $a Eins\nFMT BK\n245 $a Zwei")) == ["Eins", "Zwei"]


def test_a_system_number_that_is_none_is_reported(read):
    outcome = read("245 $a Eins\nSYS zwölf")
    assert titles(outcome) == ["Eins"]
    assert [(problem.position, problem.tag) for problem in outcome.lost] == [("line 2", "SYS")]
