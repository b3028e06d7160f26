import pytest

from tests.harvest.asking import Harvester, commit
from tests.samples import dossier, fonds, manuscript, series
from tests.store import store


@pytest.fixture
def archive(institution):
    """Fonds 1 with series 2, which holds dossiers 3 and 4; and the single manuscript 9."""
    store(
        fonds(number=1),
        series(number=2, parent=1),
        dossier(number=3, parent=2),
        dossier(number=4, parent=2),
        manuscript(number=9),
    )
    commit()


@pytest.fixture
def harvester(archive, monkeypatch):
    """It has all records and finding aids of the archive."""
    harvester = Harvester(monkeypatch)
    assert (harvester.visit(), harvester.visit("ead")) == ({1, 2, 3, 4, 9}, {1, 9})
    return harvester
