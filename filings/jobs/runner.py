"""One attempt at one job."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import DatabaseError, connection
from django.db.models.functions import Now

from filings.jobs import queue
from filings.jobs.broker import publish
from filings.jobs.checking import check
from filings.jobs.reading import read_documents
from filings.jobs.results import keep_results
from filings.models.analyses import Analysis
from filings.outages import outage_behind
from filings.storage import DamagedDocument
from filings.tracing import traced
from ratecalc.core.collector import collector_paused
from ratecalc.reading.sandbox import start_spare

log = logging.getLogger(__name__)


def run_analysis(analysis_id: int) -> None:
    job = queue.claim(analysis_id)
    if job is None:
        return
    facts = {"job": job.pk, "attempt": job.attempts}
    began = time.monotonic()
    with traced(job.request_id), _heartbeat(job):
        log.info("Analysis started", extra={"facts": facts})
        try:
            kept = _analyse(job)
        except Exception as error:
            log.exception("Analysis stopped", extra={"facts": facts})
            _release(job, error)
        else:
            seconds = round(time.monotonic() - began, 2)
            end = "finished" if kept else "discarded: another attempt has the job"
            log.info("Analysis %s", end, extra={"facts": facts | {"seconds": seconds}})


def _analyse(job: Analysis) -> bool:
    def say(progress: str) -> None:
        queue.held(job).update(progress=progress[:300])

    read = read_documents(job.submission, say)
    start_spare()
    say("Recomputing and checking")
    with collector_paused():
        return keep_results(job, read, check(job.submission, read.readings))


def _release(job: Analysis, error: Exception) -> None:
    outage = outage_behind(error)
    if outage is None:
        queue.give_up(queue.held(job), _reason(error))
        publish(queue.TASK, job.pk)
        return
    # The database may be what is down. If it stays so, the sweeper takes the job back.
    deadline = time.monotonic() + queue.STALE.total_seconds()
    while time.monotonic() < deadline:
        try:
            queue.put_off(job, outage)
            return
        except DatabaseError:
            connection.close()
            time.sleep(0.5)


def _reason(error: Exception) -> str:
    if isinstance(error, DamagedDocument | FileNotFoundError):
        return (
            "The stored copy of a file is missing or damaged. "
            "Upload it again, or ask the Department to restore it."
        )
    return f"A fault in Ratedesk stopped it ({type(error).__name__})."


@contextmanager
def _heartbeat(job: Analysis) -> Iterator[None]:
    """Tell the sweeper that this worker is alive, however long the work takes."""
    finished = threading.Event()

    def beat() -> None:
        while not finished.wait(queue.HEARTBEAT.total_seconds()):
            try:
                queue.held(job).update(touched_at=Now())
            except DatabaseError as error:
                log.warning("Analysis %s missed a heartbeat: %s", job.pk, error)
            finally:
                connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        finished.set()
