"""What follows when a supervisor settles the print of a filing that was loaded as history."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import receiver

from filings.errors import Refused
from filings.jobs.results import analysis_adopted
from filings.models.events import Audience, EventKind
from filings.models.filings import Submission
from filings.models.packets import Printout
from filings.models.people import User
from filings.models.plans import Premiums
from filings.services.events import record
from filings.services.reanalysis import analyse_again, later_years
from filings.stored import rate_sets
from reviews.models.approved_rates import ApprovedRate
from reviews.models.decisions import Disposition, Outcome
from reviews.rates.standing import standing_approval
from reviews.services.approved_rates import put_in_force, take_out_of_force
from reviews.services.decisions import approval_obstacles

_CONFIRMED = "Loaded as history. Its rates were read from print, and confirmed against it."
_UNCONFIRMED = "Loaded as history. Its rates, read from print, are no longer confirmed."


def printed_rates(submission: Submission) -> dict[str, Any] | None:
    """As `Printout.rates`, where its rates are read from print."""
    own = Printout.objects.filter(document__in=submission.documents.current())
    return next(filter(None, own.values_list("rates", flat=True)), None)


@receiver(analysis_adopted)
def _follow(submission: Submission, **signal: Any) -> None:
    filing = submission.filing
    if filing.approved_id != submission.pk or not filing.stands_as_loaded:
        return
    analyse_again(later_years(filing))
    confirmed = filing.events.filter(kind=EventKind.PRINTED_RATES_CONFIRMED).order_by("pk").last()
    if not (confirmed and confirmed.actor and (standing := standing_approval(filing))):
        return
    rates = printed_rates(submission)
    wanted = _premiums(submission.rates.all()) if rates and rates["confirmed"] else set()
    served = _premiums(ApprovedRate.objects.filter(disposition=standing))
    if wanted == served:
        return
    if wanted:
        try:
            with transaction.atomic():
                if found := approval_obstacles(submission):
                    raise Refused(" ".join(found))
                put_in_force(_approval(submission, confirmed.actor, _CONFIRMED))
            return
        except Refused as refusal:
            text = f"The confirmed rates were not put in force. {refusal}"
            record(filing, None, EventKind.PRINT_CHECKED, text, audience=Audience.DEPARTMENT)
    if served:
        take_out_of_force(_approval(submission, confirmed.actor, _UNCONFIRMED))


def _premiums(rates: QuerySet[Premiums]) -> set[str]:
    """Without their dates, which approval cuts at the year's end."""
    return {repr((r.plan, r.area, r.non_tobacco, r.tobacco)) for r in rate_sets(rates)}


def _approval(submission: Submission, supervisor: User, reasons: str) -> Disposition:
    """One of its own, so that those before it keep their moments and stay as published."""
    return Disposition.objects.create(
        filing=submission.filing,
        submission=submission,
        analysis=submission.analysis,
        outcome=Outcome.APPROVED,
        reasons=reasons,
        decided_by=supervisor,
    )
