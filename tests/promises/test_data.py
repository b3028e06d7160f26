"""A catalogue that a release has filled loses nothing under today's code, and can be worked on.

`scripts/fill.py` fills it once. Today's code then opens its folder, and restores its backup.
"""

from contextlib import ExitStack
from copy import deepcopy
from typing import NamedTuple

import pytest

from tests.operation.fixtures import new_database
from tests.promises.releases import TODAY, Catalogue

pytestmark = [pytest.mark.database, pytest.mark.slow]

# An upgrade may derive these anew, and `han verify` judges them. Any other table must stay.
DERIVED = {
    "archival.embargo",
    "archival.node",
    "authorities.authoritylink",
    "authorities.termuse",
    "batches.lastcheck",
    "batches.ownbreaches",
    "batches.relationbreaches",
    "harvest.mention",
    "records.derivation",
    "records.link",
    "records.linkdigest",
    "records.note",
    "records.shelfmark",
    "records.shippeddigest",
    "records.specialentry",
    "search.entry",
    "search.heading",
}
DATESTAMPS = {("harvest.recordheader", "stamp"), ("harvest.aidheader", "stamp")}
# What records and administrators know a shipped vocabulary, term or template by.
IDENTIFYING = {"key", "vocabulary_id", "value", "edition", "name"}
SIGN_INS = ("sessions.", "axes.")  # belong to one installation, so no backup has them

# What the public finds, and what staff find.
HITS = {
    "wasserschaden AND WTI=korrespondenz": [[2], [2]],
    "WTI=basel": [[3, 4], [3, 4]],
    "gletscherkarten": [[20], [20]],
    "murmeltiere": [[900000001], [900000001]],
    "intimum": [[], [6]],
    "freundschaftspreis": [[], [1]],
    "WTI=dubletten": [[], []],
}


class Upgrade(NamedTuple):
    is_restored: bool
    before: dict  # the answer of scripts/fill.py
    after: dict  # the answer of scripts/carry_on.py


@pytest.fixture(scope="module")
def new_catalogue(tmp_path_factory):
    """Makes empty catalogues on the kind of database that this run tests."""
    with ExitStack() as databases:
        yield lambda: Catalogue(
            tmp_path_factory.mktemp("catalogue") / "data", databases.enter_context(new_database())
        )


@pytest.fixture(scope="module")
def filled(release, new_catalogue):
    catalogue = new_catalogue()
    return catalogue, release.script(catalogue, "fill.py")


@pytest.fixture(scope="module", params=["folder", "backup"])
def upgrade(request, filled, new_catalogue):
    catalogue, before = filled
    if is_restored := request.param == "backup":
        backup = catalogue.folder.parent / "backup.han"
        catalogue = new_catalogue()
        TODAY.han(catalogue, "restore", backup)
    question = {"changes": before["changes"], "pages": before["pages"], "queries": list(HITS)}
    return Upgrade(is_restored, before, TODAY.script(catalogue, "carry_on.py", **question))


def losses(before, after, shipped):
    """What is gone or changed. There may be new tables, columns and rows, and later datestamps.

    What HAN shipped and no administrator changed, such as a term's label, may follow the release.
    """
    for table in sorted(before.keys() - DERIVED):
        for key, row in before[table].items():
            now = after.get(table, {}).get(key)
            if now is None:
                yield f"{table} {key} is gone"
                continue
            as_shipped = shipped.get(table, {}).get(key, {})
            for column, value in row.items():
                if column not in now:
                    yield f"{table} {key}: {column} is gone"
                    continue
                is_later = (table, column) in DATESTAMPS and now[column] > value
                may_follow = column not in IDENTIFYING and (column, value) in as_shipped.items()
                if now[column] != value and not is_later and not may_follow:
                    yield f"{table} {key}: {column} was {value!r}, and is {now[column]!r}"


def column(found, table, name, /, **where):
    rows = found["rows"][table].values()
    return [row[name] for row in rows if where.items() <= row.items()]


def test_the_release_has_put_something_of_every_kind_into_the_catalogue(filled):
    _, found = filled
    unused = ("axes.", "auth.group", "auth.user_")
    assert [t for t, rows in found["rows"].items() if not (rows or t.startswith(unused))] == []
    assert set(column(found, "records.record", "edition")) == {"2012", "2017", "marc21"}
    kinds = {"import", "edit", "move", "delete", "batch", "undo", "authority"}
    assert kinds <= set(column(found, "records.changeset", "kind"))
    assert column(found, "jobs.job", "kind", state="waiting") == ["import"]
    assert any(path.endswith("previewed.txt") for path in found["files"])


