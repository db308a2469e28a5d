"""Whether what Ratedesk runs on is in order."""

import logging
from typing import NamedTuple

from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Q
from django.db.models.functions import Now

from filings import storage
from filings.jobs import broker, queue
from filings.models.jobs import PENDING, JobStatus, job_kinds
from filings.outages import Outage, outage_behind

log = logging.getLogger(__name__)


class Check(NamedTuple):
    name: str
    fault: str
    """Empty where all is well. Anyone may read it."""
    vital: bool = False
    """Whether the fault keeps this host from serving at all."""


def run_checks() -> list[Check]:
    database = _database()
    return [database, _documents(), _broker(), *([] if database.fault else [_workers()])]


def _database() -> Check:
    try:
        executor = MigrationExecutor(connection)
        behind = executor.migration_plan(executor.loader.graph.leaf_nodes())
    except DatabaseError as error:
        log.warning("The database is not ready: %s", error)
        return Check("database", f"{Outage.DATABASE.summary}.", vital=True)
    return Check("database", "It needs `ratedesk manage migrate`." if behind else "", vital=True)


def _documents() -> Check:
    try:
        storage.probe()
    except OSError as error:
        log.warning("The document store is not ready: %s", error)
        if outage_behind(error) is Outage.DISK_FULL:
            return Check("documents", "The disk is full or nearly so. Uploads may be refused.")
        return Check("documents", f"{Outage.STORAGE.summary}.", vital=True)
    return Check("documents", "")


def _broker() -> Check:
    fault = "Redis is not answering. Uploads are kept, and analysed when it is back."
    return Check("broker", "" if broker.is_reachable() else fault)


def _workers() -> Check:
    a_while_ago = Now() - 3 * queue.STALE

    def any_job(condition: Q) -> bool:
        return any(kind.rows().filter(condition).exists() for kind in job_kinds())

    waiting = Q(status__in=PENDING, queued_at__lt=a_while_ago)
    alive = Q(status=JobStatus.RUNNING, touched_at__gt=a_while_ago)
    stalled = any_job(waiting) and not any_job(alive | Q(finished_at__gt=a_while_ago))
    fault = "Jobs are waiting and none is being done. See that a worker and beat are running."
    return Check("workers", fault if stalled else "")
