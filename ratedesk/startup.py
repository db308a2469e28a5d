"""Starting Django, for the commands that need it."""

import gc
import os
import tempfile
from contextlib import suppress
from pathlib import Path

from ratecalc.core.collector import collector_paused
from ratedesk.folders import prepare_data_folder


def configure(data: Path | None = None) -> None:
    # By default the collector walks all that is loaded many times a second.
    gc.set_threshold(20_000, 10, 10)
    if data:
        os.environ["RATEDESK_DATA"] = str(data)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ratedesk.settings")
    if os.environ.get("S3_BUCKET") and not os.environ.get("SECRET_KEY"):
        # Each host would make up a key of its own, and refuse the others' sessions and links.
        raise SystemExit("ratedesk: with S3_BUCKET, set SECRET_KEY, the same on every host.")
    if (os.environ.get("DATABASE_URL") or "sqlite").startswith("sqlite"):
        _require_recent_sqlite()
    prepare_data_folder()
    # Python picks this folder by writing to it. Once a disk is full, it would find none.
    with suppress(FileNotFoundError):
        tempfile.gettempdir()


def _require_recent_sqlite() -> None:
    import sqlite3

    # Jobs are claimed with UPDATE ... RETURNING.
    if sqlite3.sqlite_version_info < (3, 35):
        raise SystemExit(
            f"ratedesk: this Python has SQLite {sqlite3.sqlite_version}, and 3.35 or later is "
            "needed. Use a newer Python or system, or set DATABASE_URL to PostgreSQL."
        )


def start_django(data: Path | None = None) -> None:
    configure(data)
    import django

    with collector_paused():
        django.setup()
    # What is loaded by now stays for good, and no later collection need walk it.
    gc.freeze()
