import os
from uuid import uuid4

import psycopg
import pytest

from tests.operation.site import Site

SERVER = os.environ.get("HAN_TEST_DATABASE_URL", "").rpartition("/")[0]


@pytest.fixture
def empty_postgresql():
    """The URL of a new database."""
    if not SERVER:
        pytest.skip("runs with bin/test --postgresql")
    name = f"han_{uuid4().hex}"
    with psycopg.connect(f"{SERVER}/postgres", autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        yield f"{SERVER}/{name}"
        server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def database_url(request):
    """DATABASE_URL for processes of their own, on the kind of database that this run tests."""
    return request.getfixturevalue("empty_postgresql") if SERVER else ""


@pytest.fixture
def site(tmp_path, database_url):
    site = Site(tmp_path, database_url)
    yield site
    site.kill()
