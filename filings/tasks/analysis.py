from typing import Any

from celery import shared_task, signals

from filings.jobs import queue
from filings.jobs.broker import every
from filings.jobs.runner import run_analysis
from filings.models.analyses import Analysis
from ratecalc.reading.sandbox import start_spare


@shared_task(name=Analysis.task)
def analyse(analysis_id: int) -> None:
    run_analysis(analysis_id)


@signals.worker_process_init.connect
def _ready_a_reader(**details: Any) -> None:
    start_spare()


@every(queue.STALE.total_seconds() / 3, "filings.sweep")
def sweep() -> None:
    queue.sweep()
