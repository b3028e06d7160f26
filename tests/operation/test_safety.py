"""The site's defences: lockout, CSRF, headers, the health check and Django's deployment check."""

import pytest
from django.db import DatabaseError
from django.test import Client

from records.models import Vocabulary
from tests.conftest import PASSWORD
from tests.samples import fonds
from tests.store import store

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("address", ["/accounts/login/", "/admin/login/"])
def test_guessing_a_password_is_stopped_for_that_name_and_address(address, client, administrator):
    def attempt(password, source="127.0.0.1"):
        data = {"username": administrator.username, "password": password}
        form = client.get(address, follow=True).request["PATH_INFO"]
        return client.post(form, data, REMOTE_ADDR=source).status_code

    assert [attempt("falsch") for _ in range(5)] == [200] * 4 + [429]
    assert attempt(PASSWORD) == 429
    assert attempt(PASSWORD, "127.0.0.2") == 302


def test_a_form_from_another_site_is_refused(administrator):
    client = Client(enforce_csrf_checks=True)
    client.force_login(administrator)
    assert client.post("/embargoes/release/", {"all": 1}).status_code == 403


def test_pages_allow_no_inline_script_and_staff_pages_are_not_cached(cataloguer, client_of):
    store(fonds(number=1))
    answer = client_of(cataloguer).get("/records/000000001/")
    policy = dict(rule.split(None, 1) for rule in answer["Content-Security-Policy"].split(";"))
    assert policy.get("script-src", policy["default-src"]) == "'self'"
    assert {"private", "no-store"} <= set(answer["Cache-Control"].split(", "))


def test_the_health_route_follows_the_database(client, monkeypatch):
    def fail():
        raise DatabaseError

    assert client.get("/health").json() == {"status": "ok"}
    monkeypatch.setattr(Vocabulary.objects, "exists", fail)
    assert client.get("/health").status_code == 503


def test_the_deployment_check_is_clean_behind_tls(han, monkeypatch):
    monkeypatch.delenv("DJANGO_ALLOW_ASYNC_UNSAFE", raising=False)  # set for the browser tests
    done = han("check", "--deploy", "--fail-level", "WARNING", HAN_URL="https://han.example.org")
    assert (done.returncode, done.stderr) == (0, "")
