"""What the manual shows still runs: the examples of each release, and today's page on scripts."""

import re
import shutil
from pkgutil import resolve_name

import pytest

from tests.outside import ROOT
from tests.promises.releases import TODAY, Catalogue, Installation, code_blocks


@pytest.fixture(scope="module")
def demo_folder(tmp_path_factory):
    demo = Catalogue(tmp_path_factory.mktemp("demo") / "data")
    TODAY.han(demo, "import", *sorted((ROOT / "fixtures/demo").glob("*.txt")))
    return demo.folder


@pytest.fixture
def catalogue(demo_folder, tmp_path):
    """The demo records, in a folder of this test's own."""
    return Catalogue(shutil.copytree(demo_folder, tmp_path / "data"))


def test_the_python_examples_of_the_release_do_what_they_did(release, catalogue, tmp_path):
    pages = release.manual()
    examples = [(name, code) for name, page in pages.items() for code in code_blocks(page)]
    done = TODAY.script(catalogue, "examples.py", examples=examples)
    assert "Wasserschaden" in done["notes"]
    assert done["children"] == {"1": [3, 13, 14, 11, 12], "83787": [83788, 90157]}
    assert "Nachlass Hedwig Sternegger" in (tmp_path / "export.xml").read_text("utf-8")


def test_the_modules_that_the_release_ran_with_python_m_still_run(release, catalogue, tmp_path):
    # In a copy, because they write pages of the manual.
    copy = Installation(tmp_path)
    for folder in ("han", "records", "archival", "benchmarks", "fixtures", "docs"):
        shutil.copytree(ROOT / folder, copy.root / folder)
    manual = "\n".join(release.manual().values())
    commands = set(re.findall(r"python -m ((?:records|archival|han)[\w.]+)( docs/[\w.]+)?", manual))
    assert len(commands) >= 4
    for module, page in sorted(commands):
        before = {path: path.stat().st_mtime_ns for path in (tmp_path / "docs").glob("*.md")}
        printed = copy.python(catalogue, "-m", module, *page.split())
        assert printed or any(path.stat().st_mtime_ns != at for path, at in before.items()), module
    assert "--postgresql" in copy.python(catalogue, "-m", "benchmarks", "--help")


def test_the_script_in_the_manual_prints_what_the_manual_says(catalogue):
    page = TODAY.manual()["python.md"]
    (script,), (output,) = code_blocks(page), code_blocks(page, "text")
    assert TODAY.python(catalogue, "-c", script) == output


@pytest.mark.parametrize("name", TODAY.stable_modules())
def test_what_the_manual_calls_stable_exists(name):
    assert resolve_name(name)
