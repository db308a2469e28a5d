"""Getting a submission's pages ready, once its analysis is stored."""

import gc
import logging
from typing import Any

from celery import shared_task
from django.dispatch import receiver
from django.urls import get_resolver

from filings.comparisons import forget_sides
from filings.jobs.results import analysis_adopted
from filings.kept import PREPARE_TASK, Stage, preparations, prepare_later
from filings.models.filings import Submission
from ratecalc.development.bundle import Bundle
from ratecalc.reading.sandbox import start_spare

log = logging.getLogger(__name__)

_MANY_PLANS = 30
"""A draft is analysed again and again, and a smaller one's pages are soon worked out."""


@receiver(analysis_adopted)
def _ask(submission: Submission, bundle: Bundle | None = None, **signal: Any) -> None:
    is_large = bundle is not None and len(bundle.plans) > _MANY_PLANS
    if not submission.filing.is_closed and (is_large or not submission.is_draft):
        prepare_later(submission)


@shared_task(name=PREPARE_TASK)
def prepare(submission_id: int, analysis_id: int) -> None:
    """It has no row and no second try: where it is lost or fails, the pages do the work."""
    current = Submission.objects.filter(pk=submission_id, analysis=analysis_id)
    submission = current.select_related("analysis", "filing__carrier").first()
    if submission is None or submission.filing.is_closed:
        return
    get_resolver().url_patterns  # noqa: B018 (the pages declare what they need)
    for stage in Stage:
        for preparation in preparations(stage):
            try:
                preparation(submission)
            except Exception:
                log.exception("Could not prepare %s", preparation.__name__)
        forget_sides()
        gc.collect()
    start_spare()  # for the next analysis, as opening the workbooks took the last one
