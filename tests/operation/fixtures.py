"""Fixtures that run HAN in processes of its own, on the kind of database that the run tests."""

import os
import shutil
from contextlib import contextmanager
from uuid import uuid4

import psycopg
import pytest

from tests.operation.site import Site

SERVER = os.environ.get("HAN_TEST_DATABASE_URL", "").rpartition("/")[0]


@contextmanager
def new_database(copy_of=""):
    """Yield the URL of a new PostgreSQL database, or "" in a run on SQLite."""
    if not SERVER:
        yield ""
        return
    name, template = f"han_{uuid4().hex}", copy_of.rpartition("/")[2] or "template1"
    with psycopg.connect(f"{SERVER}/postgres", autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        yield f"{SERVER}/{name}"
        server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def empty_postgresql():
    """The URL of a new database without tables."""
    if not SERVER:
        pytest.skip("needs bin/test --postgresql")
    with new_database() as url:
        yield url


@pytest.fixture(scope="session")
def migrated_site(tmp_path_factory):
    """An empty catalogue for tests to copy, which is much quicker than migrating their own."""
    with new_database() as url:
        site = Site(tmp_path_factory.mktemp("migrated"), url)
        site.han("migrate")
        yield site


@pytest.fixture
def database_url(migrated_site):
    """DATABASE_URL of an empty catalogue on PostgreSQL, or "" in a run on SQLite."""
    with new_database(copy_of=migrated_site.environment["DATABASE_URL"]) as url:
        yield url


@pytest.fixture
def site(tmp_path, migrated_site, database_url):
    shutil.copytree(migrated_site.folder / "data", tmp_path / "data")
    site = Site(tmp_path, database_url)
    yield site
    site.kill()
