"""Inputs that break the MARC exports of other systems, read back by pymarc."""

import io

import pymarc
import pytest

from records.files import iso2709, marcxml, mrk
from records.format.description import Field
from tests.crosswalks.exporting import exported
from tests.samples import manuscript


def written(writer, *descriptions):
    reports = []
    records = [exported(description) for description in descriptions]
    return b"".join(writer.write(records, lambda number, message: reports.append(number))), reports


def read_back(writer, data):
    if writer is marcxml:
        return pymarc.parse_xml_to_array(io.BytesIO(data))
    if writer is mrk:
        return list(pymarc.MARCMakerReader(io.StringIO(data.decode())))
    return list(pymarc.MARCReader(data))


def round_trip(writer, *entered):
    (record,) = read_back(writer, written(writer, manuscript(*entered, number=1))[0])
    return record


EACH_FORMAT = pytest.mark.parametrize("writer", [marcxml, iso2709, mrk])


@EACH_FORMAT
def test_text_that_looks_like_markup_stays_text(writer):
    link, title = "https://example.org/v?a=1&b=2", "A&nbsp;B & C <1900>"
    record = round_trip(writer, f"245 __ $a {title}", "852 __ $b T&T $d 1", f"856 __ $u {link}")
    assert (record["245"]["a"], record["852"]["a"], record["856"]["u"]) == (title, "T&T", link)


@EACH_FORMAT
@pytest.mark.parametrize("title", ["", "$t Vita "])
def test_an_incipit_keeps_its_angle_brackets(writer, title):
    incipit = ">Incipit vita<. Advenientibus … >Explicit<"
    assert round_trip(writer, f"505 __ {title}$i {incipit}")["505"].subfields[-1].value == incipit


@EACH_FORMAT
def test_a_title_in_five_scripts_stays_whole(writer):
    title = "Dvořák Łódź Ἰλιάς Москва שלום"
    assert round_trip(writer, f"245 __ $a {title}")["245"]["a"] == title


@pytest.mark.parametrize("writer", [marcxml, iso2709])
def test_a_note_too_long_for_one_iso_2709_field_is_complete(writer):
    notes = round_trip(writer, "520 __ $a " + "ä" * 6000).get_fields("520")
    assert "".join(note["a"] for note in notes) == "ä" * 6000


def test_a_record_too_long_for_iso_2709_is_named_and_left_out_but_whole_in_marcxml():
    huge = manuscript(*["500 __ $a " + "x" * 5000] * 21, number=2)
    three = manuscript(number=1), huge, manuscript(number=3)
    data, reports = written(iso2709, *three)
    assert [record["001"].data for record in read_back(iso2709, data)] == ["000000001", "000000003"]
    assert reports == [2]
    assert len(read_back(marcxml, written(marcxml, *three)[0])[1].get_fields("500")) == 21


def test_each_mrk_record_starts_with_its_leader_after_an_empty_line():
    data, _ = written(mrk, *(manuscript(number=number) for number in (1, 2, 3)))
    assert [block[:4] for block in data.decode().split("\n\n")] == ["=LDR"] * 3


@pytest.mark.parametrize("writer", [marcxml, iso2709])
def test_paragraphs_pasted_from_word_make_one_valid_note(writer):
    pasted = Field("500", "  ", (("a", "Eins\tzwei\x0bdrei $a vier\n\nfünf\x1fbsechs"),))
    (record,) = read_back(writer, written(writer, manuscript(number=1).with_added(pasted))[0])
    ((subfield,),) = (note.subfields for note in record.get_fields("500"))
    assert all(word in subfield.value for word in ("Eins", "zwei", "drei $a vier", "fünf", "sechs"))
