import pytest
from django.template import engines
from lxml import html

from archival.arranging.outline import TreeRow, outline_to
from records.access import PUBLIC, SYSTEM, viewer_of
from records.catalogue.units import extent_below
from tests.samples import dossier, fonds, manuscript, series
from tests.store import record, store

HIDE = "909 __ $f hide_this"


@pytest.fixture
def archive(institution):
    store(
        fonds("593 __ $a 1900-1950", number=1),
        series("593 __ $a 1890-1910", number=2, parent=1),
        series("245 __ $a Geheim", "593 __ $a 1999", HIDE, number=3, parent=1),
        dossier("245 __ $a <b>A & B</b>", number=4, parent=2),
        dossier(number=5, parent=3),
        manuscript("773 _A $t Band $g Bl. 3 $w 4", number=6),
        fonds(number=7),
        dossier("490 __ $a A $w 7", "490 __ $a B $w 1", number=8),
        dossier("490 __ $a A $w 7", "490 __ $a B $w 1", HIDE, number=9),
    )


def drawn(viewer, number):
    return [(r.depth, r.record.number, r.children) for r in outline_to(viewer, number)]


def test_the_way_to_a_record_is_open_with_counts_as_the_viewer_sees_them(archive, stranger):
    public = [(1, 1, 2), (2, 2, 1), (3, 4, 1), (4, 6, 0), (2, 8, 0)]
    assert drawn(PUBLIC, 4) == drawn(viewer_of(stranger), 4) == public
    assert drawn(SYSTEM, 3) == [(1, 1, 4), (2, 2, 1), (2, 3, 1), (3, 5, 0), (2, 8, 0), (2, 9, 0)]
    assert drawn(PUBLIC, 5) == []


def test_virtual_links_bound_parts_and_stray_dates_are_marked(archive):
    rows = outline_to(SYSTEM, 6)
    assert [row.record.number for row in rows if row.virtual] == [8, 9]
    assert [(row.record.number, row.numbering) for row in rows if row.bound] == [(6, "Bl. 3")]
    assert [row.record.number for row in rows if row.outside] == [2, 3]
    assert not any(row.outside for row in outline_to(PUBLIC, 6))


def test_hidden_units_add_nothing_to_the_public_extent(archive):
    assert extent_below(PUBLIC, 1) == (3, "1890–1910")
    assert extent_below(SYSTEM, 1) == (5, "1890–1999")


def test_the_panel_is_plain_links_with_titles_as_text(archive, client):
    request = client.get("/records/000000004/tree/").wsgi_request
    panel = engines["django"].from_string("{% load tree %}{% tree_panel record %}")
    page = html.fromstring(panel.render({"record": record(4)}, request))
    (current,) = page.xpath("//a[@aria-current]")
    assert current.get("href") == "/records/000000004/"
    assert "<b>A & B</b>" in current.text_content()
    assert "Geheim" not in page.text_content()


@pytest.mark.parametrize("address", ["tree/", "tree/rows/", "tree/rows/?start=x&depth=-1"])
def test_a_hidden_unit_has_no_rows_for_the_public(archive, client, address):
    assert client.get(f"/records/000000003/{address}").status_code == 404
    assert "Geheim" not in client.get(f"/records/000000001/{address}").text


def test_all_of_5000_children_are_reachable_and_the_first_come_at_once(
    db, client, django_assert_max_num_queries
):
    numbers = range(10, 5010)
    store(series(number=1), *(dossier(f"490 __ $a S $i {n} $w 1", number=n) for n in numbers))
    with django_assert_max_num_queries(10):
        rows = outline_to(PUBLIC, 3000)
    assert len(rows) < 60
    assert [r.record.number for r in rows if isinstance(r, TreeRow) and r.is_current] == [3000]
    assert sum(1 if isinstance(row, TreeRow) else row.size for row in rows[1:]) == 5000
    reached, address = [], ""
    while address is not None:
        page = html.fromstring(client.get(f"/records/000000001/tree/{address}").text)
        reached += map(int, page.xpath("//@data-number"))
        address = next(iter(page.xpath("//a[@rel='next']/@href")), None)
    assert reached == list(numbers)
