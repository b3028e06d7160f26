"""Writes a command's result to a file or to standard output."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path

from django.core.management.base import CommandError


def write_out(content: Iterable[bytes], path: Path | None) -> None:
    """Write to `path`, or to standard output if that is None or `-`.

    A file appears whole or not at all, so a failed export does not spoil the last good one.
    """
    if path is None or str(path) == "-":
        sys.stdout.buffer.writelines(content)
        return
    if path.is_dir():
        raise CommandError(f"{path} is a folder; name a file")
    # A device or a pipe must be written to, not replaced.
    draft = path if path.exists() and not path.is_file() else _beside(path.resolve())
    try:
        file = draft.open("wb", buffering=1 << 18)
    except OSError as error:
        raise CommandError(f"cannot write {path}: {error.strerror}") from None
    try:
        with file:
            file.writelines(content)
        if draft != path:
            draft.replace(path.resolve())
    finally:
        if draft != path:
            draft.unlink(missing_ok=True)


def _beside(path: Path) -> Path:
    return path.with_name(f".{path.name}.{os.getpid()}.part")
