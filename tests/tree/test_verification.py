import pytest
from django.db.models import F

from archival.models import Embargo, Node
from records.access import SYSTEM
from records.cataloguing import verifying
from records.cataloguing.mirrors import MIRRORS, Change
from records.cataloguing.writing import Edit, WriteMode, save, writing
from records.models import Content, Link, Note, Record, Shelfmark
from records.search.engines import PUBLIC_WORDS, engine
from records.search.indexes import COLUMNS
from records.search.models import Heading
from tests.samples import dossier, fonds, series
from tests.store import children, edit, public_numbers, record, run, store


@pytest.fixture(autouse=True)
def archive(institution):
    store(
        fonds(number=1),
        series("909 __ $f hide_this", "355 5_ $a Sperrfrist $h 2090", number=2, parent=1),
        dossier("500 __ $a Beilage", number=3, parent=2),
        fonds(number=4),
        dossier("490 __ $a A $w 4", "490 __ $a Geheim $w 2", number=5),
        dossier(number=6, parent=4),
        series(number=7, parent=8),
        series(number=8, parent=7),
    )
    save(SYSTEM, Edit.deleting(record(6)))


def changed(model, number, **values):
    key = "number" if model is Record else "record"
    return lambda: model.objects.filter(**{key: number}).update(**values)


def mirror_again(number):
    for mirror in MIRRORS:
        mirror.refresh([Change(number, None, record(number).description)])


DAMAGE = {
    "000000003\ttree (lft)": changed(Node, 3, lft=F("lft") + 7),
    "000000003\ttree (parent, tree_id)": changed(Node, 3, parent=4, tree_id=4),
    "000000003\ttree (no node)": lambda: Node.objects.filter(record=3)._raw_delete("default"),
    "000000002\ttree (is_public)": changed(Record, 2, is_public=True),
    "000000006\ttree, left over": changed(Record, 6, is_public=True),
    "000000002\tsummary (title, hides)": changed(Record, 2, title="Falsch", hides=False),
    "000000001\tsummary (named_institution)": changed(Record, 1, named_institution=None),
    "000000003\tlinks": changed(Link, 3, target=4),
    "000000003\tnotes": lambda: Note.objects.all().delete(),
    "000000001\tshelfmarks": changed(Shelfmark, 1, text="NL 2"),
    f"000000002\t{Embargo._meta.verbose_name_plural}": changed(Embargo, 2, ends=None),
    "000000001\tindexes": lambda: Heading.objects.filter(record=1).delete(),
    "000000004\tindexes": lambda: engine().delete(PUBLIC_WORDS, [4]),
    "000000006\tshelfmarks, left over": lambda: mirror_again(6),
    "000000099\tindexes, left over": lambda: engine().insert(
        PUBLIC_WORDS, [(99, ["irrgast"] * len(COLUMNS))]
    ),
}


def test_a_sound_catalogue_has_no_differences(capsys):
    assert run("verify") == 0
    assert capsys.readouterr() == ("", "Records checked: 7. Differences: 0.\n")


@pytest.mark.parametrize("line", DAMAGE)
def test_damage_is_found_and_only_repair_mends_it(line, capsys):
    DAMAGE[line]()
    assert run("verify") == 1
    assert line in capsys.readouterr().out.splitlines()
    assert [run("verify"), run("verify", "--repair"), run("verify")] == [1, 0, 0]
    assert (children(2), public_numbers()) == ([3], [1, 4, 5, 7, 8])
    assert record(3).version == 1


def test_unreadable_fields_are_named_and_stay_a_fault(capsys):
    Content.objects.filter(record=3).update(data="[[")
    assert run("verify", "--repair") == 1
    assert capsys.readouterr().out == "000000003\tthe stored fields cannot be read\n"


def test_an_interrupted_import_is_a_note(capsys):
    with writing(SYSTEM, "import") as write:
        write.apply([Edit(dossier(number=9, parent=1))], WriteMode.IMPORT)
    assert run("verify") == 0
    assert "wait for an import to finish: 1." in capsys.readouterr().err


def test_a_write_in_the_middle_of_a_check_is_no_difference(monkeypatch):
    differing, titles = MIRRORS[0].differing, ["Neu"]

    def interrupted(descriptions):
        while titles:
            edit(fonds(f"245 __ $a {titles.pop()}", number=1))
        return differing(descriptions)

    monkeypatch.setattr(MIRRORS[0], "differing", interrupted)
    assert verifying.verify_records([1, 2]) == []
    assert record(1).title == "Neu"
