"""What each new connection to PostgreSQL is told, and when an old one is tested."""

import time
from select import select
from typing import Any

from django.core.signals import request_started
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.signals import connection_created
from django.dispatch import receiver

_TRUSTED_SECONDS = 1


@receiver(connection_created)
def end_idle_transactions(connection: Any, **signal: Any) -> None:
    """A frozen client would keep its filing's lock for ever.

    Said here because PgBouncer refuses `options` at start-up. An operator's own take precedence.
    """
    if connection.vendor == "postgresql" and "options" not in connection.settings_dict["OPTIONS"]:
        connection.connection.execute("SET idle_in_transaction_session_timeout = '5min'")


@receiver(request_started)
def spare_a_busy_connection(**signal: Any) -> None:
    """Django tests it with a query before every request. Once a second will do.

    A server that closes a connection says so, and then it is tested at once.
    """
    database: Any = connections[DEFAULT_DB_ALIAS]
    if database.vendor != "postgresql" or database.connection is None:
        return
    now = time.monotonic()
    if now < getattr(database, "trusted_until", 0) and _is_quiet(database.connection):
        database.health_check_done = True
    else:
        database.trusted_until = now + _TRUSTED_SECONDS


def _is_quiet(connection: Any) -> bool:
    try:
        return not (connection.closed or select([connection], [], [], 0)[0])
    except ValueError:  # a descriptor past what select takes
        return False
