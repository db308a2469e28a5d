"""Starting the clock, and keeping it in step with the parameters."""

from datetime import timedelta
from typing import Any

from django.dispatch import receiver

from filings.models.events import Event, EventKind
from filings.models.filings import OPEN, Filing
from filings.parameters import parameters_for
from filings.services.events import event_recorded, record
from filings.services.guards import lock_all
from ratecalc.parameters import Parameters
from reviews.dates import long_date
from reviews.models.reviews import Review


def review_of(filing: Filing) -> Review:
    """The filing's review, begun now if it has none. The caller holds the filing's lock."""
    if review := Review.objects.filter(filing=filing).first():
        return review
    received = filing.submissions.sent().earliest("number").day_received
    assert received
    review = Review(filing=filing, received_on=received)
    set_dates(review, parameters_for(filing.plan_year))
    return review


def set_dates(review: Review, parameters: Parameters) -> None:
    if review.reopened_on is None or review.comment_ends is None:
        review.comment_ends = review.received_on + timedelta(parameters.comment_days)
    ordinary = (review.reopened_on or review.comment_ends) + timedelta(parameters.review_days)
    review.deemer_date = max(ordinary, review.extended_to or ordinary)
    review.save()


@receiver(event_recorded)
def _follow(event: Event, **signal: Any) -> None:
    if event.kind == EventKind.SUBMITTED and event.filing:
        review_of(event.filing)
    elif event.kind == EventKind.PARAMETER_CHANGED:
        _follow_parameters(event)


def _follow_parameters(event: Event) -> None:
    year = event.data["year"]
    parameters = parameters_for(year)
    for filing in lock_all(Filing.objects.filter(status__in=OPEN, effective_date__year=year)):
        review = review_of(filing)
        before = (review.comment_ends, review.deemer_date)
        set_dates(review, parameters)
        if before != (review.comment_ends, review.deemer_date):
            text = (
                f"The review periods of {year} were changed. Public comment ends on "
                f"{long_date(review.comment_ends)}, "
                f"and the deemer date is {long_date(review.deemer_date)}"
            )
            record(filing, event.actor, EventKind.CLOCK_MOVED, text)
