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

from benchmarks.measuring import timed
from benchmarks.processes import descendants, family_seconds, parent
from filings.models.people import User
from filings.models.tokens import Scope
from filings.services.tokens import issue_token
from ratedesk.web import gunicorn
from tests.support.application.app import pages_as
from tests.support.processes.pipeline import loopback_session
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


def wait_until_idle(redis: Any, site: Any) -> None:
    """After an analysis a worker goes on to prepare its pages, which no row shows."""

    running = [each for each in site.processes if each.returncode is None]
    workers = [each for each in running if "worker" in each.args]

    def busy() -> float:
        return sum(family_seconds(each.pid) for each in running)

    def is_idle() -> bool:
        before = busy()
        # One with no reader standing by is having its process replaced, and may hold a task.
        are_ready = all(len(descendants(each.pid)) > 1 for each in workers)
        time.sleep(1)
        return are_ready and abs(busy() - before) < 0.05 and not broker.keys("celery*")

    with Redis.from_url(redis.url) as broker:
        wait_for(is_idle, "idle servers", seconds=600)


def drop_preparations(redis: Any) -> None:
    """They wait in a list of their own, named for its priority."""
    with Redis.from_url(redis.url) as broker:
        for name in broker.scan_iter("celery?*"):
            broker.delete(name)


def browser_of(viewer: User) -> Any:
    browser, name = loopback_session(), settings.SESSION_COOKIE_NAME
    browser.cookies[name] = pages_as(viewer).cookies[name].value
    return browser


def view(site: Any, viewer: User, url: str) -> float:
    """Seconds until the page's last byte."""
    with browser_of(viewer) as browser:
        return timed(lambda: browser.get(site.url + url).raise_for_status())


def token_of(user: User) -> str:
    return issue_token(user, "Benchmark", Scope)
