"""Locating the data folder, the secret key in it, and the folders that ship with HAN."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent


def shipped(name: str) -> Path:
    """Return the folder `templates`, `static` or `fixtures`.

    In a checkout these stand beside the package; a wheel carries them inside it.
    """
    inside = _PACKAGE / name
    return inside if inside.is_dir() else _PACKAGE.parent / name


def data_folder() -> Path:
    """Return `HAN_DATA_DIR`, or else the user's data folder for HAN."""
    chosen = os.environ.get("HAN_DATA_DIR")
    return Path(chosen).expanduser().resolve() if chosen else platformdirs.user_data_path("han")


def secret_key(folder: Path) -> str:
    """Return the installation's key, from a file made on first use that only its owner reads."""
    path = folder / "secret-key"
    if not path.exists():
        # Two commands may start at once; the link lets one whole key win.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(64))
            draft.flush()
            os.fsync(draft.fileno())
            os.link(draft.name, path)
    return path.read_text().strip()
