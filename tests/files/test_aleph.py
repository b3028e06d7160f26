import json
import subprocess

from records.files import aleph
from tests.files.made import titled, titles, written
from tests.outside import corpus, program
from tests.samples import described, manuscript


def test_a_file_is_written_back_byte_for_byte(read):
    outcome = read(corpus(300))
    assert len(outcome.records) == 300
    assert not outcome.problems
    assert written(aleph, *outcome.records) == corpus(300).read_bytes()


def test_catmandu_reads_what_is_written():
    record = manuscript("500 CA $a US$5 {sic} $b Łódź", number=7)
    command = [program("catmandu"), "convert", "MARC", "--type", "ALEPHSEQ", "to", "JSON"]
    run = subprocess.run(command, input=written(aleph, record), capture_output=True, check=True)
    [theirs] = json.loads(run.stdout)
    assert theirs["_id"] == "000000007"
    assert ["500", "C", "A", "a", "US$5 {sic}", "b", "Łódź"] in theirs["record"]
    assert len(theirs["record"]) == len(record.fields)


def test_hyphen_and_caret_are_blanks_only_in_positional_fields(read):
    [record] = read("000000001 008   L a-^b\n000000001 001   L a-^b\n").records
    assert [field.value for field in record] == ["a  b", "a-^b"]


def test_a_dollar_sign_before_a_delimiter_is_text(read):
    [record] = read("000000001 541   L $$hUS$$$cKauf\n").records
    assert record.fields[0].subfields == (("h", "US$"), ("c", "Kauf"))


def test_a_long_field_is_put_together_again(read):
    outcome = read(
        "000000001 520   L $$aEins^\n"
        "000000001 520   L $$9^^$$azw\n"
        "000000001 520   L $$9^^$$aei\n"
        "000000001 520   L $$9^$$bDrei\n"
    )
    assert outcome.records == [described("520 $a Eins zwei $b Drei", number=1)]
    assert not outcome.problems


def test_a_deleted_record_is_reported_and_not_delivered(read):
    outcome = read("000000001 245   L $$aAlt\n000000001 DEL   L $$aY\n000000002 245   L $$aNeu")
    assert titles(outcome) == ["Neu"]
    assert [(problem.number, problem.tag) for problem in outcome.problems] == [(1, "DEL")]


def test_lines_that_are_no_fields_are_quoted_and_the_rest_is_read(read):
    outcome = read("000000001 245   L $$aEins\nRest\n000000001 24\n000000001 300   L $$a1 Bd.\n")
    assert outcome.records == [described("245 $a Eins", "300 $a 1 Bd.", number=1)]
    assert [(p.position, p.number) for p in outcome.lost] == [("line 2", 1), ("line 3", 1)]
    assert "“Rest”" in outcome.said


def test_text_without_a_code_is_kept(read):
    outcome = read("000000001 245   L Eins$$cAnna\n")
    assert outcome.records == [described("245 $a Eins $c Anna", number=1)]
    assert "read as $a" in outcome.said


def test_two_copies_of_a_record_stay_two(read):
    assert read(written(aleph, manuscript(number=1)) * 2).records == [manuscript(number=1)] * 2


def test_records_without_numbers_stay_apart(read):
    records = [titled("Eins"), titled("Zwei")]
    assert read(written(aleph, *records)).records == records


def test_an_accent_is_not_joined_to_the_subfield_code(read):
    [record] = read("000000001 245   L $$a\u0301e\u0301\n").records
    assert record.fields[0].subfields == (("a", "\u0301é"),)


def test_no_break_spaces_round_the_tag_and_spaces_after_a_fixed_field_do_no_harm(read):
    clean = "000000001 FMT   L BK\n000000001 LDR   L 00000ntm-a22000004u-4500\n"
    title = "000000001 245   L $$aBrief\n"
    saved = clean.replace("\n", "  \n") + title.replace(" ", "\xa0")
    assert read(saved).records == read(clean + title).records
