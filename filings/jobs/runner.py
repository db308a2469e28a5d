"""One attempt at one job."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import DatabaseError, connection
from django.utils import timezone

from filings.jobs import queue
from filings.jobs.broker import publish
from filings.jobs.checking import check
from filings.jobs.reading import read_documents
from filings.jobs.results import keep_results
from filings.models.analyses import Analysis

log = logging.getLogger(__name__)


def run_analysis(analysis_id: int) -> None:
    job = queue.claim(analysis_id)
    if job is None:
        return

    def say(progress: str) -> None:
        queue.held(job).update(progress=progress[:300])

    try:
        with _heartbeat(job):
            read = read_documents(job.submission, say)
            say("Recomputing and checking")
            keep_results(job, read, check(job.submission, read.readings))
    except Exception as error:
        log.exception("Analysis %s failed on attempt %s", job.pk, job.attempts)
        reason = f"A fault in Ratedesk or its storage stopped it ({type(error).__name__})."
        queue.give_up(queue.held(job), reason)
        publish(queue.TASK, job.pk)


@contextmanager
def _heartbeat(job: Analysis) -> Iterator[None]:
    """Tell the sweeper that this worker is alive, however long the work takes."""
    finished = threading.Event()

    def beat() -> None:
        while not finished.wait(queue.HEARTBEAT.total_seconds()):
            try:
                queue.held(job).update(touched_at=timezone.now())
            except DatabaseError as error:
                log.warning("Analysis %s missed a heartbeat: %s", job.pk, error)
            finally:
                connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        finished.set()
