import os
from typing import Any

from celery import shared_task, signals
from django.conf import settings

from filings.jobs import queue
from filings.jobs.broker import every
from filings.jobs.recovery import recover_in_background
from filings.jobs.runner import run_analysis
from filings.models.analyses import Analysis
from ratecalc.reading.sandbox import start_spare


@shared_task(name=Analysis.task)
def analyse(analysis_id: int) -> None:
    run_analysis(analysis_id)


@signals.worker_process_init.connect
def _ready_a_reader(**details: Any) -> None:
    start_spare()


@signals.worker_process_init.connect
def _recover(**details: Any) -> None:
    # The embedded mode takes all its jobs back at start. On Windows, a signal would end a process.
    if settings.REDIS_URL and os.name == "posix":
        recover_in_background()


@every(queue.STALE.total_seconds() / 3, "filings.sweep")
def sweep() -> None:
    queue.sweep()
