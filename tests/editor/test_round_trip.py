"""Neither view changes what the cataloguer did not touch."""

import lxml.html
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from records.editor.form_reading import read_form
from records.editor.rendering import render_worksheet
from records.editor.term_names import TermNames
from records.editor.worksheet import Worksheet
from records.format.description import Description, Field
from records.format.editions import definition
from tests.editor.pages import Editing, controls_of, lines, submitted
from tests.outside import ROOT
from tests.samples import manuscript, vocabularies
from tests.store import import_files, record, store

AWKWARD = [
    "$a",
    " $b ",
    "{dollar}",
    "\r\n",
    "\r",
    "\n",
    "\t",
    "\v",
    "\x00",
    " ",
    "e\u0301",
    "&amp;",
]
AWKWARD += ["</textarea>", "__text0__", "__row__", "<<Die>>", "\u2028", "_", "%41", ":", "\x85"]
texts = st.lists(st.sampled_from(AWKWARD) | st.text(max_size=4), max_size=4).map("".join)
known_tags = sorted({e.tag for e in definition("2012").fields.values() if not e.control} - {"CAT"})
data_fields = st.builds(
    Field,
    st.sampled_from(["245", "500", "520", "852", "901", "999", "ZZZ"])
    | st.sampled_from(known_tags),
    st.sampled_from(["  ", "CA", "1 ", "X ", "9z", "_#", "ä\n"]),
    st.lists(st.tuples(st.sampled_from([*"abc39ā:_", ""]), texts), max_size=3).map(tuple),
)
control_fields = st.builds(
    Field.control,
    st.sampled_from(["FMT", "LDR", "001", "007", "008"]),
    texts | st.text(" uaz1|-\n", min_size=20, max_size=44),
)
records = st.lists(data_fields | control_fields, max_size=6)


def through_the_form(worksheet):
    html = lxml.html.fromstring(render_worksheet(worksheet, "2012", "form", vocabularies()))
    return read_form(submitted(controls_of(html)), TermNames("2012", vocabularies(), "en"))


def through_the_text(worksheet):
    html = lxml.html.fromstring(render_worksheet(worksheet, "2012", "text", vocabularies()))
    return Worksheet.from_text(submitted(controls_of(html))["text"])


@settings(derandomize=True, deadline=None, max_examples=120)
@given(records)
def test_form_to_text_to_form_changes_nothing(fields):
    back = through_the_form(through_the_text(through_the_form(Worksheet.of(fields))))
    assert not back.problems
    assert back.fields == fields
    assert back.cleaned(Description(fields)).fields == fields


@settings(
    derandomize=True,
    deadline=None,
    max_examples=15,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.lists(data_fields.filter(lambda f: f.tag not in ("490", "773", "852")), max_size=5))
def test_opening_and_saving_any_record_changes_nothing_but_the_routines_codes(opened, fields):
    start = manuscript()
    (number,) = store(start.with_fields((*start, *fields)))

    def stored():
        return [f for f in record(number).description if f.tag not in ("006", "007", "008", "CAT")]

    before = stored()
    opened(number).redraw(show="text").redraw(show="form").save()
    assert stored() == before


def test_opening_and_saving_the_demo_codex_makes_no_new_version(administrator, client_of):
    import_files(ROOT / "fixtures/demo/codex.txt")
    Editing(client_of(administrator), "/records/000000201/edit/").save()
    assert record(201).version == 1


@pytest.mark.parametrize("view", ["form", "text"])
def test_a_subfield_that_the_form_does_not_know_survives_in_its_place(opened, view):
    (number,) = store(manuscript("245 __ $a Alt $9 fremd $b Zusatz", "999 7x $q ? $r"))
    editing = opened(number).type("245", "a", "Neu").redraw(show=view)
    editing.save()
    assert lines(number, "245", "999") == ["245 __ $a Neu $9 fremd $b Zusatz", "999 7x $q ? $r"]


def test_grouping_by_area_keeps_the_stored_order(opened):
    start = manuscript("561 __ $a Herkunft", "520 __ $a Inhalt")
    (number,) = store(start.with_fields(reversed(start.fields)))
    before = [line[:3] for line in lines(number)]
    opened(number).type("520", "a", "Anderer Inhalt").save()
    assert [line[:3] for line in lines(number)] == before


def test_typing_is_tidied_and_blanks_are_dropped(opened):
    (number,) = store(manuscript("300 __ $a 1 Bl. $c 20 cm", "520 __ $a Inhalt"))
    editing = opened(number).type("245", "a", " Me\u0301lodies\x07! ")
    editing.type("300", "c", "").type("520", "a", " ").save()
    assert lines(number, "245", "300", "520") == ["245 __ $a Mélodies !", "300 __ $a 1 Bl."]


def test_a_control_of_008_changes_its_own_positions_only(opened):
    (number,) = store(manuscript("008 240115s1789____sz_abc_________0____ger_d"))
    editing = opened(number)
    editing.set(f"f{editing.row('008')}-language", "fre").save()
    assert lines(number, "008") == ["008 240115s1789____sz_abc_________0____fre_d"]


def test_a_language_that_is_no_code_is_not_cut_to_three_letters(opened):
    (number,) = store(manuscript())
    editing = opened(number)
    again = editing.set(f"f{editing.row('008')}-language", "french").refused()
    assert "“french” is too long for 008/35-37" in again.words
    assert record(number).version == 1
