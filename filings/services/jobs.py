"""Jobs as a supervisor sees them: all of them, though a draft's says nothing of the draft."""

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from filings.errors import Refused
from filings.jobs.queue import request_analysis
from filings.models.analyses import PENDING, Analysis, JobStatus
from filings.models.people import Role, User
from filings.services.guards import lock, require_role


def unfinished_jobs() -> QuerySet[Analysis]:
    """Queued and running jobs, and those failures that no later job has made good."""
    later = Analysis.objects.filter(submission=OuterRef("submission"), pk__gt=OuterRef("pk"))
    pending = Q(status__in=PENDING)
    return Analysis.objects.filter(pending | Q(~Exists(later), status=JobStatus.FAILED))


@transaction.atomic
def retry_job(user: User, job: Analysis) -> None:
    require_role(user, Role.SUPERVISOR)
    lock(job.submission.filing_id)
    if not unfinished_jobs().filter(pk=job.pk, status=JobStatus.FAILED).exists():
        raise Refused(f"Job {job.pk} has not failed, or has been tried again already.")
    request_analysis(job.submission)
