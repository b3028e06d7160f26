import lxml.html
import pytest
from django.utils import timezone

from records.access import SYSTEM, viewer_of
from records.cataloguing.writing import Edit, writing
from tests.editor.pages import lines
from tests.samples import dossier, fonds, manuscript, series
from tests.store import children, edit, public_numbers, record, run, store

HISTORY = "/records/000000001/history/"


@pytest.fixture
def carla(client_of, cataloguer):
    return client_of(cataloguer)


def main(response):
    return lxml.html.fromstring(response.text).xpath("//main")[0]


def texts(element, path):
    return [" ".join(each.text_content().split()) for each in element.xpath(path)]


def opened(client, number, version):
    """The address of a version's page, and what its form would send."""
    address = f"/records/{number:09}/history/{version}/"
    return address, dict(main(client.get(address)).xpath("form")[0].form_values())


def restore(client, number, version, **ticked):
    address, values = opened(client, number, version)
    return client.post(address, values | ticked)


def delete(*numbers):
    with writing(SYSTEM, "delete") as write:
        write.apply([Edit.deleting(record(number)) for number in numbers])


def test_edit_three_times_compare_1_with_3_and_restore_1(carla, cataloguer, administrator):
    store(manuscript("245 __ $a Chronik der Stadt $b Band 1", number=1))
    first = lines(1)
    for user, rest in ((cataloguer, "Band 2"), (administrator, "Band 3"), (cataloguer, "Teil 3")):
        edit(manuscript(f"245 __ $a Chronik der Stadt $b {rest}", number=1), viewer_of(user))

    history = main(carla.get(HISTORY))
    assert texts(history, "section/header//strong") == ["carla", "ada", "carla", "SYSTEM"]
    assert texts(history, "section[1]//del | section[1]//ins") == ["Band", "Teil"]

    compared = main(carla.get(f"{HISTORY}compare/?from=1&to=3"))
    (row,) = compared.xpath(".//tr[@class='part-changed']")
    assert texts(row, "td")[0].startswith("$b")
    assert texts(row, ".//del | .//ins") == ["1", "3"]
    assert texts(compared, ".//strong") == ["SYSTEM", "ada"]
    assert compared.xpath(".//time/@datetime")[1].startswith(f"{timezone.localdate()}")

    restore(carla, 1, 1)
    assert (lines(1), record(1).version) == (first, 5)


def test_a_later_page_shows_each_versions_own_change(carla):
    store(manuscript("245 __ $a Fassung 1", number=1))
    for version in range(2, 23):
        edit(manuscript(f"245 __ $a Fassung {version}", number=1))
    last = main(carla.get(f"{HISTORY}?page=2"))
    assert texts(last, ".//tr[@class='part-changed']/td[position()>1]") == [
        "Fassung 1",
        "Fassung 2",
    ]


def test_restoring_twice_makes_one_version_and_overwrites_no_later_edit(carla):
    store(manuscript(number=1))
    edit(manuscript("245 __ $a Zweite Fassung", number=1))
    once, late = opened(carla, 1, 1), opened(carla, 1, 1)
    assert [carla.post(*once).status_code for _ in range(2)] == [302, 302]
    edit(manuscript("245 __ $a Vierte Fassung", number=1))
    assert [carla.post(*form).status_code for form in (late, once)] == [409, 409]
    assert (record(1).version, record(1).title) == (4, "Vierte Fassung")


@pytest.mark.parametrize(("ticked", "public"), [({}, []), ({"reveal": "on"}, [1, 2])])
def test_an_old_public_version_reveals_nothing_unasked(carla, ticked, public):
    store(fonds(number=1), dossier(number=2, parent=1))
    edit(fonds("909 __ $f hide_this", "245 __ $a Geheim", number=1))
    restore(carla, 1, 1, **ticked)
    assert (record(1).title, public_numbers()) == ("Nachlass Anna Muster", public)


def test_a_version_that_would_close_a_cycle_is_not_restored(carla):
    store(fonds(number=3), series(number=2, parent=3), series(number=1, parent=2))
    edit(series(number=1, parent=3))
    edit(dossier(number=2, parent=1))
    assert "which now stands below it" in restore(carla, 1, 1).text
    assert (children(3), children(1)) == ([1], [2])


def test_a_deleted_unit_returns_with_what_went_with_it(carla):
    store(
        fonds(number=1), series(number=2, parent=1), *(dossier(number=n, parent=2) for n in (3, 4))
    )
    delete(4)
    delete(2, 3)
    assert len(main(carla.get("/deleted/")).xpath(".//tbody/tr")) == 3
    assert texts(main(carla.get("/deleted/?q=korresp")), ".//td[1]/a") == ["Korrespondenz"]
    assert "Bring that back first" in restore(carla, 3, 2).text
    restore(carla, 2, 2)
    assert (children(1), children(2), public_numbers(), run("verify")) == ([2], [3], [1, 2, 3], 0)
    assert texts(main(carla.get("/deleted/?q=4")), ".//td[1]/a") == ["Briefe der Familie"]


def test_a_hidden_record_returns_hidden(carla):
    store(fonds("909 __ $f hide_this", number=1), dossier(number=2, parent=1))
    delete(1, 2)
    restore(carla, 1, 2)
    assert (children(1), public_numbers(), len(lines(1, "909"))) == ([2], [], 1)


def test_history_and_deleted_records_are_for_the_owners_alone(carla, stranger, client_of):
    store(manuscript(number=1), manuscript("245 __ $a Intimum", number=2))
    delete(2)
    sven, visitor = client_of(stranger), client_of(None)
    for number, status in ((1, 403), (2, 404)):
        for page in ("", "1/", "compare/?from=1&to=1"):
            address = f"/records/{number:09}/history/{page}"
            answers = [client.get(address).status_code for client in (visitor, sven, carla)]
            assert answers == [302, status, 200]
    assert sven.post(*opened(carla, 2, 2)).status_code == 404
    assert "Intimum" not in sven.get("/deleted/").text


@pytest.mark.parametrize("page", ["0/", "2/", f"{10**30}/", "compare/", "compare/?from=x&to=1"])
def test_a_version_that_never_was_is_not_found(carla, page):
    store(manuscript(number=1))
    assert carla.get(HISTORY + page).status_code == 404
