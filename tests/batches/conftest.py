import pytest

from tests.samples import dossier, fonds, series
from tests.store import store


@pytest.fixture
def archive(institution, stranger):
    """Fonds 1 with the dossiers 3 and 4 in series 2, fonds 5, and another archive's hidden 9."""
    store(
        fonds(number=1),
        series(number=2, parent=1),
        dossier("245 __ $a Briefe aus Basle", number=3, parent=2),
        dossier("245 __ $a Fotos aus Basle", "500 __ $a Beschädigt", number=4, parent=2),
        fonds("245 __ $a Verein Basle", number=5),
        fonds(
            "245 __ $a Intimum aus Basle",
            "852 __ $a CH $b Anderes Archiv $c Keller $d X 1",
            "909 __ $f hide_this",
            number=9,
        ),
    )


@pytest.fixture
def carla(client_of, cataloguer, archive):
    return client_of(cataloguer)
