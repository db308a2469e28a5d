"""Every list, market page and tab with 1,000 filings stored, against the same page with 10."""

import gc
from collections.abc import Callable, Iterator
from functools import partial
from operator import truediv
from statistics import median

from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.backends.base.base import BaseDatabaseWrapper

from benchmarks import crowd, tour
from benchmarks.measuring import Row, T, in_turns, shown
from benchmarks.workload import Workload
from filings.models.filings import Filing

MOST_SLOWING = 1.5


def measure(workload: Workload) -> Iterator[Row]:
    pages, stored = tour.pages(workload.issuers), Filing.objects.count()
    few, many = _copy_of_database(), connections[DEFAULT_DB_ALIAS]
    crowd.fill_to(workload.filings_stored, last_year=tour.YEARS[0] - 2)
    if many.vendor == "postgresql":
        for database in (few, many):
            database.cursor().execute("VACUUM ANALYZE")  # as autovacuum would have
    quick = steady = 0
    for page in pages:
        were, are = (_on(database, page.queries) for database in (few, many))
        gc.freeze()  # or collecting before each run would take longer than the run
        tasks = (partial(_on, database, page.get) for database in (few, many))
        then, now = in_turns(*tasks, runs=workload.many_runs)
        # Pair by pair: the two medians could come one from a busy spell and one from a quiet one.
        slowing = median(map(truediv, now, then))
        quick, steady = quick + (slowing <= MOST_SLOWING), steady + (were == are)
        times = f"{shown(median(now))} against {shown(median(then))}: {slowing:.2f} times"
        yield Row(str(page), f"{times}; {are} queries against {were}")
    work = f"Pages with {workload.filings_stored:,} filings, against {stored}"
    for count, target in ((quick, f"at most {MOST_SLOWING} times"), (steady, "the same queries")):
        measured = f"{count} of {len(pages)} pages, on {many.display_name}"
        yield Row(work, measured, target, count == len(pages))


def _copy_of_database() -> BaseDatabaseWrapper:
    copy = connection.copy()
    name = copy.settings_dict["NAME"]
    copy.settings_dict["NAME"] = f"{name}_few"
    if connection.vendor == "postgresql":
        connection.cursor().execute(f"CREATE DATABASE {name}_few TEMPLATE {name}")
    else:
        connection.cursor().execute("VACUUM INTO %s", [f"{name}_few"])
    return copy


def _on(database: BaseDatabaseWrapper, task: Callable[[], T]) -> T:
    connections[DEFAULT_DB_ALIAS] = database
    return task()
