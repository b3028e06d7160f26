from hypothesis import example, given, settings
from hypothesis import strategies as st

from records.format.description import Field, encode_fields, parse_number, stored_targets

TEXT = st.lists(st.sampled_from([*'w",[]\\\t\n\xa0 017', '["w","7"]']), max_size=5).map("".join)
SUBFIELDS = st.lists(st.tuples(st.sampled_from('aw"\\'), TEXT), max_size=4).map(tuple)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.lists(st.builds(Field, st.just("490"), st.just("  "), SUBFIELDS), max_size=3))
@example([Field("773", "  ", (("a", "\\"), ("w", "\t000000012\n"), ("w", '"'), ("w", "\xa03")))])
def test_the_stored_form_shows_every_link_that_the_fields_have(fields):
    numbers = [parse_number(text) for field in fields for text in field.all("w")]
    assert stored_targets(encode_fields(fields)) == list(filter(None, numbers))
