from unicodedata import normalize

import pymarc
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from records.files import aleph, iso2709, marcxml, mrk, tagged
from records.files.markup import replace_forbidden
from records.format.description import Description, Field
from tests.files.made import titled, written

quick = settings(derandomize=True, deadline=None, max_examples=120)

SYNTAX = [*"$ ${}\\|-^_#\n\r\t\x0b\x1e\xa0\u2028\u0301a9Y", "$$", " $a ", "{dollar}", "{U+0041}"]
SYNTAX += ["{value}", "{none}", "{acute}", "^^", "&amp;", "<", "\ufeff"]
characters = st.characters(exclude_categories=["Cs"])
any_text = st.lists(st.sampled_from(SYNTAX) | characters, max_size=6).map("".join)
nfc_text = any_text.map(lambda text: normalize("NFC", text))
one = st.sampled_from(" a19_#$|{\\\n") | characters
TAGS = ["245", "520", "CAT", "FMT", "LDR", "DEL", "000", "001", "008"]


def any_fields(text, tags):
    tag = st.sampled_from(tags) | st.text(one, min_size=3, max_size=3)
    indicators = st.just("  ") | st.text(one, min_size=2, max_size=2)
    subfields = st.lists(st.tuples(one | st.text(one, max_size=2), text), max_size=3).map(tuple)
    return st.one_of(
        st.builds(Field, tag, indicators, subfields),
        st.builds(Field.control, tag, text),
        st.builds(Field, tag, indicators, subfields, text),
    )


def any_records(fields):
    return st.lists(st.lists(fields, min_size=1, max_size=4), min_size=1, max_size=3)


@settings(quick, max_examples=500)
@given(any_fields(any_text, [*TAGS, "SYS"]))
def test_the_text_view_gives_back_any_field(field):
    line = tagged.format_field(field)
    assert tagged.parse_field(line) == field
    assert tagged.parse_lines(f"245 $a x\n{line}\n").fields[1:] == [(2, field)]


@pytest.mark.parametrize(("name", "writer"), [("aleph", aleph), ("tagged", tagged)])
@quick
@given(lists=any_records(any_fields(nfc_text, TAGS)))
def test_aleph_and_tagged_text_lose_nothing(read, name, writer, lists):
    records = [Description(fields, number or None) for number, fields in enumerate(lists)]
    outcome = read(written(writer, *records), format=name)
    assert (outcome.records, outcome.lost) == (records, [])


@quick
@given(lists=any_records(any_fields(nfc_text, ["245", "001", "000"])))
def test_mrk_loses_nothing(read, lists):
    records = [Description([*titled("x"), *fields]) for fields in lists]
    assert read(written(mrk, *records), format="mrk").records == records


marc_fields = st.builds(
    Field,
    st.sampled_from(["500", "520"]),
    st.text(" 019", min_size=2, max_size=2),
    st.lists(
        st.tuples(st.sampled_from("a09"), nfc_text.map(replace_forbidden)), min_size=1, max_size=3
    ).map(tuple),
)


@pytest.mark.parametrize("writer", [marcxml, iso2709])
@quick
@given(lists=any_records(marc_fields))
def test_marc_formats_keep_any_text_that_they_allow(read, writer, lists):
    outcome = read(written(writer, *(Description([*titled("x"), *fields]) for fields in lists)))
    assert [list(record.fields[2:]) for record in outcome.records] == lists


@quick
@given(lists=any_records(any_fields(any_text, TAGS)))
def test_no_field_can_corrupt_marc_output(read, lists):
    records = [Description(fields) for fields in lists]
    xml = written(marcxml, *records, reports=[])
    assert len(read(xml, format="marcxml").records) == len(records)
    raw = written(iso2709, titled("x"), *records, reports=[])
    assert raw.count(b"\x1d") == len(list(pymarc.MARCReader(raw, to_unicode=False)))
    outcome = read(raw, format="marc")
    assert not outcome.lost
    assert "lengths" not in outcome.said
