"""The released commits, and running their code or today's in processes of their own."""

import io
import json
import os
import re
import subprocess
import sys
import zipfile
from dataclasses import dataclass
from pathlib import Path

from tests.outside import ROOT, missing, program

# A new release is one more line.
RELEASES = {
    "0.1.0": "95b071a9bb81d376fd31d4b8d87e488e29a1b3ea",
}

# Later releases list their stable modules in docs/python.md. The first had no such page.
FIRST_STABLE_MODULES = [
    "records.access",
    "records.models",
    "records.exports",
    *(f"records.cataloguing.{name}" for name in ("writing", "refusals", "mirrors")),
    *(f"records.format.{n}" for n in ("description", "facts", "public", "definition", "findings")),
    *(f"records.files.{n}" for n in ("formats", "reading", "aleph", "marcxml", "iso2709", "mrk")),
    "archival.arranging.operations",
]
SCRIPTS = Path(__file__).parent / "scripts"


@dataclass(frozen=True)
class Catalogue:
    """Where a catalogue's data lies. Without a URL, its database is SQLite."""

    folder: Path
    database_url: str = ""

    @property
    def environment(self):
        return {"HAN_DATA_DIR": str(self.folder), "DATABASE_URL": self.database_url}


@dataclass(frozen=True)
class Installation:
    """A folder with HAN's code, which runs on the dependencies of this environment."""

    root: Path

    def python(self, catalogue, *arguments, input=None):
        """Run Python beside the data folder, and return its output. It must succeed."""
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("HAN_", "DJANGO_"))}
        done = subprocess.run(
            [sys.executable, *map(str, arguments)],
            env=inherited | catalogue.environment | {"PYTHONPATH": str(self.root)},
            cwd=catalogue.folder.parent,
            input=input,
            capture_output=True,
            encoding="utf-8",
            timeout=300,
        )
        assert done.returncode == 0, done.stdout[-2000:] + done.stderr
        return done.stdout

    def han(self, catalogue, *arguments):
        return self.python(catalogue, self.root / "manage.py", *arguments)

    def script(self, catalogue, name, **question):
        """Run one of `scripts/`. It reads the question, and answers, in JSON."""
        return json.loads(self.python(catalogue, SCRIPTS / name, input=json.dumps(question)))

    def manual(self):
        """The text of each page, by its file name."""
        pages = [self.root / "README.md", *sorted((self.root / "docs").glob("*.md"))]
        return {page.name: page.read_text("utf-8") for page in pages}

    def stable_modules(self):
        """The modules, and the single names as `module:name`, that this code's manual promises."""
        page = self.manual().get("python.md")
        if page is None:
            return FIRST_STABLE_MODULES
        return [row[0] for row in table(page, "Stable names")]


TODAY = Installation(ROOT)


def install(version, folder):
    """Unpack a release from the git history."""
    commit = RELEASES[version]
    command = [program("git"), "-C", ROOT, "archive", "--format=zip", "-0", commit]
    archive = subprocess.run(command, capture_output=True)
    if archive.returncode:
        missing(f"needs the git history with commit {commit[:7]}")
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
    return Installation(folder)


def table(page, heading):
    """The rows of the table under this heading, each as the list of what it has in backticks."""
    section = page.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    return [re.findall("`(.+?)`", row) for row in section.splitlines() if row.startswith("| `")]


def code_blocks(page, language="python"):
    return re.findall(rf"^```{language}\n(.*?)^```$", page, re.MULTILINE | re.DOTALL)
