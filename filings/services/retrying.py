from django.db import transaction

from filings.errors import Refused
from filings.jobs.queue import request_analysis
from filings.models.analyses import JobStatus
from filings.models.filings import Submission
from filings.models.people import REVIEWERS, Role, User
from filings.services.guards import lock_for


@transaction.atomic
def retry_analysis(user: User, submission: Submission) -> None:
    lock_for(user, submission.filing_id, Role.ACTUARY, *REVIEWERS)
    last = submission.last_job()
    if last is None or last.status != JobStatus.FAILED:
        raise Refused("There is no failed analysis to try again.")
    request_analysis(submission)
