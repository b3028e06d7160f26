from uuid import uuid4

import psycopg
import pytest

from tests.outside import postgresql_url


@pytest.fixture
def empty_postgresql():
    """The URL of a new database."""
    url, name = postgresql_url().rpartition("/")[0], f"han_{uuid4().hex}"
    with psycopg.connect(f"{url}/postgres", autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        yield f"{url}/{name}"
        server.execute(f"DROP DATABASE {name} WITH (FORCE)")
