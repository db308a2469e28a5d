"""Talking to Celery without ever depending on it."""

import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextvars import copy_context
from functools import partial

from celery import current_app, shared_task
from django.conf import settings
from django.db import transaction

from filings.tracing import current_request_id

log = logging.getLogger(__name__)

REQUEST_HEADER = "ratedesk_request"

_LAST = 9
"""Redis serves priority 0 first."""
# By default a publisher waits for ever on a frozen Redis.
_IMPATIENT = {"max_retries": 0, "socket_timeout": 1, "socket_connect_timeout": 1}
# Those seconds add up over a request's tasks, and do not cover looking up Redis's name.
_publisher = ThreadPoolExecutor(max_workers=1, thread_name_prefix="publisher")


def publish(
    task: str, *arguments: object, expires: float | None = None, last: bool = False
) -> bool:
    """False where the broker is down. The caller's row must let a sweeper try again."""
    try:
        with current_app.connection_for_write(transport_options=_IMPATIENT) as connection:
            current_app.send_task(
                task,
                arguments,
                connection=connection,
                retry=False,
                expires=expires,
                priority=_LAST if last else None,
                headers={REQUEST_HEADER: current_request_id()},
            )
    except Exception as error:
        log.warning("Could not publish %s: %s", task, error)
        return False
    return True


def publish_after_commit(task: str, *arguments: object, last: bool = False) -> None:
    """The caller never waits for Redis. With `last`, every other task there goes first."""
    send = partial(publish, task, *arguments, last=last)
    if settings.REDIS_URL:
        transaction.on_commit(partial(_publisher.submit, copy_context().run, send))
    else:
        transaction.on_commit(send)


def finish_publishing() -> None:
    """A worker's process that has grown is ended right after its task, with its threads."""
    if settings.REDIS_URL:
        wait([_publisher.submit(bool)], timeout=5)


def is_reachable() -> bool:
    try:
        with current_app.connection_for_write(transport_options=_IMPATIENT) as connection:
            connection.ensure_connection(max_retries=0)
    except Exception:
        return False
    return True


def every(seconds: float, name: str) -> Callable[[Callable[[], None]], Callable[[], None]]:
    """Make a function a task that beat, or the embedded mode, sends at this interval."""

    def register(function: Callable[[], None]) -> Callable[[], None]:
        shared_task(name=name)(function)
        # Long enough to outlast a queue of analyses, and any difference between hosts' clocks.
        options = {"expires": max(2 * seconds, 600)}
        entry = {"task": name, "schedule": seconds, "options": options}
        current_app.conf.beat_schedule = {**current_app.conf.beat_schedule, name: entry}
        return function

    return register
