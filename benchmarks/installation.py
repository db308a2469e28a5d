"""Real server processes on this process's own database and data folder."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.db import connection
from redis import Redis

from benchmarks.measuring import busy_seconds
from benchmarks.processes import parent
from filings.models.people import User
from filings.models.tokens import Scope
from filings.services.tokens import issue_token
from ratedesk.web import gunicorn
from tests.support.processes.servers import wait_for
from tests.support.processes.site import Site


@contextmanager
def site(redis_url: str = "") -> Iterator[Any]:
    database = os.environ["DATABASE_URL"]
    with Site(settings.DATA_DIR, DATABASE_URL=database, REDIS_URL=redis_url) as started:
        try:
            yield started
        except Exception as error:
            error.add_note(f"The servers' log ends:\n{started.log[-3000:]}")
            raise


def start_gunicorn(site: Any, processes: int = gunicorn.workers) -> Any:
    """With the settings that a deployment gets."""
    options = ("--bind", f"127.0.0.1:{site.port}", "--workers", str(processes))
    command = (sys.executable, "-m", "gunicorn", "-c", f"python:{gunicorn.__name__}", *options)
    return site.await_ready(site.spawn(*command))


def postgres_pid() -> int:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_backend_pid()")
        return parent(cursor.fetchone()[0])


def wait_until_idle(redis: Any) -> None:
    """After an analysis a worker goes on to prepare its pages, which no row shows."""

    def is_idle() -> bool:
        before = busy_seconds()
        time.sleep(0.5)
        return busy_seconds() - before < 0.2 and not broker.llen("celery")

    with Redis.from_url(redis.url) as broker:
        wait_for(is_idle, "a quiet machine", seconds=600)


def token_of(user: User) -> str:
    return issue_token(user, "Benchmark", Scope)
