"""Accepting, dismissing and explaining findings."""

from collections.abc import Collection
from typing import Any

from django.db import transaction

from filings.errors import Refused
from filings.models.analyses import Finding
from filings.models.events import Audience, EventKind
from filings.models.filings import Submission
from filings.models.people import REVIEWERS, User
from filings.services.drafts import lock_draft
from filings.services.events import record
from filings.services.guards import lock_for
from reviews.findings.triage import figures_in
from reviews.models.triage import Assessment, Explanation, Verdict

LONGEST_REMARK = 10_000
_DONE = {Verdict.ACCEPTED: "Accepted", Verdict.DISMISSED: "Dismissed", Verdict.NONE: "Reopened"}


@transaction.atomic
def assess(
    user: User,
    submission: Submission,
    findings: Collection[int],
    verdict: Verdict,
    reason: str = "",
) -> None:
    filing = lock_for(user, submission.filing_id, *REVIEWERS)
    if not filing.is_open:
        raise Refused(
            f"The filing is {filing.get_status_display().lower()}: its findings are fixed."
        )
    if filing.latest_id != submission.pk:
        raise Refused("A newer submission has arrived. Work on its findings instead.")
    reason = reason.strip() if verdict == Verdict.DISMISSED else ""
    if verdict == Verdict.DISMISSED and not reason:
        raise Refused("Give the reason for dismissing it.")
    for finding in _current(submission, findings):
        Assessment.objects.create(**_remark(user, submission, finding, reason), verdict=verdict)
        text = f"{_DONE[verdict]} the finding “{finding.title}”" + (f": {reason}" if reason else "")
        record(filing, user, EventKind.FINDING_ASSESSED, text, audience=Audience.DEPARTMENT)


@transaction.atomic
def explain(user: User, submission: Submission, finding: int, text: str) -> None:
    """An empty text takes the explanation back."""
    draft = lock_draft(user, submission)
    (found,) = _current(draft, [finding])
    Explanation.objects.create(**_remark(user, draft, found, text.strip()))


def _current(submission: Submission, wanted: Collection[int]) -> list[Finding]:
    shown = Submission.objects.filter(pk=submission.pk).values("analysis")
    found = list(Finding.objects.filter(analysis__in=shown, pk__in=wanted))
    if not found or len(found) != len(set(wanted)):
        raise Refused("The submission has been analysed again. Reload its findings first.")
    return found


def _remark(user: User, submission: Submission, finding: Finding, text: str) -> dict[str, Any]:
    return {
        "submission": submission,
        "rule": finding.rule,
        "subject": finding.subject,
        "figures": figures_in(finding),
        "text": text,
        "author": user,
    }
