"""One attempt at one job, of any kind."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import DatabaseError, connection
from django.db.models.functions import Now
from django.utils.text import capfirst

from filings.errors import Refused
from filings.jobs import queue
from filings.jobs.broker import publish
from filings.models.jobs import Job
from filings.outages import outage_behind
from filings.storage import DamagedDocument
from filings.tracing import traced

log = logging.getLogger(__name__)


def run_job(kind: type[queue.J], pk: int, work: Callable[[queue.J], None]) -> None:
    """Claim the job and do its work, which ends by calling `queue.finish`.

    If the work raises Refused, the job fails at once with that message. After any other error it
    is tried again, so whatever the work stores must go with a `queue.keep` or `queue.finish`.
    """
    job = queue.claim_job(kind, pk)
    if job is None:
        return
    name, facts = capfirst(kind._meta.verbose_name), {"job": job.pk, "attempt": job.attempts}
    began = time.monotonic()
    with traced(job.request_id), _heartbeat(job):
        log.info("%s started", name, extra={"facts": facts})
        try:
            work(job)
            end = "finished"
        except queue.JobLost:
            end = "discarded: another attempt has the job"
        except Refused as refusal:
            queue.fail(queue.held(job), str(refusal))
            end = "refused"
        except Exception as error:
            log.exception("%s stopped", name, extra={"facts": facts})
            _release(job, error)
            return
        seconds = round(time.monotonic() - began, 2)
        log.info("%s %s", name, end, extra={"facts": facts | {"seconds": seconds}})


def _release(job: Job, error: Exception) -> None:
    outage = outage_behind(error)
    if outage is None:
        queue.give_up(queue.held(job), _reason(error))
        publish(job.task, job.pk)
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
def _heartbeat(job: Job) -> Iterator[None]:
    """Tell the sweeper that this worker is alive, however long the work takes."""
    finished = threading.Event()

    def beat() -> None:
        while not finished.wait(queue.HEARTBEAT.total_seconds()):
            try:
                queue.held(job).update(touched_at=Now())
            except DatabaseError as error:
                log.warning("Job %s of %s missed a heartbeat: %s", job.pk, job.task, error)
            finally:
                connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        finished.set()
