"""A release ships other terms and templates than the catalogue has."""

import shutil

import pytest

from han.database import prepare_database
from records.editor.models import RecordTemplate
from records.models import Term, Vocabulary


@pytest.fixture
def release(db, settings, tmp_path):
    """Change a text in one of the shipped files, and start that release."""
    settings.FIXTURES_DIR = shutil.copytree(settings.FIXTURES_DIR, tmp_path / "fixtures")

    def start(file, old, new):
        path = settings.FIXTURES_DIR / file
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))
        prepare_database()

    return start


def embargoes():
    return Term.objects.filter(vocabulary__key="embargo")


def with_new_term(release):
    new = '  { value = "Nachfrist", label = ["Nachfrist", "Sursis", "Proroga", "Grace"] },\n'
    following = '  { value = "Sachunterlagen"'
    release("vocabularies/custody.toml", following, new + following)


def test_a_new_term_arrives_in_its_place(release):
    with_new_term(release)
    values = [term.value for term in embargoes()]
    assert values[1:4] == ["Sperrfrist", "Nachfrist", "Sachunterlagen"]


def test_deleted_and_renamed_terms_do_not_come_back(release):
    embargoes().filter(value="Sperrfrist").delete()
    embargoes().filter(value="Schutzfrist").update(value="Schutzdauer")
    with_new_term(release)
    release("vocabularies/custody.toml", "Closure period", "Closed period")
    assert [term.value for term in embargoes()][:3] == [
        "Schutzdauer",
        "Nachfrist",
        "Sachunterlagen",
    ]


def test_a_term_that_an_administrator_added_first_stays_theirs(release):
    Vocabulary.objects.get(key="embargo").terms.create(value="nachfrist", label_en="Ours")
    with_new_term(release)
    assert embargoes().get(value__iexact="Nachfrist").label_en == "Ours"


def test_only_untouched_terms_follow_a_correction(release):
    embargoes().filter(value="Sperrfrist").update(retired=True)
    embargoes().filter(value="Schutzfrist").update(order=999)
    release("vocabularies/custody.toml", ' period"]', ' time"]')
    assert embargoes().get(value="Sperrfrist").label_en == "Closure period"
    followed = embargoes().get(value="Schutzfrist")
    assert (followed.label_en, followed.order) == ("Protection time", 999)


def test_templates_arrive_and_follow_unless_changed_or_deleted(release):
    templates = RecordTemplate.objects.filter(edition="2012")
    templates.filter(name="Map").delete()
    templates.filter(name="Series").update(text="245 __ $a Unsere")
    release("templates/2012.toml", "245 __ $a", "245 __ $a Neu")
    first = '[[templates]]\nname = "Fonds"'
    release("templates/2012.toml", first, f'[[templates]]\nname = "Deed"\ntext = "FMT BK"\n{first}')
    assert "$a Neu" in templates.get(name="Fonds").text
    assert templates.get(name="Series").text == "245 __ $a Unsere"
    assert [each.name for each in templates.filter(name__in=["Map", "Deed"])] == ["Deed"]
