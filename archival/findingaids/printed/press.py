"""Makes printed finding aids. Each PDF is set in a process of its own."""

import hashlib
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import msgspec
from django.template.loader import render_to_string
from django.utils.translation import gettext

from archival.findingaids.aid import FindingAid
from archival.findingaids.printed import typesetter
from archival.findingaids.printed.inventory import Kind, compose
from records.cataloguing.refusals import Refused
from records.format.levels import Level

STORE_BYTES = 200_000_000
_SECONDS = 600
_PACKAGES = Path(__file__).resolve().parents[3]


def web_page(aid: FindingAid, down_to: Level | None) -> bytes:
    inventory = compose(aid, "inventory", down_to)
    return render_to_string("findingaids/inventory.html", {"aid": inventory}).encode()


def pdf(aid: FindingAid, kind: Kind, down_to: Level | None, store: Path | None) -> bytes:
    """Public PDFs are kept in `store` under a digest of all their text.

    So one is served again only if the records, read anew, would give the very same pages.
    """
    inventory = msgspec.json.encode(compose(aid, kind, down_to))
    if store is None or aid.staff:
        return _typeset(inventory)
    digest = hashlib.sha256(inventory + typesetter.LAYOUT.read_bytes()).hexdigest()
    path = store / f"{digest}.pdf"
    with suppress(OSError):
        return path.read_bytes()
    made = _typeset(inventory)
    with suppress(OSError):  # a full disk costs only the time to set it again
        _keep(made, path)
    return made


def _typeset(inventory: bytes) -> bytes:
    command = [sys.executable, "-m", typesetter.__name__]
    try:
        done = subprocess.run(
            command, input=inventory, stdout=subprocess.PIPE, cwd=_PACKAGES, timeout=_SECONDS,
            check=True,
        )  # fmt: skip
    except subprocess.SubprocessError as error:
        raise Refused(
            gettext("The PDF could not be made. Try an overview, or one series at a time.")
        ) from error
    return done.stdout


def _keep(made: bytes, path: Path) -> None:
    path.parent.mkdir(exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as draft:
        draft.write(made)
    Path(draft.name).replace(path)
    # A finding aid bears its date, so one of yesterday will never be asked for again.
    now, size = path.stat().st_mtime, 0
    for each in sorted(path.parent.iterdir(), key=lambda each: -each.stat().st_mtime):
        status = each.stat()
        size += status.st_size
        if size > STORE_BYTES or status.st_mtime < now - 24 * 3600:
            each.unlink()
