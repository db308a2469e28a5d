"""Keep a small database of this release: python -m tests.releases.keep

Run it once, when a version is released. Every later release must open what it writes.
"""

import json
import os
import tarfile
import tempfile
import tomllib
from pathlib import Path

from ratedesk.startup import start_django

KEPT = ("ratedesk.sqlite3", "documents", "contents.json")


def keep(folder):
    from django.core.management import call_command
    from django.db import connection, transaction

    from tests.releases.contents import contents, opens
    from tests.support.files.folders import ROOT
    from tests.support.staged.routes import forms
    from tests.support.staged.world import World

    call_command("migrate", verbosity=0)
    with transaction.atomic():
        world = World()
    asked = [
        (world.people[who].username, url)
        for route in forms()
        if not forms()[route].startswith(("/accounts/", "/api/v1/schema"))
        for who, url in (("supervisor", world.url(route)), ("actuary", world.url(route)))
        if url
    ]
    with transaction.atomic():
        pages = {url: username for username, url in reversed(asked) if opens(username, url)}
        transaction.set_rollback(True)
    (folder / "contents.json").write_text(json.dumps(contents() | {"pages": pages}, indent=1))
    connection.cursor().execute("VACUUM")
    connection.close()
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    with tarfile.open(Path(__file__).parent / f"{version}.tar.xz", "x:xz") as archive:
        for name in KEPT:
            archive.add(folder / name, name)


if __name__ == "__main__":
    os.environ.update(DATABASE_URL="", REDIS_URL="", S3_BUCKET="", EMAIL_URL="")
    with tempfile.TemporaryDirectory() as data:
        start_django(Path(data))
        keep(Path(data))
