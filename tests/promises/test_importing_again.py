"""What a release has imported is known again, although today's readers word it differently."""

from tests.outside import shared
from tests.promises.releases import TODAY, Catalogue

CASES = "ead-meaning.xml ead-dates.xml ead-levels.xml ead-link-in-unitid.xml ead-ddb-wrapper.xml"
INVENTORIES = "marne.xml", "ddb-findbuch.xml", "kalliope-letters.xml"


def test_the_finding_aids_and_lists_of_a_release_are_not_doubled(release, tmp_path):
    files = [shared(f"cases/inputs/{name}") for name in (*CASES.split(), "again-list-1.csv")]
    files += [shared(f"data/inventories/{name}") for name in INVENTORIES]
    catalogue = Catalogue(tmp_path / "data")
    release.han(catalogue, "import", *files)
    found = TODAY.script(catalogue, "import_again.py", files=list(map(str, files)))
    assert (found["created"], found["refused"]) == (0, 0)
    # Only the two wrappers of EAD(DDB), which had no title, are gone.
    assert (found["gone_changed"], found["titles"]["before"].count("")) == (2, 2)
    assert "" not in found["titles"]["after"]


def test_the_lists_of_a_release_are_known_although_more_of_their_columns_are(release, tmp_path):
    boxes = tmp_path / "boxes.csv"
    boxes.write_text("Schachtel;Titel;von;bis\n1;Agenda;1951;1952\n1;Agenda;1953;1954\n2;Fotos;;\n")
    names = "atom-isad.csv", "archivesspace-bulk.xlsx"
    files = [boxes, *(shared(f"data/inventories/{name}") for name in names)]
    catalogue = Catalogue(tmp_path / "data")
    release.han(catalogue, "import", *files, "--option=column:*=note")
    found = TODAY.script(catalogue, "import_again.py", files=list(map(str, files)))
    assert (found["created"], found["refused"]) == (0, 0)
