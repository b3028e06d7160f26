import re

from tests.outside import ROOT

_COMPARISON = re.compile(r"""(==|!=|\bin) *[(\[{]?(["'](2012|2017|marc21)["']|MARC21)""")
_KNOW_EDITIONS = ("records/format/", "records/files/", "records/crosswalks/")


def test_pages_and_operations_do_not_compare_edition_names():
    files = [
        path.relative_to(ROOT).as_posix()
        for folder in ("han", "archival", "records", "templates")
        for path in (ROOT / folder).rglob("*")
        if path.suffix in (".py", ".html") and _COMPARISON.search(path.read_text())
    ]
    assert files
    assert [file for file in files if not file.startswith(_KNOW_EDITIONS)] == []
