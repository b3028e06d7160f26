"""Outside data and programs. Without them a test skips, except in CI, where it fails."""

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
# The long form of the tests that would not fit into CI; see docs/performance.md.
IS_LONG = os.environ.get("HAN_TEST_LONG") == "1"


def missing(reason):
    if os.environ.get("CI") == "true":
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason, allow_module_level=True)


def shared(path):
    found = SHARED / path
    if not found.exists():
        missing(f"needs ../shared/{path}")
    return found


def program(name):
    return shutil.which(name) or missing(f"needs the program {name}")


@cache
def schema(name):
    return etree.XMLSchema(etree.parse(str(shared(f"schemas/{name}"))))


@cache
def _scratch():
    return tempfile.TemporaryDirectory(prefix="han-corpus-")


@cache
def corpus(size):
    """The path of `make-corpus SIZE`, written once for each test process."""
    path = Path(_scratch().name) / f"{size}.seq"
    with path.open("wb") as file:
        subprocess.run(
            [sys.executable, shared("tools/make-corpus"), str(size)], stdout=file, check=True
        )
    return path
