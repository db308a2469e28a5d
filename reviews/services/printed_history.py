"""What follows when a supervisor settles the print of a filing that was loaded as history."""

from typing import Any

from django.db import transaction
from django.dispatch import receiver

from filings.errors import Refused
from filings.jobs.results import analysis_adopted
from filings.models.events import Audience, EventKind
from filings.models.filings import Submission
from filings.models.packets import Printout
from filings.services.events import record
from filings.services.reanalysis import analyse_again, later_years
from reviews.models.approved_rates import ApprovedRate
from reviews.models.decisions import Disposition, Outcome
from reviews.services.approved_rates import put_in_force
from reviews.services.decisions import approval_obstacles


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
    rates = printed_rates(submission)
    is_served = ApprovedRate.objects.filter(disposition__filing=filing).exists()
    if is_served or not (rates and rates["confirmed"]):
        return
    try:
        with transaction.atomic():
            _serve(submission)
    except Refused as refusal:
        text = f"The confirmed rates were not put in force. {refusal}"
        record(filing, None, EventKind.PRINT_CHECKED, text, audience=Audience.DEPARTMENT)


def _serve(submission: Submission) -> None:
    """By an approval of its own, so that the first keeps its moment and stays published."""
    if found := approval_obstacles(submission):
        raise Refused(" ".join(found))
    confirmed = submission.filing.events.filter(kind=EventKind.PRINTED_RATES_CONFIRMED).latest("pk")
    assert confirmed.actor
    approval = Disposition.objects.create(
        filing=submission.filing,
        submission=submission,
        analysis=submission.analysis,
        outcome=Outcome.APPROVED,
        reasons="Loaded as history. Its rates were read from print, and confirmed against it.",
        decided_by=confirmed.actor,
    )
    put_in_force(approval)
