"""The parts of the benchmark, and the database that each is given."""

import os
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path
from typing import Literal, NamedTuple

from benchmarks.measuring import Row
from benchmarks.workload import Workload
from ratedesk.startup import start_django
from tests.support.processes.servers import Postgres


class Part(NamedTuple):
    module: str
    """Its `measure(workload)` yields rows. With a database, it is imported after Django is up."""
    database: Literal["", "SQLite", "PostgreSQL"] = ""


PARTS = {
    "engine": Part("engine"),
    "uploads": Part("uploads", "PostgreSQL"),
    "rates": Part("rates", "SQLite"),
    "pages": Part("pages", "PostgreSQL"),
    "pages-sqlite": Part("pages", "SQLite"),
    "large": Part("large", "PostgreSQL"),
    "comparison": Part("comparison"),
    "commands": Part("commands"),
    "throughput": Part("throughput", "PostgreSQL"),
    "intake": Part("intake"),
    "packets": Part("packets"),
    "judgement": Part("judgement"),
}


def measure(name: str, workload: Workload) -> list[Row]:
    """Call it in a process of its own, so that no part's imports or garbage slow another."""
    part = PARTS[name]
    with ExitStack() as stack:
        if part.database == "PostgreSQL" and Postgres.missing:
            return [Row.not_measured(name, Postgres.missing)]
        if part.database:
            url = stack.enter_context(Postgres()).url if part.database == "PostgreSQL" else ""
            _open_database(workload.folder / name, url)
        return list(import_module(f"benchmarks.{part.module}").measure(workload))


def _open_database(folder: Path, url: str) -> None:
    # Never the developer's own servers. Requests are counted, but none is refused.
    os.environ.update(dict.fromkeys(("REDIS_URL", "S3_BUCKET", "EMAIL_URL"), ""))
    os.environ.update(dict.fromkeys(("API_TOKEN_LIMIT", "API_DOWNLOAD_LIMIT"), "1000000"))
    os.environ.update(DATABASE_URL=url, SITE_URL="http://localhost", LOG_LEVEL="WARNING")
    os.environ["DJANGO_SETTINGS_MODULE"] = "ratedesk.settings"
    start_django(folder)
    from django.core.management import call_command

    call_command("migrate", verbosity=0)
