"""A pytest plugin that says in one line what was left out of a run, and what that needs."""

from collections import Counter

import pytest

from tests import outside

_WITHOUT_SCHEMA = ("schema", "left out")


@pytest.fixture(autouse=True)
def note_schemas_left_out(request):
    """Put it into the test's report, which is all that comes back from a worker process."""
    outside.schemas_left_out.clear()
    yield
    if outside.schemas_left_out:
        request.node.user_properties.append(_WITHOUT_SCHEMA)


def pytest_terminal_summary(terminalreporter):
    stats = terminalreporter.stats
    needs = Counter(_need(report) for report in stats.get("skipped", ()))
    # pytest files the reports of teardowns that went well under "".
    unchecked = {each.nodeid for each in stats.get("", ()) if _ran_without_schema(each)}
    unchecked &= {each.nodeid for each in stats.get("passed", ())}
    parts = [f"{count} skipped, needing {need}" for need, count in needs.most_common()]
    if unchecked:
        parts.append(f"schema checks in {len(unchecked)} that passed, needing ../shared/schemas")
    if parts:
        terminalreporter.write_line(f"Left out: {'; '.join(parts)}.")


def _need(report):
    reason = report.longrepr[-1].removeprefix("Skipped: ").removeprefix("needs ")
    if reason.startswith("../shared"):
        return "the reference data in ../shared (see CONTRIBUTING.md)"
    return reason


def _ran_without_schema(report):
    return _WITHOUT_SCHEMA in map(tuple, report.user_properties)
