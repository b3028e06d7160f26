from records.files import mrk
from tests.files.made import titled, titles, written
from tests.samples import described


def test_each_record_starts_with_its_leader_and_empty_lines_stand_between():
    late = described("001 a b", "LDR 00000nam", "500 _1 $a US$5 {sic}")
    records = written(mrk, titled("Eins"), late, described("245 $a Drei")).split(b"\n\n")
    assert [record[:6] for record in records] == [b"=LDR  "] * 3
    assert records[1] == b"=LDR  00000nam\n=001  a\\b\n=500  \\1$aUS{dollar}5 {lcub}sic{rcub}"
    assert records[2].endswith(b"$aDrei\n")


def test_mnemonics_are_read_as_characters(read):
    outcome = read("=245  10$aH{uml}andel M{eacute}lodie {Lstrok}{acute}od{acute}z {sic}\n")
    assert titles(outcome) == ["Händel Mélodie Łódź {sic}"]


def test_a_leader_starts_a_record_and_a_stray_line_is_reported(read):
    outcome = read("=LDR  x\n=245  10$aEins\nRest\n=LDR  x\n=245  10$aZwei\n")
    assert titles(outcome) == ["Eins", "Zwei"]
    assert [problem.position for problem in outcome.lost] == ["line 3"]
