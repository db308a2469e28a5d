"""A file that a worker or beat keeps touching while it is connected, for `ratedesk health`."""

import socket
import time
from contextlib import suppress
from pathlib import Path

from ratedesk.folders import data_folder

INTERVAL_SECONDS = 5
SILENCE_SECONDS = 60


def touch(role: str) -> None:
    with suppress(OSError):  # a full disk must not stop the work
        _file(role).parent.mkdir(exist_ok=True)
        _file(role).touch()


def is_beating(role: str) -> bool:
    try:
        return time.time() - _file(role).stat().st_mtime < SILENCE_SECONDS
    except FileNotFoundError:
        return False


def _file(role: str) -> Path:
    # Containers share the data folder, but not their host names.
    return data_folder() / "pulses" / f"{role}-{socket.gethostname()}"
