from collections import Counter

from django.template.loader import render_to_string
from hypothesis import given, settings
from hypothesis import strategies as st

from records.format.description import Description, Field
from records.format.differences import differences
from tests.samples import described


def text(stretches):
    if stretches is None:
        return None
    return "".join(f"[{each.text}]" if each.differs else each.text for each in stretches)


def outline(before, after):
    return [
        (
            field.heading,
            field.state,
            [(s.code, text(s.before), text(s.after)) for s in field.subfields if s.state != "same"],
        )
        for field in differences(described(*before), described(*after))
    ]


def test_a_change_is_traced_to_its_subfield_and_word():
    assert outline(
        ["245 __ $a Brief an Anna $c von Paul", "300 __ $a 1 Blatt"],
        ["245 __ $a Brief an Berta $b Entwurf $c von Paul", "300 __ $a 1 Blatt"],
    ) == [
        (
            "245 __",
            "changed",
            [("a", "Brief an [Anna]", "Brief an [Berta]"), ("b", None, "[Entwurf]")],
        )
    ]


def test_a_repeated_field_is_compared_with_the_one_that_it_resembles():
    assert outline(
        ["700 __ $a Muster, Anna", "700 __ $a Keller, Paul"], ["700 __ $a Keller, Paul $d 1900-"]
    ) == [
        ("700 __", "changed", [("d", None, "[1900-]")]),
        ("700 __", "removed", [("a", "[Muster, Anna]", None)]),
    ]


def test_a_new_order_is_a_difference():
    one, other = "700 __ $a Muster, Anna", "700 __ $a Keller, Paul"
    assert outline([one, other], [other, one]) == [("700 __", "moved", [])]


def test_a_changed_role_shows_both_names():
    (field,) = differences(described("901 2_ $a Keller"), described("901 9_ $a Keller"), "de")
    assert (field.old_heading, field.heading) == ("901 2_", "901 9_")
    assert "Schreiber" in field.old_label and "Adressat" in field.label


def test_coded_fields_are_compared_by_position_and_cat_not_at_all():
    assert outline(["008 240115s1789"], ["008 240115s1798", "CAT __ $a carla"]) == [
        ("008", "changed", [("", "240115s17[89]", "240115s17[98]")])
    ]


def test_the_table_keeps_text_as_text_and_marks_what_is_hidden():
    after = described("852 __ $d NL 1 $x <script>").with_added(Field("500"))
    html = render_to_string("history/difference.html", {"differences": differences(None, after)})
    assert "<ins>&lt;script&gt;</ins>" in html and "chip-hidden" in html
    assert "<code>500</code>" in html


_fields = st.lists(
    st.builds(
        Field,
        st.sampled_from(["245", "500", "700"]),
        st.sampled_from(["  ", "CA"]),
        st.lists(st.tuples(st.sampled_from("ab"), st.text("xy \n", max_size=5)), max_size=3).map(
            tuple
        ),
    ),
    max_size=6,
)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(_fields, _fields)
def test_both_versions_can_be_read_back_from_the_comparison(old, new):
    found = differences(Description(old), Description(new), unchanged=True)
    assert [each.after for each in found if each.after] == new
    assert Counter(each.before for each in found if each.before) == Counter(old)
    assert all(each.state == "same" for each in found) == (old == new)
    for each in found:
        for side in ("before", "after"):
            parts = [(s.code, getattr(s, side)) for s in each.subfields]
            read = [(c, "".join(s.text for s in held)) for c, held in parts if held is not None]
            assert read == list((getattr(each, side) or Field("")).subfields)
