"""The life of a job of any kind: queued, running, and in the end done or failed."""

import logging
import os
import socket
from datetime import timedelta
from typing import TypeVar

from django.conf import settings
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.db.models.functions import Now
from django.utils import timezone

from filings.jobs.broker import publish, publish_after_commit
from filings.models.analyses import Analysis
from filings.models.filings import Submission
from filings.models.jobs import Job, JobStatus, job_kinds
from filings.outages import Outage
from filings.tracing import current_request_id

log = logging.getLogger(__name__)

J = TypeVar("J", bound=Job)

TASK = Analysis.task
MOST_ATTEMPTS = 3
# Measured by the database's clock, since those of several hosts may differ.
STALE = timedelta(seconds=settings.JOB_STALE_SECONDS)
HEARTBEAT = STALE / 6
LONGEST_OUTAGE = timedelta(hours=1)

WORKER_DIED = f"The worker stopped in the middle of it, {MOST_ATTEMPTS} times."


class JobLost(Exception):
    """Another attempt has the job, so this one must store nothing more."""


def enqueue(job: Job) -> None:
    """Save a new job, or one that has ended and is to run anew, and publish it after commit."""
    job.status, job.attempts, job.progress, job.failure = JobStatus.QUEUED, 0, "", ""
    job.queued_at = job.touched_at = timezone.now()
    job.finished_at, job.worker, job.request_id = None, "", current_request_id()
    job.save()
    publish_after_commit(job.task, job.pk)


def request_analysis(submission: Submission) -> None:
    """The caller holds the filing's lock."""
    last = submission.analyses.values_list("pk", flat=True).last() or 0
    # The update locks the row, so no worker can claim it before it can see our changes.
    reused = submission.analyses.filter(pk=last, status=JobStatus.QUEUED).update(
        queued_at=timezone.now()
    )
    if reused:
        publish_after_commit(TASK, last)
    else:
        enqueue(Analysis(submission=submission))


def analysis_obstacle(submission: Submission) -> str:
    """Why the results shown are not yet those of the submission as it stands; else empty."""
    last = submission.last_job()
    if last and last.pk == submission.analysis_id:
        return ""
    if last and last.status == JobStatus.FAILED:
        return "The analysis failed. Try it again first."
    return "The analysis has not finished."


def host_name() -> str:
    return socket.gethostname()[:80]


@transaction.atomic
def claim_job(kind: type[J], pk: int) -> J | None:
    """None where another worker has it. The attempt counts even if this worker dies."""
    queued = kind.rows().filter(pk=pk, status=JobStatus.QUEUED)
    claimed = queued.update(
        status=JobStatus.RUNNING,
        attempts=F("attempts") + 1,
        touched_at=Now(),
        worker=f"{host_name()}:{os.getpid()}",
    )
    return kind.rows().get(pk=pk) if claimed else None


def claim(analysis_id: int) -> Analysis | None:
    return claim_job(Analysis, analysis_id)


def held(job: J) -> QuerySet[J]:
    """The job's row, unless it has been taken from this attempt."""
    # A job that is queued anew counts its attempts from the start, so the count is not enough.
    return job.rows().filter(
        pk=job.pk, status=JobStatus.RUNNING, attempts=job.attempts, queued_at=job.queued_at
    )


def keep(job: Job, **values: object) -> None:
    """Write to the job's row, or raise JobLost.

    Call it in the transaction of the work that it records, after any other locks: the work is
    then stored once, by the attempt that holds the job, and a later attempt can resume from it.
    """
    if not held(job).update(touched_at=Now(), **values):
        raise JobLost


def note_progress(job: Job, note: str) -> None:
    """Pages show it as `job.progress`."""
    keep(job, progress=note[:300])


def renew(job: Job) -> None:
    """After a step is stored for good: a long job fails only where it gets no further."""
    now = timezone.now()
    keep(job, attempts=1, queued_at=now)
    job.attempts, job.queued_at = 1, now


def finish(job: Job, **values: object) -> None:
    """As `keep`, and the job is done."""
    keep(job, status=JobStatus.DONE, finished_at=timezone.now(), progress="", **values)


def give_up(jobs: QuerySet[Job], reason: str) -> None:
    """End these attempts: each job is queued again, or fails if it has had all its tries."""
    fail(jobs.filter(attempts__gte=MOST_ATTEMPTS), reason)
    jobs.filter(attempts__lt=MOST_ATTEMPTS).update(status=JobStatus.QUEUED, progress="")


def put_off(job: Job, outage: Outage) -> None:
    """Leave the job for a later sweep. An outage is not its fault, so the try does not count."""
    if job.queued_at < timezone.now() - LONGEST_OUTAGE:
        give_up(held(job), f"{outage.summary}.")
    else:
        held(job).update(
            status=JobStatus.QUEUED, attempts=F("attempts") - 1, progress="", touched_at=Now()
        )


def fail(jobs: QuerySet[Job], reason: str) -> None:
    if failed := jobs.update(
        status=JobStatus.FAILED, failure=reason, progress="", finished_at=timezone.now()
    ):
        log.error("Jobs failed for good", extra={"facts": {"jobs": failed, "reason": reason}})


def release_running() -> None:
    for kind in job_kinds():
        give_up(kind.rows().filter(status=JobStatus.RUNNING), WORKER_DIED)


def sweep(*, patience: bool = True) -> None:
    """Take jobs back from dead workers, and publish again what the broker may have lost."""
    silent = Q(touched_at__lt=Now() - STALE)
    overdue: list[Job] = []
    for kind in job_kinds():
        running = kind.rows().filter(status=JobStatus.RUNNING)
        queued = kind.rows().filter(status=JobStatus.QUEUED)
        with transaction.atomic():
            dead = [job.pk for job in _unlocked(running.filter(silent))]
            give_up(running.filter(pk__in=dead), WORKER_DIED)
            overdue += _unlocked(queued.filter(silent) if patience else queued)
    # What was cut short goes first, and no kind waits behind all of another.
    for job in sorted(overdue, key=lambda job: (not job.attempts, job.queued_at)):
        if not publish(job.task, job.pk):
            break
        job.rows().filter(pk=job.pk, status=JobStatus.QUEUED).update(touched_at=Now())


def _unlocked(jobs: QuerySet[Job]) -> list[Job]:
    """A host that vanished keeps its locks for minutes, and each sweep would hold up a worker."""
    return list(jobs.select_for_update(skip_locked=True, no_key=True).only("attempts", "queued_at"))
