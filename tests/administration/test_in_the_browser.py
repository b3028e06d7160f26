import pytest
from playwright.sync_api import expect

from records.models import Term
from tests.authorities.made import authority
from tests.browsing import accessibility_faults, sign_in
from tests.history.test_versions import delete
from tests.samples import manuscript
from tests.store import edit, record, store


@pytest.fixture
def signed_in(page, administrator, institution):
    """Whatever the content security policy blocks is an error on the console."""
    errors = []
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    sign_in(page, administrator)
    yield page
    assert errors == []


def faults_on(page, addresses):
    found = {}
    for address in addresses:
        assert page.goto(address).ok
        found[address] = accessibility_faults(page)
    return {address: faults for address, faults in found.items() if faults}


def test_the_admin_is_accessible_and_works_under_the_security_policy(
    signed_in, administrator, institution
):
    page, term = signed_in, Term.objects.get(vocabulary__key="genre", value="Predigt")
    store(manuscript("655 _7 $a Predigt", number=1))
    anna, _ = authority("$a Muster, Anna"), authority("$a Muster, A.")
    pages = [
        "",
        f"records/term/?vocabulary__id__exact={term.vocabulary_id}",
        f"records/term/{term.pk}/change/",
        f"records/institution/{institution.pk}/change/",
        f"auth/user/{administrator.pk}/change/",
        f"authorities/authority/{anna.pk}/change/",
        "authorities/authority/gnd/",
        "authorities/authority/",
    ]
    assert faults_on(page, [f"/admin/{each}" for each in pages]) == {}
    page.locator("#action-toggle").check()
    page.locator("[name=action]").select_option("merge_selected")
    page.get_by_role("button", name="Go").click()
    page.get_by_label("Muster, Anna").check()
    assert accessibility_faults(page) == []
    page.get_by_role("button", name="Merge").click()
    expect(page.locator(".messagelist")).to_have_text("Merged “Muster, A.” into “Muster, Anna”.")


def test_the_history_is_accessible_and_brings_a_record_back(signed_in):
    page, history = signed_in, "/records/000000001/history/"
    store(manuscript(number=1), manuscript(number=2))
    edit(manuscript("245 __ $a Chronik des Dorfs", "909 __ $f hide_this", number=1))
    delete(2)
    pages = [history, f"{history}1/", f"{history}compare/?from=1&to=2&all=1", "/accounts/password/"]
    assert faults_on(page, [*pages, "/deleted/"]) == {}
    page.get_by_role("link", name="Bring back").click()
    page.get_by_role("button", name="Bring back").click()
    page.wait_for_url("/records/000000002/")
    assert record(2).is_public
