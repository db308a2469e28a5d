"""The moves that are no decision: an issuer withdraws, a supervisor reopens."""

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from filings.errors import Refused
from filings.jobs.queue import analysis_obstacle
from filings.models.events import EventKind
from filings.models.filings import Filing, Submission
from filings.models.people import Role, User
from filings.parameters import current_parameters, parameters_for
from filings.services.events import record
from filings.services.guards import lock_as_issuer, lock_carrier, lock_for
from filings.services.reanalysis import analyse_again
from filings.services.status import Transition, move
from filings.services.submitting import standing_rival
from ratecalc import ENGINE_VERSION
from reviews.models.decisions import Disposition, Outcome, Reopening
from reviews.rates.standing import standing_approval
from reviews.services.clock import review_of, set_dates
from reviews.services.notifications import notify, supervisors
from reviews.services.reasons import given, require_open


@transaction.atomic
def withdraw(user: User, filing: Filing, reason: str) -> None:
    filing = lock_as_issuer(user, filing.pk)
    require_open(filing)
    reason = given(reason, "the reason for withdrawing")
    move(filing, Transition.WITHDRAW)
    record(filing, user, EventKind.WITHDRAWN, f"Withdrew the filing: {reason}")
    if approval := standing_approval(filing):
        news = "The withdrawn filing's approved rates stay in force, unless you take them out."
        notify(supervisors(filing), filing, news, approval.submission.url("decision"))


@transaction.atomic
def reopen(user: User, filing: Filing, reason: str) -> Reopening:
    """A new review period starts today. Approved rates stay in force."""
    filing = lock_for(user, filing.pk, Role.SUPERVISOR)
    decision = filing.dispositions.last()
    if not Transition.REOPEN.is_legal_for(filing) or decision is None:
        raise Refused("Only a filing that is approved or disapproved can be reopened.")
    reason = given(reason, "the reason for reopening")
    lock_carrier(filing)
    if standing_rival(filing):
        raise Refused("The issuer has since made another filing for this market and date.")
    if decision.outcome == Outcome.APPROVED:
        filing.approved = decision.submission
    if decision.analysis_id is None:
        # Loaded as history: its findings must outlast the analyses to come.
        decision.analysis = decision.submission.analysis
        decision.save()
    move(filing, Transition.REOPEN)
    review = review_of(filing)
    review.reopened_on, review.extended_to = timezone.localdate(), None
    set_dates(review, parameters_for(filing.plan_year))
    if any(map(_is_outdated, [decision.submission, *filing.submissions.drafts()])):
        analyse_again(Filing.objects.filter(pk=filing.pk))
    reopening = Reopening.objects.create(disposition=decision, reason=reason, reopened_by=user)
    record(filing, user, EventKind.REOPENED, f"Reopened the filing: {reason}")
    return reopening


def _is_outdated(submission: Submission) -> bool:
    """Whether anything that its analysis rests on changed while the filing was closed."""
    analysis, filing = submission.analysis, submission.filing
    if analysis is None or analysis_obstacle(submission):
        return True
    used = analysis.parameters
    now = current_parameters().for_filing(used["state"], used["year"], used["issuer"])
    prior_year = Disposition.objects.filter(
        filing__carrier=filing.carrier_id,
        filing__market=filing.market,
        filing__effective_date__year=(filing.plan_year or 0) - 1,
        outcome=Outcome.APPROVED,
    ).filter(
        Q(decided_at__gt=analysis.queued_at) | Q(revocation__revoked_at__gt=analysis.queued_at)
    )
    return analysis.engine_version != ENGINE_VERSION or now.to_json() != used or prior_year.exists()
