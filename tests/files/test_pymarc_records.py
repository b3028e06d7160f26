import io

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st

from records.access import PUBLIC, SYSTEM
from records.exports.marc import pymarc_records
from records.files.pymarc_records import from_pymarc, to_pymarc
from records.format.description import CONTROL_TAGS, EDITIONS, Description, Field
from records.models import Record
from tests.every_field import every_field
from tests.files.made import titled
from tests.files.test_round_trips import any_fields, nfc_text, quick
from tests.samples import described, dossier, fonds, series
from tests.store import run, store

CAT = Field("CAT", "  ", (("a", "MUSTER"), ("c", "20120301")))


def pymarc_field(tag, *subfields, indicators="  "):
    coded = [pymarc.Subfield(*each) for each in subfields]
    return pymarc.Field(tag, pymarc.Indicators(*indicators), coded)


def test_a_script_reads_and_changes_a_record_with_pymarc():
    record = to_pymarc(fonds(number=101).with_added(CAT))
    assert (record["FMT"].data, record["CAT"]["a"]) == (fonds().control("FMT"), "MUSTER")
    assert (str(record.leader), record["SYS"]["a"]) == (fonds().control("LDR"), "000000101")
    record["245"]["a"] = "Zu\u0308rich"
    changed = from_pymarc(record)
    assert (changed.get("245", "a"), changed.number, changed.edition) == ("Zürich", 101, "2012")


@pytest.mark.parametrize("edition", ["2012", "2017"])
def test_every_field_comes_back(edition):
    description = every_field(edition).with_number(7)
    assert from_pymarc(to_pymarc(description), edition) == description


@quick
@given(
    # Positional fields are left out, because reading turns their `-` and `^` into blanks.
    fields=st.lists(any_fields(nfc_text, ["245", "CAT", "FMT", "SYS", "001"])),
    number=st.integers(1, 999_999_999),
    edition=st.sampled_from(EDITIONS),
)
def test_any_field_comes_back_or_is_refused(fields, number, edition):
    def is_hybrid(field):
        if field.tag not in CONTROL_TAGS or field.subfields:
            return bool(field.value)
        return field.indicators != "  "

    sound = [field for field in fields if not is_hybrid(field)]
    description = Description([*titled("x"), *sound], number, edition)
    assert from_pymarc(to_pymarc(description), edition) == description
    for field in filter(is_hybrid, fields):
        with pytest.raises(ValueError, match="partly a control field"):
            to_pymarc(Description([field]))


@pytest.mark.parametrize("through", ["iso2709", "xml"])
def test_format_and_number_survive_the_files_that_pymarc_writes(through):
    description = fonds(number=101).with_added(CAT)
    record = to_pymarc(description)
    if through == "xml":
        [record] = pymarc.parse_xml_to_array(io.BytesIO(pymarc.record_to_xml(record)))
    else:
        record = pymarc.Record(record.as_marc())
    back = from_pymarc(record)
    assert back.number == 101
    assert [f for f in back if f.tag != "LDR"] == [f for f in description if f.tag != "LDR"]


def test_only_a_han_record_takes_its_number_from_001():
    han = from_pymarc(to_pymarc(fonds("001 000000101").with_number(None)))
    other = from_pymarc(to_pymarc(titled("Buch", "001 000000101")))
    assert [(each.edition, each.number) for each in (han, other)] == [
        ("2012", 101),
        ("marc21", None),
    ]


def test_a_leader_is_supplied_or_padded_but_never_cut():
    assert len(str(to_pymarc(described("245 $a x")).leader)) == 24
    assert str(to_pymarc(described("LDR 00000ntm")).leader) == "00000ntm".ljust(24)
    with pytest.raises(ValueError, match="leader"):
        to_pymarc(described(f"LDR {'0' * 25}"))


@pytest.mark.parametrize(
    "field",
    [
        pymarc_field("245", ("a", b"Z\xe8urich")),
        pymarc.RawField("001", data=b"7"),
        pymarc_field("245", ("a", "x"), indicators=("10", " ")),
        pymarc_field("LOCAL", ("a", "x")),
    ],
    ids=["bytes", "raw", "indicator", "tag"],
)
def test_a_malformed_field_is_refused_by_its_tag(field):
    with pytest.raises(ValueError, match=f"Field {field.tag} "):
        from_pymarc(pymarc.Record(fields=[field]))


def test_an_unknown_edition_is_refused():
    with pytest.raises(ValueError, match="edition"):
        from_pymarc(to_pymarc(fonds()), 2012)


@pytest.mark.django_db
def test_stored_records_come_as_the_viewers_export_has_them(tmp_path):
    store(fonds("541 __ $a Erben $h 9000 Franken", number=1))
    store(series("909 __ $f hide_this", number=2, parent=1))
    store(dossier(number=3, parent=2))
    for viewer, options, count in (PUBLIC, [], 1), (SYSTEM, ["--staff"], 3):
        records = list(pymarc_records(viewer, Record.objects.order_by("number")))
        raw = b"".join(record.as_marc() for record in records)
        assert (len(records), b"Franken" in raw) == (count, viewer is SYSTEM)
        assert run("export", "--to", "marc", "-o", tmp_path / "out", *options) == 0
        assert raw == (tmp_path / "out").read_bytes()
