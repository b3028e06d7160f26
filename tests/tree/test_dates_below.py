"""The years that a unit without a date takes from the units below it."""

from contextlib import suppress
from random import Random

import pytest
from lxml import etree

from records.access import PUBLIC, SYSTEM, viewer_of
from records.cataloguing.refusals import HasChildren
from records.cataloguing.writing import Edit, WriteMode, writing
from records.dates_below import dates_below
from records.files.ead.dates import read_unit_dates
from records.files.ead.unit import Component
from records.harvest.models import AidHeader
from records.hierarchy import hierarchy
from records.models import DatesBelow, Record
from tests.catalogue.crawling import fetch
from tests.catalogue.reading import texts, visit
from tests.outside import schema
from tests.samples import dossier, fonds, series
from tests.store import edit, record, run, store

pytestmark = pytest.mark.django_db
HIDDEN = "909 __ $f hide_this"


@pytest.fixture
def archive(institution):
    store(
        fonds(number=1),
        series(number=2, parent=1),
        dossier("593 __ $a 1920.05-1930", number=3, parent=2),
        dossier("593 __ $a 1950-uuuu", number=4, parent=2),
        dossier("593 __ $a 1871", HIDDEN, number=5, parent=2),
    )


def test_pages_and_finding_aids_show_the_years_that_the_viewer_may_see(
    archive, client, client_of, cataloguer, stranger
):
    pages = ("/", "/fonds/", "/records/000000001/", "/search/?q=muster", "/browse/TIT/")
    for address in pages:
        for reader in (client, client_of(stranger)):
            text = visit(reader, address).text_content()
            assert "[1920–1950] from the units below" in text and "1871" not in text, address
        assert "[1871–1950]" in visit(client_of(cataloguer), address).text_content(), address
    assert texts(visit(client, pages[2]), "//*[@class='unit-date']") == ["[1920–1950]"] * 2
    assert "[1920–1950]" in fetch(client, "/records/000000001/export/pdf")[1]
    for name in ("ead", "ead3"):
        # What staff get of a public unit is not marked as internal, so it too is the public's.
        response = client_of(cataloguer).get(f"/records/000000001/export/{name}?staff=1")
        document = etree.fromstring(response.getvalue())
        schema(f"{name}.xsd").assertValid(document)
        derived = document.xpath("//*[@certainty='inferred']")
        assert [(e.get("normal"), e.text) for e in derived] == [("1920/1950", "[1920–1950]")] * 2
        unit = Component(1, "en")  # an import does not make it the unit's own
        assert (read_unit_dates(unit, derived[:1]), unit.fields) == ("", [])


def test_harvesters_learn_that_the_years_of_a_fonds_have_changed(archive, client):
    AidHeader.objects.update(stamp=1, settled=True)
    edit(dossier("593 __ $a 1871", number=5, parent=2))
    listed = fetch(client, "/oai?verb=ListRecords&metadataPrefix=ead&from=2020-01-01")[1]
    assert 'normal="1871/1950"' in listed


def test_verify_finds_and_mends_wrong_years(archive, capsys):
    DatesBelow.objects.filter(record=2).delete()
    assert [run("verify"), run("verify", "--repair"), run("verify")] == [1, 0, 0]
    assert "000000002\ttree (dates below)" in capsys.readouterr().out
    assert dates_below(PUBLIC, [1])[1].text == "1920-1950"


def test_the_years_follow_any_sequence_of_changes(cataloguer, stranger):
    random, numbers = Random(15), range(1, 9)

    def unit(number):
        lines = [f"593 __ $a {random.randrange(1800, 2000)}"] * (random.random() < 0.6)
        lines += [HIDDEN] * (random.random() < 0.2)
        lines += ["852 __ $a CH $b Anderes Archiv $d 1"] * (random.random() < 0.3)
        parent = random.choice([None, *range(1, number)][-3:])
        return series(*lines, number=number, parent=parent)

    store(*map(unit, numbers))
    viewers = PUBLIC, viewer_of(cataloguer), SYSTEM
    for _ in range(25):
        number = random.choice(numbers)
        stored = record(number)
        deletes = random.random() < 0.25 and stored.state == Record.State.LIVE
        change = Edit.deleting(stored) if deletes else Edit(unit(number), stored.version)
        with suppress(HasChildren), writing(SYSTEM, "import") as write:
            write.apply([change], WriteMode.IMPORT, reveal=True)
        paths = hierarchy().paths(numbers)
        for viewer in viewers:
            years = {}
            for each in viewer.records().exclude(earliest=None):
                for above in paths[each.number]:
                    years.setdefault(above, []).append(each.earliest // 10_000)
            found = {n: span.years for n, span in dates_below(viewer, numbers).items()}
            assert found == {n: (min(own), max(own)) for n, own in years.items()}
