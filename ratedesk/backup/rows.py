"""A table's rows as lines of JSON.

`dumpdata` will not do: it cuts times to milliseconds, and reads each table at a different moment.
"""

import json
from base64 import b64encode
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from itertools import islice
from typing import Any

from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.models import Field, JSONField, Model
from django.utils.duration import duration_iso_string

_BATCH = 200


@contextmanager
def snapshot() -> Iterator[None]:
    """Every query inside sees the database as the first one did, and holds no writer up."""
    connection.ensure_connection()
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
        return
    sqlite: Any = connection
    usual, sqlite.transaction_mode = sqlite.transaction_mode, "DEFERRED"
    try:
        with transaction.atomic():
            yield
    finally:
        sqlite.transaction_mode = usual


def dump(model: type[Model]) -> Iterator[bytes]:
    names = [field.attname for field in _fields(model)]
    rows, key = model._base_manager.order_by("pk").values(*names), model._meta.pk.attname
    # By key, since a connection pooler allows no cursor on the server.
    batch = list(rows[:_BATCH])
    while batch:
        yield from (json.dumps(row, default=_text).encode() + b"\n" for row in batch)
        batch = list(rows.filter(pk__gt=batch[-1][key])[:_BATCH])


def load(model: type[Model], lines: Iterable[bytes]) -> None:
    """Plain INSERTs, so that no signal fires and no field sets a time of its own."""
    fields, quote = _fields(model), connection.ops.quote_name
    columns = ", ".join(quote(str(field.column)) for field in fields)
    marks = ", ".join(["%s"] * len(fields))
    statement = f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({marks})"
    rows = ([_value(f, row[f.attname]) for f in fields] for row in map(json.loads, lines))
    with connection.cursor() as cursor:
        while batch := list(islice(rows, _BATCH)):
            cursor.executemany(statement, batch)


def clear(model: type[Model]) -> None:
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}")


def reset_sequences(models: list[type[Model]]) -> None:
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)


def _fields(model: type[Model]) -> "list[Field[Any, Any]]":
    concrete = model._meta.local_concrete_fields
    return [field for field in concrete if not getattr(field, "generated", False)]


def _text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return duration_iso_string(value) if isinstance(value, timedelta) else str(value)


def _value(field: "Field[Any, Any]", stored: object) -> Any:
    if stored is None and isinstance(field, JSONField) and not field.null:
        return field.get_db_prep_value(None, connection)  # JSON's null, not SQL's
    return field.get_db_prep_save(None if stored is None else field.to_python(stored), connection)
