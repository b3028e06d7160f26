"""What the record page and the tree say of restrictions."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import html

from tests.outside import shared
from tests.samples import dossier, fonds, series
from tests.store import import_files, store

pytestmark = pytest.mark.django_db


def texts(client, address, xpath="//article/div"):
    page = html.fromstring(client.get(address).text)
    return [" ".join(each.text_content().split()) for each in page.xpath(xpath)]


def marks(client, address, within=""):
    page = html.fromstring(client.get(address).text)
    return [
        (m.text, m.get("title")) for m in page.xpath(f"{within}//*[contains(@class, 'chip-r')]")
    ]


def test_a_file_states_the_conditions_of_its_fonds_and_series(client):
    import_files(shared("cases/inputs/closed-fonds.txt"))
    (text,) = texts(client, "/records/000900003/")
    whole = "This applies to all of Archiv des Turnvereins Hinterwil."
    assert f"wegen Schimmels nicht benutzbar. {whole}" in text
    assert f"Keine Reproduktionen. {whole}" in text
    assert "on request. This applies to all of Vorstand." in text
    assert text.count("2070") == 1
    assert marks(client, "/records/000900001/tree/") == [
        ("on request", "on request until 31.12.2070")
    ]


@pytest.mark.parametrize("view", ["", "isad"])
def test_an_outlasted_embargo_is_not_stated_and_hidden_text_is_not_inherited(client, view):
    store(
        fonds(
            "355 0_ $a Sperrfrist $h 2148", "506 __ $a Nur mit Erlaubnis $d Dr. Heikel", number=1
        ),
        dossier(
            "355 0_ $a Schutzfrist $h 2130", "355 0_ $a Sperrfrist $h 2120", number=2, parent=1
        ),
    )
    (text,) = texts(client, f"/records/000000002/?view={view}")
    assert text.count("2148") == (2 if view else 1)  # ISAD(G) has an element for it
    assert "Nur mit Erlaubnis This applies to all of Nachlass Anna Muster." in text
    assert [word for word in ("2130", "2120", "Heikel") if word in text] == []


def test_staff_read_until_when_a_record_is_hidden(cataloguer, client_of):
    hide = "909 __ $f hide_this"
    store(
        fonds("355 5_ $a Sperrfrist $h 2148", hide, number=1),
        dossier("355 5_ $a Sperrfrist $h 2130", hide, number=2, parent=1),
    )
    (text,) = texts(client_of(cataloguer), "/records/000000002/")
    assert "hidden until 31 December 2148. This applies to all of Nachlass Anna Muster." in text
    assert "2130" not in text


def test_restricted_units_are_marked_without_a_query_for_each(cataloguer, client_of):
    client = client_of(cataloguer)
    store(
        fonds("355 0_ $a Sperrfrist $h 2020", number=1),
        series("355 0_ $a Sperrfrist $h 2148", number=2, parent=1),
        series(number=3, parent=1),
        dossier(number=4, parent=2),
    )
    closed = [("no access", "closed until 31.12.2148")]
    assert marks(client, "/records/000000001/", "//*[@id='units']") == closed
    assert marks(client, "/records/000000001/", "//nav") == closed
    assert marks(client, "/records/000000002/tree/rows/") == closed
    assert marks(client, "/records/000000002/arrange/") == closed * 2

    def queries():
        with CaptureQueriesContext(connection) as made:
            client.get("/records/000000002/")
        return len(made)

    few = queries()
    store(*(dossier("355 0_ $a Schutzfrist", number=n, parent=2) for n in range(10, 40)))
    assert queries() == few
