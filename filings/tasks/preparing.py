"""Getting a submission's pages ready, once its analysis is stored."""

import logging
from typing import Any

from celery import shared_task
from django.dispatch import receiver
from django.urls import get_resolver

from filings.comparisons import forget_sides
from filings.jobs.broker import publish_after_commit
from filings.jobs.results import analysis_adopted
from filings.kept import preparations
from filings.models.filings import Submission
from ratecalc.core.collector import collector_paused

log = logging.getLogger(__name__)

TASK = "filings.prepare"


@receiver(analysis_adopted)
def _ask(submission: Submission, **signal: Any) -> None:
    # A task of its own, so that the analyses that are waiting go first.
    if not submission.filing.is_closed:
        publish_after_commit(TASK, submission.pk, submission.analysis_id)


@shared_task(name=TASK)
def prepare(submission_id: int, analysis_id: int) -> None:
    """It has no row and no second try: where it is lost or fails, the pages do the work."""
    current = Submission.objects.filter(pk=submission_id, analysis=analysis_id)
    submission = current.select_related("analysis", "filing__carrier").first()
    if submission is None or submission.filing.is_closed:
        return
    get_resolver().url_patterns  # noqa: B018 (the pages declare what they need)
    with collector_paused():
        for preparation in preparations():
            try:
                preparation(submission)
            except Exception:
                log.exception("Could not prepare %s", preparation.__name__)
    forget_sides()
