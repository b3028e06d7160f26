import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from records.files.tagged import parse_field
from records.format.description import EDITIONS, Description, Field
from records.format.editions import definition
from records.format.public import hidden_codes, is_hidden, linked_numbers, public_view
from tests.samples import described, manuscript

HIDDEN_IN_HAN = [
    "019 __ $a x", "520 X_ $a x", "530 1_ $a x", "545 0_ $a x", "583 0_ $a x", "597 __ $a x",
    "909 __ $f x", "CAT __ $a x", "542 __ $d x", "542 00 $d x", "506 __ $d x", "940 __ $a x",
    # An unknown indicator may be a mistyped order to hide.
    "520 x_ $a x", "520 _X $a x", "583 __ $a x", "545 1_ $a x", "690 __ $a x",
]  # fmt: skip
HIDDEN = {
    "2012": [*HIDDEN_IN_HAN, "542 11 $l x", "500 X_ $a x", "046 __ $c x", "003 x", "005 x"],
    "2017": [
        *HIDDEN_IN_HAN, "541 0_ $a x", "561 0_ $a x", "561 X_ $a x", "542 01 $l x",
        "880 0_ $6 583-01 $a x", "880 __ $6 909-01 $f x", "880 __ $a x",
    ],
    "marc21": [
        "361 0_ $a x", "541 0_ $a x", "542 0_ $d x", "561 0_ $a x", "583 0_ $a x", "590 __ $a x",
        "099 __ $a x", "690 __ $a x", "906 __ $a x", "909 __ $f x", "CAT __ $a x", "FMT BK",
        "520 X_ $a x", "530 1_ $a x", "880 0_ $6 541-01/(N $a x", "880 __ $6 590-00 $a x",
    ],
}  # fmt: skip
SHOWN = {
    "2012": [
        "520 __ $a x", "530 __ $a x", "545 __ $a x", "583 1_ $a x", "500 CA $a x", "535 __ $a x",
        "355 5_ $a x", "100 __ $a x $0 (DE-588)1", "245 10 $a x", "007 sd", "852 E_ $d x $z x",
    ],
    "2017": ["542 11 $l x", "541 __ $a x", "561 1_ $a x", "880 10 $6 245-01 $a x", "593 __ $e x"],
    "marc21": [
        "541 1_ $a x", "545 0_ $a x", "583 __ $a x", "506 __ $a x", "689 00 $D s $a x",
        "924 0_ $b x", "830 _0 $a x $9 1",
    ],
}  # fmt: skip


def cases(table):
    return [(edition, line) for edition, lines in table.items() for line in lines]


@pytest.mark.parametrize(("edition", "line"), cases(HIDDEN))
def test_a_hidden_or_undefined_field_is_withheld(edition, line):
    assert public_view(described(line, edition=edition)).fields == ()
    assert is_hidden(edition, parse_field(line))


@pytest.mark.parametrize(("edition", "line"), cases(SHOWN))
def test_a_public_field_is_shown_untouched(edition, line):
    record = described(line, number=7, edition=edition)
    assert public_view(record) == record
    assert public_view(record).fields[0] is record.fields[0]


@pytest.mark.parametrize(
    ("edition", "shown", "withheld"),
    [
        ("2012", "506 __ $a Frei", "$d Erben"),
        ("2012", "540 __ $a Frei", "$d Erben"),
        ("2012", "541 __ $c Kauf", "$b Gasse 1 $h CHF 5000"),
        ("2012", "852 __ $d NL 1 $z Folio", "$x Tresor"),
        ("2012", "245 __ $a Titel", "$9 fremd"),
        ("2017", "541 __ $c Kauf", "$b Gasse 1 $h CHF 5000"),
        ("2017", "852 __ $p NL 1", "$x Tresor"),
        ("2017", "880 __ $6 541-01 $c Покупка", "$h 5000"),
        ("marc21", "856 40 $u https://example.org", "$x Passwort"),
        ("marc21", "583 1_ $a Restauriert", "$x Teuer"),
    ],
)
def test_a_hidden_subfield_goes_and_the_rest_stays(edition, shown, withheld):
    record = described(f"{shown} {withheld}", edition=edition)
    assert public_view(record) == described(shown, edition=edition)
    assert not is_hidden(edition, record.fields[0])
    assert hidden_codes(edition, record.fields[0]) == {part[0] for part in withheld.split("$")[1:]}


def test_links_to_hidden_records_go_with_their_titles():
    record = manuscript(
        "490 __ $a Nachlass $w 1", "490 __ $a Geheim $w 000000002", "773 _A $t Geheim $w 2"
    )
    assert linked_numbers(record) == [1, 2]
    assert public_view(record, {2}) == manuscript("490 __ $a Nachlass $w 1")


@pytest.mark.parametrize("tag", ["773", "776", "787", "800", "830"])
def test_any_number_in_a_standard_link_counts_unless_it_is_another_catalogues(tag):
    record = described(f"{tag} 0_ $t Geheim $w (DE-101)3 $w 2", edition="marc21")
    assert linked_numbers(record) == [2]
    assert public_view(record, {2}).fields == ()
    assert public_view(record, {3}) == record


@st.composite
def records(draw):
    edition = draw(st.sampled_from(EDITIONS))
    tags = sorted({entry.tag for entry in definition(edition).fields.values()} | {"999"})
    subfield = st.tuples(st.sampled_from("abdhxw6ā"), st.sampled_from(["x", "2", "583-01", "245"]))
    field = st.builds(
        Field,
        st.sampled_from(tags),
        st.text(" 01XA", min_size=2, max_size=2),
        st.lists(subfield, max_size=4).map(tuple),
        st.sampled_from(["", "stray"]),
    )
    return Description(draw(st.lists(field, max_size=8)), 1, edition)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(records())
def test_the_marks_on_staff_pages_agree_with_the_public_view(record):
    edition, view = record.edition, public_view(record)
    shown = [field for field in record if not is_hidden(edition, field)]
    assert [field.subfields for field in view] == [
        tuple(each for each in field.subfields if each[0] not in hidden_codes(edition, field))
        for field in shown
    ]
    assert not any(field.value and field.subfields for field in view)
    assert public_view(view) == view
