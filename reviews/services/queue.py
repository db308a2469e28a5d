"""Assigning a filing, and keeping what the queue shows of it up to date."""

from typing import Any

from django.db import transaction
from django.dispatch import receiver

from filings.errors import Refused
from filings.jobs.results import analysis_adopted
from filings.models.events import Event, EventKind
from filings.models.filings import Filing, Submission
from filings.models.people import REVIEWERS, Role, User
from filings.services.events import event_recorded, record
from filings.services.guards import lock_for
from filings.services.status import Transition, move
from ratecalc.rules.findings import Severity
from reviews.findings.triage import triaged
from reviews.models.reviews import Review
from reviews.models.triage import Assessment, Verdict
from reviews.services.clock import review_of
from reviews.services.reasons import require_open

_OVERTAKE_A_RECOMMENDATION = {
    EventKind.SUBMITTED,
    EventKind.ROUND_SENT,
    EventKind.RESPONSES_SENT,
    EventKind.REOPENED,
}


@transaction.atomic
def assign(user: User, filing: Filing, reviewer: User) -> None:
    filing = lock_for(user, filing.pk, Role.SUPERVISOR)
    require_open(filing)
    if not (reviewer.is_active and reviewer.role in REVIEWERS):
        raise Refused("Only an active reviewer, supervisor or consulting actuary can be assigned.")
    review = review_of(filing)
    if review.reviewer_id == reviewer.pk:
        return
    review.reviewer = reviewer
    review.save()
    take_up(filing)
    record(
        filing, user, EventKind.ASSIGNED, f"Assigned the review to {reviewer}", reviewer=reviewer.pk
    )


def take_up(filing: Filing) -> None:
    if Transition.TAKE_UP.is_legal_for(filing):
        move(filing, Transition.TAKE_UP)


@receiver(event_recorded)
def _follow(event: Event, **signal: Any) -> None:
    if event.kind in _OVERTAKE_A_RECOMMENDATION:
        Review.objects.filter(filing=event.filing).update(recommendation=None)
    if (
        event.kind in (EventKind.SUBMITTED, EventKind.FINDING_ASSESSED, EventKind.REOPENED)
        and event.filing
    ):
        _count_dismissed(Submission.objects.get(pk=event.filing.latest_id or 0))


@receiver(analysis_adopted)
def _follow_analysis(submission: Submission, **signal: Any) -> None:
    if submission.filing.latest_id == submission.pk:
        _count_dismissed(submission)


def _count_dismissed(latest: Submission) -> None:
    said = Assessment.objects.filter(submission__filing=latest.filing_id)
    if said.filter(verdict=Verdict.DISMISSED).exists():
        count = sum(
            entry.finding.severity == Severity.ERROR and entry.verdict == Verdict.DISMISSED
            for entry in triaged(latest)
        )
        Review.objects.filter(filing=latest.filing_id).update(dismissed_errors=count)
