import pytest

from records.files.formats import read_file
from records.files.reading import Entry
from tests.outside import shared

XML = '<record><datafield tag="{}" ind1="{}"><subfield code="a">A</subfield></datafield></record>'


def read(tmp_path, text, **options):
    path = tmp_path / "records"
    path.write_text(text, "utf-8")
    with read_file(path, **options) as reading:
        return reading.format, list(reading)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("000000001 331   L $$aBriefe", "aseq"),
        ("000000001 540a  L $$a3-7696-6850-2", "aseq"),
        ("000000001 LDR   L 00000nM2.01200024------h\n000000001 100   L $$pA", "aseq"),
        ("000000001 FMT   L MU\n000000001 24510 L $$aSonaten", "aleph"),
        ("000000001 500CA L $$aPergament", "aleph"),
        (XML.format("331", "-"), "aseq"),
        (XML.format("245", "1"), "marcxml"),
    ],
)
def test_aseq_is_told_from_marc_by_content(tmp_path, text, expected):
    assert read(tmp_path, text)[0] == expected


def test_a_partial_record_is_read_when_the_format_is_named(tmp_path):
    text = "000000007 030   L a|1urr\n000000007 442   L $$aVHS\n"
    _, (problem, entry) = read(tmp_path, text, format="aseq")
    assert entry.description.first("346").subfields == (("a", "VHS"), ("2", "rda"))
    assert entry.description.get("035", "z") == "(Aleph)000000007"
    assert (entry.description.edition, entry.description.number) == ("marc21", None)
    assert (problem.message.values, problem.lost) == ({"fields": "030"}, False)


@pytest.mark.parametrize(
    ("volume", "head"),
    [
        ("HT004381366", "HT003160768"),
        ("HT004944075", "HT002619538"),
        ("HT016433929", "HT006855611"),
        ("TT003907920", "HT006855611"),
    ],
)
def test_a_published_volume_has_the_title_and_number_of_its_head(volume, head):
    def description(name):
        with read_file(shared(f"data/samples/aseq/hbz-{name}_aleph.xml")) as reading:
            return next(item.description for item in reading if isinstance(item, Entry))

    part, whole = description(volume), description(head)
    assert part.control("001") == volume
    assert part.get("773", "w") == whole.get("035", "a") == f"(DE-605){head}"
    assert part.get("245", "a") == whole.get("245", "a") != ""
    assert part.get("245", "n")
