"""The demo's approvals, with the waivers and the determination that each needs."""

from collections.abc import Mapping

from django.db import transaction
from django.utils import timezone

from filings.models.filings import Submission
from ratedesk.demo.accounts import account
from reviews.decisions.unrun import unrun_law
from reviews.models.decisions import Determination, Outcome
from reviews.services.decisions import decide
from reviews.services.determinations import determine, mark_sent

_UNRUN = "The demo does not hold what this rule needs."


@transaction.atomic
def approve(submission: Submission, reasons: str, waivers: Mapping[int, str] | None = None) -> None:
    supervisor = account("supervisor")
    submission.refresh_from_db()
    unrun = {each.rule: _UNRUN for each in unrun_law(submission)}
    decision = decide(
        supervisor, submission, Outcome.APPROVED, reasons, waivers=waivers, rule_waivers=unrun
    )
    for determination in Determination.objects.filter(disposition=decision):
        determine(supervisor, determination, False, reasons)
        mark_sent(supervisor, determination, timezone.localdate())
