import pytest

from tests.samples import fonds, series
from tests.store import store

pytestmark = pytest.mark.django_db
FILE_NAMES = {
    "aleph": "NL-1_aleph.seq",
    "marcxml": "NL-1_marcxml.xml",
    "marc": "NL-1_marc.mrc",
    "mrk": "NL-1.mrk",
}


@pytest.fixture(autouse=True)
def archive(institution):
    store(
        fonds("583 0_ $a Arkanum", number=1),
        series("245 __ $a Verborgenes", "909 __ $f hide_this", number=2, parent=1),
    )


def text_of(response):
    return b"".join(response.streaming_content).decode()


@pytest.mark.parametrize("name", FILE_NAMES)
def test_a_download_is_public_unless_staff_ask_for_theirs(name, cataloguer, client_of):
    client, address = client_of(cataloguer), f"/records/000000001/export/{name}"
    public = client.get(address)
    assert public["Content-Disposition"].endswith(f'"{FILE_NAMES[name]}"')
    words = "Anna Muster", "Arkanum", "Verborgenes"
    assert [word in text for text in [text_of(public)] for word in words] == [True, False, False]
    staff = text_of(client.get(address, {"staff": 1}))
    assert all(word in staff for word in words)


def test_others_get_no_staff_export_and_no_hidden_record(stranger, client_of):
    for client in (client_of(None), client_of(stranger)):
        assert client.get("/records/000000001/export/aleph?staff=1").status_code == 403
        assert client.get("/records/000000002/export/aleph?staff=1").status_code == 404
        assert client.get("/records/000000001/export/nonsense").status_code == 404