def test_no_stored_row_is_lost_or_changed(upgrade):
    left_out = SIGN_INS if upgrade.is_restored else ()
    before = {t: rows for t, rows in upgrade.before["rows"].items() if not t.startswith(left_out)}
    assert list(losses(before, upgrade.after["rows"], upgrade.before["shipped"])) == []


def test_a_lost_row_a_changed_value_and_an_earlier_datestamp_would_be_noticed(filled):
    before, shipped = filled[1]["rows"], filled[1]["shipped"]
    after = deepcopy(before)
    del after["records.revision"]["1"]
    after["records.content"]["3"]["data"] = "[]"
    after["harvest.recordheader"]["1"]["stamp"] -= 1
    after["harvest.recordheader"]["2"]["stamp"] += 1
    after["records.record"]["1"]["added"] = True
    after["records.note"].clear()
    (relabelled,) = column(filled[1], "records.term", "id", label_en="Folder")
    after["records.term"][str(relabelled)] |= {"label_en": "File", "label_de": "Akte"}
    assert [" ".join(loss.split()[:3]) for loss in losses(before, after, shipped)] == [
        "harvest.recordheader 1: stamp",
        "records.content 3: data",
        "records.revision 1 is",
        f"records.term {relabelled}: label_en",
    ]


def test_the_staff_export_is_the_same_byte_for_byte(upgrade):
    assert "Intimum" in upgrade.before["export"]
    assert upgrade.after["export"] == upgrade.before["export"]


def test_verify_is_clean_at_once_and_after_further_work(upgrade):
    assert upgrade.after["verify"] == upgrade.after["verify at last"] == [0, ""]


def test_search_finds_each_edition_and_shows_hidden_words_to_staff_alone(upgrade):
    assert upgrade.after["hits"] == HITS


def test_harvesters_are_told_of_the_deleted_record_and_not_of_the_hidden_one(upgrade):
    is_deleted = upgrade.after["harvest"]
    assert [is_deleted.get(number) for number in ("1", "8", "6")] == [False, True, None]


def test_users_sign_in_with_their_passwords(upgrade):
    assert upgrade.after["signed in"] == ["ada", "carla"]


def test_an_old_version_of_a_record_can_be_read(upgrade):
    assert "Irrtum" in upgrade.after["history"]


def test_old_changes_can_be_undone(upgrade):
    assert upgrade.after["undone"] == {
        "edit": ["Wasserschaden", ""],
        "move": [1, 2],
        "deletion": ["deleted", "live"],
        "batch": ["Briefe aus Basel", "Briefe aus Basle"],
    }


def test_the_draft_opens_and_can_be_saved(upgrade):
    assert upgrade.after["draft"] == "Halb getippt"


def test_uploads_open_and_are_imported_if_their_files_are_there(upgrade):
    uploads = upgrade.after["uploads"]
    assert isinstance(uploads, dict), uploads
    assert "Nachlieferung" in uploads["preview"]
    if upgrade.is_restored:  # a backup holds the database, and no files
        assert uploads["imported"] == []
        assert "no longer there" in uploads["outcome"], uploads["outcome"]
    else:
        assert upgrade.before["files"].items() <= upgrade.after["files"].items()
        assert uploads["imported"] == [40, 41]


def test_terms_stay_as_the_administrator_left_them(upgrade):
    (genre,) = column(upgrade.after, "records.vocabulary", "id", key="genre", closed=False)
    genres = column(upgrade.after, "records.term", "value", vocabulary_id=genre)
    counts = {name: genres.count(name) for name in ("Brevier", "Sermon", "Predigt", "Rezepte")}
    assert counts == {"Brevier": 1, "Sermon": 1, "Predigt": 0, "Rezepte": 0}
    assert column(upgrade.after, "records.term", "label_en", value="Dossier=File") == ["Folder"]


def test_record_templates_stay_as_the_administrator_left_them(upgrade):
    def texts(name):
        return column(upgrade.after, "editor.recordtemplate", "text", edition="2012", name=name)

    (letter,) = texts("Letter")
    assert letter.endswith("Hausregel")
    assert [len(texts(name)) for name in ("Manuscript book", "Codex", "Map")] == [1, 0, 0]
