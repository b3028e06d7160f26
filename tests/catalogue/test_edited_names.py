import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from records.models import Record, Term
from tests.samples import described, dossier, fonds
from tests.store import store

pytestmark = pytest.mark.django_db
FONDS = "/records/000000001/"


def text(client, address):
    response = client.get(address)
    assert response.status_code == 200
    return response.getvalue().decode()


@pytest.mark.parametrize(
    "address",
    [FONDS, f"{FONDS}export/html", "/", "/fonds/", "/search/?q=muster", "/search/advanced/"],
)
def test_a_level_has_at_once_the_name_that_an_administrator_gives_it(client, address):
    store(fonds("351 __ $c Fondo=Fonds", number=1))
    assert "Record group" not in text(client, address)
    Term.objects.filter(value="Bestand=Fonds").update(label_en="Record group")
    assert "Record group" in text(client, address)
    assert Record.objects.get().level_label == "Record group"


@pytest.mark.parametrize("page", ["", "export/html", "export/ead", "export/apeead", "export/tei"])
@pytest.mark.parametrize(
    ("edition", "name"), [("2012", "901 P_ $a Euler"), ("2017", "700 1_ $a Euler $4 cre")]
)
def test_a_role_has_at_once_the_name_that_an_administrator_gives_it(
    client, institution, page, edition, name
):
    institution.isil, institution.country = "CH-000001-5", "CH"
    institution.save()
    archive = f"852 __ ${'b' if edition == '2012' else 'a'} {institution.name}"
    store(described("245 __ $a Briefe", name, archive, number=1, edition=edition))
    assert "Originator" not in text(client, FONDS + page)
    Term.objects.filter(vocabulary__key="person-role", value="P").update(label_en="Originator")
    assert "Originator" in text(client, FONDS + page)


def test_a_list_reads_the_names_of_the_levels_once(client):
    store(fonds(number=1), *(dossier(number=n, parent=1) for n in range(2, 8)))
    with CaptureQueriesContext(connection) as queries:
        client.get("/search/?q=briefe&facets=0")
    assert sum(Term._meta.db_table in query["sql"] for query in queries) == 1
