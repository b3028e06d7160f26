"""Renders an `Inventory` as a web page or a PDF. Each PDF is set in a process of its own."""

import hashlib
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import msgspec
from django.template.loader import render_to_string
from django.utils.translation import gettext

from archival.findingaids.printed import typesetter
from archival.findingaids.printed.inventory import Inventory
from records.cataloguing.refusals import Refused

CACHE_BYTES = 200_000_000
_TIMEOUT_SECONDS = 600
_IMPORT_ROOT = Path(__file__).resolve().parents[3]


def web_page(inventory: Inventory) -> bytes:
    return render_to_string("findingaids/inventory.html", {"aid": inventory}).encode()


def pdf(inventory: Inventory, cache_folder: Path | None) -> bytes:
    """Return the PDF. Public ones are cached in `cache_folder`, under a digest of all their text.

    So one is served again only if the records, read anew, would give the very same pages.
    """
    text = msgspec.json.encode(inventory)
    if cache_folder is None or inventory.staff:
        return _typeset(text)
    digest = hashlib.sha256(text + typesetter.LAYOUT.read_bytes()).hexdigest()
    path = cache_folder / f"{digest}.pdf"
    with suppress(OSError):
        return path.read_bytes()
    made = _typeset(text)
    with suppress(OSError):  # a full disk costs only the time to set it again
        _add_to_cache(made, path)
    return made


def _typeset(inventory: bytes) -> bytes:
    command = [sys.executable, "-m", typesetter.__name__]
    try:
        done = subprocess.run(
            command,
            input=inventory,
            stdout=subprocess.PIPE,
            cwd=_IMPORT_ROOT,
            timeout=_TIMEOUT_SECONDS,
            check=True,
        )
    except subprocess.SubprocessError as error:
        raise Refused(
            gettext("The PDF could not be made. Try an overview, or one series at a time.")
        ) from error
    return done.stdout


def _add_to_cache(made: bytes, path: Path) -> None:
    path.parent.mkdir(exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as temporary:
        temporary.write(made)
    Path(temporary.name).replace(path)
    # A finding aid bears its date, so one of yesterday will never be asked for again.
    now, size = path.stat().st_mtime, 0
    for each in sorted(path.parent.iterdir(), key=lambda each: -each.stat().st_mtime):
        status = each.stat()
        size += status.st_size
        if size > CACHE_BYTES or status.st_mtime < now - 24 * 3600:
            each.unlink()
