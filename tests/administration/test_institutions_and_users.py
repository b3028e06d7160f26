import pytest
from django.contrib import admin
from django.contrib.auth.models import User

from records.editor.models import RecordTemplate
from records.models import Institution
from tests.conftest import PASSWORD
from tests.samples import dossier, fonds
from tests.store import record, run, store


@pytest.fixture
def misspelt(institution):
    """The institution that an import made of another spelling."""
    store(
        fonds("852 __ $a CH $b Test-Archiv $d NL 2", number=1),
        dossier(number=2, parent=1, without=["852"]),
    )
    return record(2).institution


def test_a_merge_hands_over_all_and_changes_no_record(ada, cataloguer, institution, misspelt):
    Institution.objects.filter(pk=misspelt.pk).update(isil="CH-000004-7")
    misspelt.cataloguers.add(cataloguer, User.objects.create_user("mia"))
    template = RecordTemplate.objects.create(name="Brief", institution=misspelt, text="FMT BK")
    ada.act("merge_selected", [institution, misspelt], kept=institution.pk)
    kept = Institution.objects.get()
    assert [name.name for name in kept.names.all()] == ["Testarchiv", "Test-Archiv"]
    assert (kept.isil, kept.cataloguers.count()) == ("CH-000004-7", 2)
    assert list(kept.record_templates.all()) == [template]
    assert (record(2).institution, record(1).version, run("verify")) == (institution, 1, 0)


def test_records_follow_a_name_from_one_institution_to_another(ada, institution, misspelt):
    both = "Testarchiv\r\nTest-Archiv"
    assert "merge the two" in ada.change(institution, names_in_852=both)
    ada.change(misspelt, names_in_852="Drittes Archiv")
    assert (record(2).institution, run("verify")) == (None, 0)
    assert "1 record has changed hands" in ada.change(institution, names_in_852=both)
    assert (record(2).institution, run("verify")) == (institution, 0)
    assert ada.column(Institution, "record_count") == {"Test-Archiv": "0", "Testarchiv": "2"}


def test_a_new_institution_is_known_by_its_name(ada):
    assert "An ISIL reads like" in ada.add(Institution, name="Stadtarchiv", isil="4711")
    ada.add(Institution, name="Stadtarchiv", isil="CH-000004-7", releases_daily="on")
    store(fonds("852 __ $a CH $b Stadtarchiv $d NL 2", number=1))
    assert record(1).institution == Institution.objects.get(releases_daily=True)


def test_an_institution_with_records_cannot_be_deleted(ada, misspelt):
    assert "is used by 2 records" in ada.delete(misspelt)


def test_a_new_cataloguer_edits_at_once_and_no_longer_when_that_is_taken_back(
    ada, institution, client
):
    store(fonds(number=1))
    passwords = {"password1": PASSWORD, "password2": PASSWORD}
    ada.add(User, username="mia", institutions=institution.pk, **passwords)
    client.post("/accounts/login/", {"username": "mia", "password": PASSWORD})
    assert client.get("/records/000000001/edit/").status_code == 200
    ada.change(User.objects.get(username="mia"), first_name="Mia")
    assert client.get("/records/000000001/edit/").status_code == 200
    ada.change(User.objects.get(username="mia"), institutions=[])
    assert client.get("/records/000000001/edit/").status_code == 403


def test_administrators_can_shut_out_each_other_but_not_themselves(ada, administrator, cataloguer):
    ada.change(administrator, is_superuser="", is_active="")
    assert "your own account" in ada.delete(administrator)
    ada.change(cataloguer, is_superuser="on")
    assert User.objects.filter(is_superuser=True, is_staff=True, is_active=True).count() == 2
    ada.change(cataloguer, is_superuser="")
    assert User.objects.get(is_superuser=True) == administrator


def test_the_admin_has_no_page_for_records_or_their_history():
    assert sorted(model.__name__ for model in admin.site._registry) == [
        "Authority", "Collection", "Institution", "RecordTemplate", "Term", "User", "Vocabulary",
    ]  # fmt: skip


def test_the_admin_signs_nobody_in_by_itself(client, client_of, administrator, cataloguer):
    sent = {"username": "ada", "password": PASSWORD}
    assert client.post("/admin/login/", sent).url == "/accounts/login/?next=/admin/"
    assert client.get("/admin/", follow=True).request["PATH_INFO"] == "/accounts/login/"
    assert client_of(cataloguer).get("/admin/auth/user/", follow=True).status_code == 403
