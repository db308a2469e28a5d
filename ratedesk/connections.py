"""What each new connection to PostgreSQL is told."""

from typing import Any

from django.db.backends.signals import connection_created
from django.dispatch import receiver


@receiver(connection_created)
def end_idle_transactions(connection: Any, **signal: Any) -> None:
    """A frozen client would keep its filing's lock for ever.

    Said here because PgBouncer refuses `options` at start-up. An operator's own take precedence.
    """
    if connection.vendor == "postgresql" and "options" not in connection.settings_dict["OPTIONS"]:
        connection.connection.execute("SET idle_in_transaction_session_timeout = '5min'")
