"""The package as a user gets it: from a wheel, or from a git address."""

import os
import re
import subprocess
import sys
import sysconfig
import tomllib
from urllib.request import ProxyHandler, build_opener

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.outside import ROOT, missing, program


def wheel(folder):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", folder, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    return next(folder.glob("*.whl"))


def git_address(_folder):
    if not (ROOT / ".git").exists() or not program("git"):
        missing("needs a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_address])
def test_the_installed_command_serves_imports_and_exports(source, tmp_path):
    # The dependencies are lent from this environment, so that the test needs no network.
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "env"], check=True)
    (packages,) = (tmp_path / "env").glob("lib/*/site-packages")
    (packages / "lent.pth").write_text(sysconfig.get_path("purelib"))
    install = "-m", "pip", "install", "-q", "--no-deps", "--no-index", "--no-build-isolation"
    subprocess.run([tmp_path / "env/bin/python", *install, source(tmp_path)], check=True)

    environment = {**os.environ, "HAN_DATA_DIR": str(tmp_path / "data"), "DATABASE_URL": ""}
    place = {"cwd": tmp_path, "env": environment, "text": True, "stdout": subprocess.PIPE}
    han = tmp_path / "env/bin/han"
    with subprocess.Popen([han, "serve", "--demo", "--port", "0"], **place) as server:
        try:
            greeting = "".join(server.stdout.readline() for _ in range(4))
            address = re.search(r"http://127\.0\.0\.1:\d+", greeting)[0]
            fetch = build_opener(ProxyHandler({})).open
            page = fetch(f"{address}/records/000000101/").read().decode()
            sheets = re.findall(r'href="(/static/[^"]+\.css)"', page)
            kinds = {fetch(address + sheet).headers.get_content_type() for sheet in sheets}
        finally:
            server.terminate()
    assert re.search(r"Password: \S{16}", greeting)
    assert "Sternegger" in page
    assert kinds == {"text/css"}

    codex = packages / "han/fixtures/demo/codex.txt"
    subprocess.run([han, "import", codex], check=True, **place)
    exported = subprocess.run([han, "export", "--to", "marcxml"], check=True, **place).stdout
    assert exported.count("<leader>") == 1  # and none of the demo's records


def test_the_requirements_pin_what_the_project_declares():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for file, declared in (
        ("requirements.txt", project["dependencies"]),
        ("requirements-dev.txt", project["optional-dependencies"]["dev"]),
    ):
        lines = re.findall(r"^([\w.-]+)==(\S+)", (ROOT / file).read_text(), re.MULTILINE)
        pins = {canonicalize_name(name): version for name, version in lines}
        for requirement in map(Requirement, declared):
            assert pins[canonicalize_name(requirement.name)] in requirement.specifier
