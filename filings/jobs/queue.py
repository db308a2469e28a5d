"""The life of an Analysis row: queued, running, and in the end done or failed."""

import logging
import os
import socket
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Now
from django.utils import timezone

from filings.jobs.broker import publish, publish_after_commit
from filings.models.analyses import Analysis, JobStatus
from filings.models.filings import Submission
from filings.outages import Outage

log = logging.getLogger(__name__)

TASK = "filings.analyse"
MOST_ATTEMPTS = 3
# Measured by the database's clock, since those of several hosts may differ.
STALE = timedelta(seconds=settings.JOB_STALE_SECONDS)
HEARTBEAT = STALE / 6
LONGEST_OUTAGE = timedelta(hours=1)

_WORKER_DIED = f"The worker stopped in the middle of it, {MOST_ATTEMPTS} times."


def request_analysis(submission: Submission) -> None:
    """The caller holds the filing's lock."""
    last = submission.analyses.values_list("pk", flat=True).last() or 0
    # The update locks the row, so no worker can claim it before it can see our changes.
    reused = submission.analyses.filter(pk=last, status=JobStatus.QUEUED).update(
        queued_at=timezone.now()
    )
    publish_after_commit(TASK, last if reused else submission.analyses.create().pk)


def analysis_obstacle(submission: Submission) -> str:
    """Why the results shown are not yet those of the submission as it stands; else empty."""
    last = submission.last_job()
    if last and last.pk == submission.analysis_id:
        return ""
    if last and last.status == JobStatus.FAILED:
        return "The analysis failed. Try it again first."
    return "The analysis has not finished."


@transaction.atomic
def claim(analysis_id: int) -> Analysis | None:
    """None where another worker has it. The attempt counts even if this worker dies."""
    claimed = Analysis.objects.filter(pk=analysis_id, status=JobStatus.QUEUED).update(
        status=JobStatus.RUNNING,
        attempts=F("attempts") + 1,
        touched_at=Now(),
        worker=f"{socket.gethostname()[:80]}:{os.getpid()}",
    )
    return Analysis.objects.get(pk=analysis_id) if claimed else None


def held(job: Analysis) -> QuerySet[Analysis]:
    """The job's row, unless it has been taken from this attempt."""
    return Analysis.objects.filter(pk=job.pk, status=JobStatus.RUNNING, attempts=job.attempts)


def give_up(jobs: QuerySet[Analysis], reason: str) -> None:
    """End these attempts: each job is queued again, or fails if it has had all its tries."""
    _fail(jobs.filter(attempts__gte=MOST_ATTEMPTS), reason)
    jobs.filter(attempts__lt=MOST_ATTEMPTS).update(status=JobStatus.QUEUED, progress="")


def put_off(job: Analysis, outage: Outage) -> None:
    """Leave the job for a later sweep. An outage is not its fault, so the try does not count."""
    if job.queued_at < timezone.now() - LONGEST_OUTAGE:
        give_up(held(job), f"{outage.summary}.")
    else:
        held(job).update(
            status=JobStatus.QUEUED, attempts=F("attempts") - 1, progress="", touched_at=Now()
        )


def _fail(jobs: QuerySet[Analysis], reason: str) -> None:
    if failed := jobs.update(
        status=JobStatus.FAILED, failure=reason, progress="", finished_at=timezone.now()
    ):
        log.error("Jobs failed for good", extra={"facts": {"jobs": failed, "reason": reason}})


def release_running() -> None:
    give_up(Analysis.objects.filter(status=JobStatus.RUNNING), _WORKER_DIED)


def sweep(*, patience: bool = True) -> None:
    """Take jobs back from dead workers, and publish again what the broker may have lost."""
    silent = Analysis.objects.filter(status=JobStatus.RUNNING, touched_at__lt=Now() - STALE)
    give_up(silent, _WORKER_DIED)
    queued = Analysis.objects.filter(status=JobStatus.QUEUED)
    overdue = queued.filter(touched_at__lt=Now() - STALE) if patience else queued
    for pk in list(overdue.values_list("pk", flat=True)):
        if not publish(TASK, pk):
            break
        queued.filter(pk=pk).update(touched_at=Now())
