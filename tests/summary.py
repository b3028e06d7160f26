"""A pytest plugin that says in one line what was left out of a run, and what that needs.

If HAN_TEST_ASKING names a file, the tests that asked for reference data are listed in it.
HAN_TEST_ONLY names such a list, and limits a run to these and to the tests of the promises.
"""

import os
from collections import Counter
from pathlib import Path

import pytest

from tests import outside

_WITHOUT_SCHEMA = ("schema", "left out")
_ASKS = ("reference data", "asked for")


def pytest_collection_modifyitems(items):
    if listing := os.environ.get("HAN_TEST_ONLY"):
        wanted = set(Path(listing).read_text().splitlines())
        items[:] = [
            item
            for item in items
            if _function(item) in wanted or item.nodeid.startswith("tests/promises/")
        ]


@pytest.fixture(autouse=True)
def note_schemas_left_out(request):
    """Put it into the test's report, which is all that comes back from a worker process."""
    outside.schemas_left_out.clear()
    yield
    if outside.schemas_left_out:
        request.node.user_properties.append(_WITHOUT_SCHEMA)
    if outside.asked_for:  # since the last test, so that fixtures of a wider scope count too
        request.node.user_properties.append(_ASKS)
    outside.asked_for.clear()


def pytest_terminal_summary(terminalreporter):
    stats = terminalreporter.stats
    needs = Counter(_need(report) for report in stats.get("skipped", ()))
    # pytest files the reports of teardowns that went well under "".
    unchecked = {each.nodeid for each in stats.get("", ()) if _has(each, _WITHOUT_SCHEMA)}
    unchecked &= {each.nodeid for each in stats.get("passed", ())}
    if listing := os.environ.get("HAN_TEST_ASKING"):
        asking = (each for each in stats.get("", ()) if _has(each, _ASKS))
        functions = sorted(set(map(_function, asking)))
        Path(listing).write_text("".join(f"{name}\n" for name in functions))
    parts = [f"{count} skipped, needing {need}" for need, count in needs.most_common()]
    if unchecked:
        parts.append(f"schema checks in {len(unchecked)} that passed, needing ../shared/schemas")
    if parts:
        terminalreporter.write_line(f"Left out: {'; '.join(parts)}.")


def _function(test):
    """Return a test's id without its parameters, which may depend on the reference data."""
    return test.nodeid.partition("[")[0]


def _need(report):
    reason = report.longrepr[-1].removeprefix("Skipped: ").removeprefix("needs ")
    if reason.startswith("../shared"):
        return "the reference data in ../shared (see CONTRIBUTING.md)"
    return reason


def _has(report, user_property):
    return user_property in map(tuple, report.user_properties)
