from hypothesis import example, given, settings
from hypothesis import strategies as st

from records.format.description import (
    Field,
    decode_fields,
    encode_fields,
    parse_number,
    stored_targets,
    without_last_cats,
)

TEXT = st.lists(st.sampled_from([*'w",[]\\\t\n\xa0 017', '["w","7"]']), max_size=5).map("".join)
SUBFIELDS = st.lists(st.tuples(st.sampled_from('aw"\\'), TEXT), max_size=4).map(tuple)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.lists(st.builds(Field, st.just("490"), st.just("  "), SUBFIELDS), max_size=3))
@example([Field("773", "  ", (("a", "\\"), ("w", "\t000000012\n"), ("w", '"'), ("w", "\xa03")))])
def test_the_stored_form_shows_every_link_that_the_fields_have(fields):
    numbers = [parse_number(text) for field in fields for text in field.all("w")]
    assert stored_targets(encode_fields(fields)) == list(filter(None, numbers))


CAT = Field("CAT", "  ", (("a", "BATCH"),))
LOOKALIKE = Field("500", "  ", (("a", ',["CAT","  ",['),))


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.lists(st.builds(Field, st.sampled_from(["CAT", "500"]), st.just("  "), SUBFIELDS)))
@example([LOOKALIKE, CAT, LOOKALIKE, CAT])
def test_cutting_the_last_cats_loses_no_other_field(fields):
    kept = decode_fields(without_last_cats(encode_fields(fields)))
    assert list(kept) == fields[: len(kept)]
    assert {field.tag for field in fields[len(kept) :]} <= {"CAT"}


def test_the_last_cats_are_cut():
    assert without_last_cats(encode_fields([LOOKALIKE, CAT, CAT])) == encode_fields([LOOKALIKE])
