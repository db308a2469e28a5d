from django.db import transaction

from filings.errors import Refused
from filings.jobs.queue import analysis_obstacle
from filings.models.filings import Submission
from filings.models.people import Role, User
from filings.services.events import record
from filings.services.guards import lock_for
from ratecalc.wording import listing
from reviews.models.decisions import Disposition, Outcome
from reviews.services.approved_rates import put_in_force


def decision_obstacles(submission: Submission) -> list[str]:
    filing = submission.filing
    if not filing.is_open:
        return [f"The filing is {filing.get_status_display().lower()}."]
    if filing.latest_id != submission.pk:
        return [f"{submission} is not the latest. Review {str(filing.latest).lower()} first."]
    return []


def approval_obstacles(submission: Submission) -> list[str]:
    if waiting := analysis_obstacle(submission):
        return [waiting]
    assert submission.analysis is not None
    rated = set(submission.rates.values_list("plan_id", flat=True))
    if not rated:
        return ["It has no rates table, so there are no rates to approve."]
    found = list(submission.analysis.report["rate_defects"])
    issuer = submission.filing.carrier.issuer_id
    if foreign := sorted(plan for plan in rated if not plan.startswith(issuer)):
        found.append(
            f"Its rates table has plans that are not issuer {issuer}'s: {listing(foreign)}."
        )
    return found


@transaction.atomic
def decide(user: User, submission: Submission, outcome: Outcome, reasons: str) -> Disposition:
    filing = lock_for(user, submission.filing_id, Role.SUPERVISOR)
    submission = filing.submissions.get(pk=submission.pk)
    approving = outcome == Outcome.APPROVED
    found = decision_obstacles(submission) or (approval_obstacles(submission) if approving else [])
    if found:
        raise Refused(" ".join(found))
    if not reasons.strip():
        raise Refused("Give the reasons for the decision.")
    disposition = Disposition.objects.create(
        filing=filing, submission=submission, outcome=outcome, reasons=reasons, decided_by=user
    )
    filing.status = outcome
    filing.save()
    if approving:
        put_in_force(disposition)
    text = f"{outcome.label} submission {submission.number}"
    record(filing, user, outcome.value, text, number=submission.number)
    return disposition
