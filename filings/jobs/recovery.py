"""Taking a job back from a worker that died on this host, sooner than the sweeper would."""

import logging
import os
import threading
import time

from django.db import DatabaseError, connection

from filings.jobs import queue
from filings.jobs.broker import publish
from filings.models.jobs import Job, JobStatus, job_kinds

log = logging.getLogger(__name__)


def recover_in_background() -> None:
    """For a new worker process, which often takes the place of one that was killed."""
    threading.Thread(target=_recover_quietly, name="recovery", daemon=True).start()


def recover() -> None:
    here = {"status": JobStatus.RUNNING, "worker__startswith": f"{queue.host_name()}:"}
    running = [job for kind in job_kinds() for job in kind.rows().filter(**here)]
    if not (suspects := [job for job in running if not _is_alive(job)]):
        return
    # Two hosts or containers may bear one name, so the job must miss a heartbeat too.
    time.sleep(1.5 * queue.HEARTBEAT.total_seconds())
    for job in suspects:
        queue.give_up(queue.held(job).filter(touched_at=job.touched_at), queue.WORKER_DIED)
        publish(job.task, job.pk)


def _recover_quietly() -> None:
    try:
        recover()
    except DatabaseError as error:
        log.warning("Left the jobs of dead workers to the sweeper: %s", error)
    finally:
        connection.close()


def _is_alive(job: Job) -> bool:
    """In a container that is started again, the new process may have the old one's id."""
    pid = int(job.worker.rpartition(":")[2])
    try:
        os.kill(pid, 0)
    except OSError as error:
        return not isinstance(error, ProcessLookupError)
    return pid != os.getpid()
