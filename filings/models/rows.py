"""Models from rows of SQL written by hand, for the queries that every API request makes.

`Model.objects.raw` works out how to read a row anew each time, which takes longer than the query.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, connections, models

M = TypeVar("M", bound=models.Model)


@cache
def columns(model: type[models.Model]) -> str:
    """For a SELECT, in the order that `from_row` takes."""
    table = model._meta.db_table
    return ", ".join(f'{table}."{field.column}"' for field in model._meta.concrete_fields)


def one_row(sql: str, values: Any) -> Sequence[Any] | None:
    with connection.cursor() as cursor:
        cursor.execute(sql, values)
        # To the end, or SQLite would not finish a statement that writes.
        return next(iter(cursor.fetchall()), None)


def from_row(model: type[M], row: Sequence[Any]) -> M:
    values, database = list(row), connections[DEFAULT_DB_ALIAS]
    for at, column, convert in _converters(model, database.vendor):
        values[at] = convert(values[at], column, database)
    return model.from_db(DEFAULT_DB_ALIAS, (), values)


@cache
def _converters(model: type[models.Model], vendor: str) -> list[tuple[int, Any, Any]]:
    found = (field.cached_col for field in model._meta.concrete_fields)
    return [
        (at, column, convert)
        for at, column in enumerate(found)
        for convert in (
            *connection.ops.get_db_converters(column),
            *column.get_db_converters(connection),
        )
    ]
