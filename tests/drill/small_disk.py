"""A file system of the drill's own, small enough to fill: a tmpfs that no other process sees."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager, suppress

_MOUNT = 'mount -t tmpfs -o size=512m drill "$0" && exec "$@"'


def with_small_disk(folder, command):
    """The command, in a mount namespace where `folder` is that disk."""
    if os.geteuid() == 0:
        return ["unshare", "--mount", "sh", "-c", _MOUNT, folder, *command]
    # Root of a user namespace for the mount only, since PostgreSQL refuses to run as root.
    myself = ["unshare", f"--map-user={os.geteuid()}", f"--map-group={os.getegid()}"]
    return ["unshare", "--map-root-user", "--mount", "sh", "-c", _MOUNT, folder, *myself, *command]


def missing():
    if not shutil.which("unshare"):
        return "Linux's unshare is not installed"
    with tempfile.TemporaryDirectory() as folder:
        tried = subprocess.run(with_small_disk(folder, ["true"]), capture_output=True, text=True)
    return f"a private disk cannot be mounted: {tried.stderr.strip()}" if tried.returncode else ""


@contextmanager
def filled(disk):
    """Yields a function that takes up whatever room has come free since."""
    assert os.path.ismount(disk), "only the drill's own disk may be filled"
    ballast = disk / "ballast"
    with ballast.open("wb", buffering=0) as file:

        def top_up():
            with suppress(OSError):
                while file.write(bytes(1 << 20)):
                    pass

        try:
            top_up()
            yield top_up
        finally:
            ballast.unlink()
