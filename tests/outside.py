"""Reference data in ../shared, and programs that are not part of HAN.

A test that cannot do without them skips where they are missing. One that only wants a schema's
second opinion runs without it. With CI=true both fail instead.

Ask in the test's own thread, or through a `Future`: a skip in a bare thread never reaches pytest.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

import pytest
from lxml import etree

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
IS_CI = os.environ.get("CI") == "true"
# The long form of the tests that would not fit into CI; see docs/performance.md.
IS_LONG = os.environ.get("HAN_TEST_LONG") == "1"

# The schemas that the running test has done without. tests/summary.py counts such tests.
schemas_left_out = set()
# All that it has asked for, there or not. tests/summary.py can list such tests.
asked_for = set()


def missing(reason):
    """Skip the test, or fail it in CI. The reason starts with "needs"."""
    if IS_CI:
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason, allow_module_level=True)


def shared(path):
    """Return the path of a file or folder of the reference data."""
    asked_for.add(path)
    found = SHARED / path
    if not found.exists():
        missing(f"needs ../shared/{path}")
    return found


def program(name):
    """Return the path of an installed program."""
    return shutil.which(name) or missing(f"needs the program {name}")


def can_check_with(path):
    """Say whether a schema or code list is there. If not, the test goes on without that check."""
    asked_for.add(path)
    if _exists(path):
        return True
    if IS_CI:
        missing(f"needs ../shared/{path}")
    schemas_left_out.add(path)
    return False


@cache
def _exists(path):
    return (SHARED / path).exists()


class _AbsentSchema:
    """Stands in for an XML schema that is missing, and accepts every document."""

    def assertValid(self, document):  # noqa: N802 (lxml's name)
        pass


def schema(name):
    """Return an official XML schema, for `assertValid`."""
    return _parsed_schema(name) if can_check_with(f"schemas/{name}") else _AbsentSchema()


@cache
def _parsed_schema(name):
    return etree.XMLSchema(etree.parse(str(SHARED / "schemas" / name)))


@cache
def _scratch():
    return tempfile.TemporaryDirectory(prefix="han-corpus-")


def corpus(size):
    """Return the path of `make-corpus SIZE`, which is written once for each test process."""
    return _written_corpus(shared("tools/make-corpus"), size)


@cache
def _written_corpus(maker, size):
    command = [sys.executable, maker, str(size)]
    path = Path(_scratch().name) / f"{size}.seq"
    with path.open("wb") as file:
        subprocess.run(command, stdout=file, check=True)
    return path
