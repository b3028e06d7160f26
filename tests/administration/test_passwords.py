import re

import pytest
from django.core.cache import cache

from tests.conftest import PASSWORD

NEW = "ein noch längeres Kennwort"
TWICE = {"new_password1": NEW, "new_password2": NEW}


@pytest.fixture
def mail(settings, cataloguer, mailoutbox):
    settings.EMAIL_HOST = "localhost"  # the tests' backend keeps mail in memory
    cataloguer.email = "carla@example.org"
    cataloguer.save()
    cache.clear()
    return mailoutbox


def signs_in(client, password):
    sent = {"username": "carla", "password": password}
    return client.post("/accounts/login/", sent).status_code == 302


def test_a_password_is_changed_only_with_the_old_one(client, client_of, cataloguer):
    carla = client_of(cataloguer)
    assert carla.post("/accounts/password/", {"old_password": "x", **TWICE}).status_code == 200
    assert signs_in(client, PASSWORD)
    carla.post("/accounts/password/", {"old_password": PASSWORD, **TWICE})
    assert carla.get("/deleted/").status_code == 200
    assert client.get("/deleted/").status_code == 302
    assert signs_in(client, NEW)


def test_without_mail_no_reset_is_offered(client, db):
    assert "Forgotten" not in client.get("/accounts/login/").text
    assert client.get("/accounts/reset/").status_code == 404


def test_a_mailed_link_works_once_and_ends_a_lockout(client, mail, settings):
    settings.SITE_URL = "https://katalog.example.org"
    assert "/accounts/reset/" in client.get("/accounts/login/").text
    assert not any(signs_in(client, guess) for guess in [*"abcde", PASSWORD])
    client.post("/accounts/reset/", {"email": "Carla@example.org"})
    link = re.search(r"https://katalog\.example\.org(\S+)", mail[0].body)[1]
    client.post(client.get(link).url, TWICE)
    assert signs_in(client, NEW)
    assert "has been used" in client.get(link, follow=True).text


def test_asking_tells_nothing_about_accounts_and_sends_one_mail(client, mail):
    for address in ("carla@example.org", "carla@example.org", "nobody@example.org"):
        answer = client.post("/accounts/reset/", {"email": address}, follow=True)
        assert "If an account has this address" in answer.text
    assert [each.to for each in mail] == [["carla@example.org"]]


def test_a_password_from_an_administrator_ends_a_lockout(ada, client, cataloguer):
    assert not any(signs_in(client, guess) for guess in [*"abcde", PASSWORD])
    sent = {"usable_password": "true", "password1": NEW, "password2": NEW}
    ada.post(f"/admin/auth/user/{cataloguer.pk}/password/", sent)
    assert signs_in(client, NEW)


def test_a_mail_server_that_is_no_address_stops_the_start_with_one_line(han):
    result = han("verify", HAN_MAIL_URL="mail.example.org")
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert "HAN_MAIL_URL must look like" in result.stderr


def test_the_page_for_signing_in_carries_the_name_of_the_site(client, db, settings):
    settings.SITE_NAME = "Archives de Val-Fictive"
    assert "Sign in · Archives de Val-Fictive" in client.get("/accounts/login/").text


def test_a_users_page_shows_nothing_of_the_hash(administrator, client_of):
    page = client_of(administrator).get(f"/admin/auth/user/{administrator.pk}/change/").text
    assert 'href="../password/">Set a new password' in page
    assert "algorithm" not in page
