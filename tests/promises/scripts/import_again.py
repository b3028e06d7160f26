"""Imports files over their earlier records, and answers with the counts and the titles."""

import json
import sys
from pathlib import Path

import han

han.setup()

from records.access import SYSTEM  # noqa: E402
from records.cataloguing.importing import Import, Sources  # noqa: E402
from records.models import Record  # noqa: E402

titles = Record.objects.live().values_list("title", flat=True)
before = list(titles.all())
sources = Sources([Path(name) for name in json.load(sys.stdin)["files"]])
report = Import(SYSTEM, replace=True, gone="delete").run(sources)
json.dump(report.counts() | {"titles": {"before": before, "after": list(titles.all())}}, sys.stdout)
