"""Fixtures for all tests (users, a browser, the `han` command), and the order of the test files."""

import gc
import os
import shutil
import subprocess
import sys
from collections import Counter
from threading import BoundedSemaphore

import pytest
from django.contrib.auth.models import User
from django.db import connection, connections
from django.db.models.signals import post_migrate
from django.dispatch import receiver
from django.test import Client
from django.utils import translation

from records.cataloguing.ownership import add_institution
from records.exports.downloads import DOWNLOAD_SLOTS
from records.search.engines import HIDDEN_WORDS, PUBLIC_WORDS
from tests.outside import ROOT, missing

pytest.register_assert_rewrite("tests.search.asking", "tests.search.real_archive")
pytest_plugins = ["tests.operation.fixtures", "tests.summary"]

PASSWORD = "ein langes Kennwort"
# The headless shell draws no window round each page, which makes it the quickest.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser")


@pytest.fixture(autouse=True)
def free_download_slots(monkeypatch):
    """Start with all slots free: the test client holds one until its download has been read."""
    for group, slots in DOWNLOAD_SLOTS.items():
        monkeypatch.setitem(DOWNLOAD_SLOTS, group, BoundedSemaphore(slots._initial_value))


@pytest.fixture(autouse=True)
def in_english():
    """Start in English: a request leaves its language active in the thread."""
    translation.deactivate()


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    """Mark the tests before `-m` selects among them, and order those that are left."""
    _mark_by_fixtures(items)
    yield
    _put_slow_files_first(items)


def pytest_collection_finish():
    """Spare the garbage collector the modules and tests, which stay until the end anyway."""
    gc.freeze()
    gc.set_threshold(50_000, 10, 10)


def _mark_by_fixtures(items):
    """Add markers. `-m database` selects the tests that are worth a second run, on PostgreSQL."""
    for item in items:
        uses = {"db", "transactional_db", "database_url", "empty_postgresql"}
        if uses.intersection(item.fixturenames) or item.get_closest_marker("django_db"):
            item.add_marker("database")
        if "browser" in item.fixturenames:
            item.add_marker("browser")
        if {"browser", "han", "site"}.intersection(item.fixturenames):
            item.add_marker("slow")


def _put_slow_files_first(items):
    """Order the files so that the workers end together, on short ones. Each keeps its own order."""
    slow = {item.path for item in items if item.get_closest_marker("slow")}
    sizes = Counter(item.path for item in items)
    items.sort(key=lambda item: (item.path not in slow, -sizes[item.path], item.path))


@pytest.fixture
def institution(db):
    """The archive that the records of tests/samples.py name."""
    return add_institution("Testarchiv")


def _user(name, institution=None, **flags):
    user = User.objects.create_user(name, password=PASSWORD, **flags)
    if institution:
        user.institutions.add(institution)
    return user


@pytest.fixture
def cataloguer(institution):
    return _user("carla", institution)


@pytest.fixture
def trainee(institution):
    user = _user("tina")
    institution.trainees.add(user)
    return user


@pytest.fixture
def stranger(db):
    """A cataloguer of another institution."""
    return _user("sven", add_institution("Anderes Archiv"))


@pytest.fixture
def administrator(db):
    return _user("ada", is_superuser=True, is_staff=True)


@pytest.fixture
def client_of():
    def signed_in(user):
        client = Client()
        if user:
            client.force_login(user)
        return client

    return signed_in


@pytest.fixture
def shared_db(transactional_db):
    """A database that other threads see. It is emptied after the test."""


@receiver(post_migrate)
def empty_the_word_index(sender, **_signal):
    """Empty the word tables after a flush, which misses them because they have no model."""
    if sender.label == "search":
        with connection.cursor() as cursor:
            for table in (PUBLIC_WORDS, HIDDEN_WORDS):
                cursor.execute(f"DELETE FROM {table}")


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import Error, expect, sync_playwright

    expect.set_options(timeout=20_000)
    found = next(filter(None, map(shutil.which, BROWSERS)), None)
    # Playwright keeps an event loop in this thread, which Django would take for async code.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
    # Within that loop Django keeps connections of their own. One left open on either side would
    # stop PostgreSQL from dropping the test database.
    connections.close_all()
    with sync_playwright() as playwright:
        try:
            browser = playwright.chromium.launch(executable_path=found)
        except Error:
            if found:
                raise
            missing("needs the program chromium")  # Playwright's own is absent, or cannot run
        yield browser
        browser.close()
        connections.close_all()


@pytest.fixture
def page(browser, live_server, shared_db):
    """A Chromium page on the live site. A script error fails the test."""
    context = browser.new_context(
        base_url=live_server.url, locale="en-GB", viewport={"width": 1280, "height": 720}
    )
    context.set_default_timeout(20_000)
    page = context.new_page()
    script_errors = []
    page.on("pageerror", lambda error: script_errors.append(error))
    yield page
    context.close()
    assert script_errors == []


@pytest.fixture
def han(tmp_path):
    """Run the real command on a SQLite catalogue of its own."""

    def run(*arguments, input=None, **environment):
        return subprocess.run(
            [sys.executable, ROOT / "manage.py", *map(str, arguments)],
            env={**os.environ, "HAN_DATA_DIR": str(tmp_path / "data"), "DATABASE_URL": ""}
            | environment,
            cwd=tmp_path,
            input=input,
            capture_output=True,
            encoding="utf-8",
            timeout=300,
        )

    return run
