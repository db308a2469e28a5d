"""Talking to Celery without ever depending on it."""

import logging
from collections.abc import Callable
from functools import partial

from celery import current_app, shared_task
from django.db import transaction

log = logging.getLogger(__name__)

# By default a publisher waits for ever on a frozen Redis.
_IMPATIENT = {"max_retries": 0, "socket_timeout": 1, "socket_connect_timeout": 1}


def publish(task: str, *arguments: object) -> bool:
    """False where the broker is down. The caller's row must let a sweeper try again."""
    try:
        with current_app.connection_for_write(transport_options=_IMPATIENT) as connection:
            current_app.send_task(task, arguments, connection=connection, retry=False)
    except Exception as error:
        log.warning("Could not publish %s: %s", task, error)
        return False
    return True


def publish_after_commit(task: str, *arguments: object) -> None:
    transaction.on_commit(partial(publish, task, *arguments))


def every(seconds: float, name: str) -> Callable[[Callable[[], None]], Callable[[], None]]:
    """Make a function a task that beat, or the embedded mode, sends at this interval."""

    def register(function: Callable[[], None]) -> Callable[[], None]:
        shared_task(name=name)(function)
        entry = {"task": name, "schedule": seconds, "options": {"expires": 2 * seconds}}
        current_app.conf.beat_schedule = {**current_app.conf.beat_schedule, name: entry}
        return function

    return register
