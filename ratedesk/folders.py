"""Where the package's own files are, and where the user's data goes."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

_PACKAGE = Path(__file__).resolve().parent
ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent
"""Holds templates, static files and samples: inside a wheel, or at the top of a clone."""


def data_folder() -> Path:
    chosen = os.environ.get("RATEDESK_DATA")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("ratedesk")


def demo_folder() -> Path:
    """Unless a folder is named, the demo and its accounts stay apart from real data."""
    return data_folder() if os.environ.get("RATEDESK_DATA") else data_folder() / "demo"


def stored_secret_key() -> str:
    path = data_folder() / "secret-key"
    return path.read_text().strip() if path.exists() else ""


def prepare_data_folder() -> None:
    folder = data_folder()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not os.environ.get("SECRET_KEY") and not stored_secret_key():
        # Web and worker may start together. A link lets exactly one whole key win.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            os.link(draft.name, folder / "secret-key")
