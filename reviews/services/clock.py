"""Starting the clock, and keeping it in step with the parameters and the releases."""

from datetime import date, datetime, timedelta
from typing import Any

from django.db import transaction
from django.dispatch import receiver
from django.utils import timezone

from filings.models.events import Event, EventKind
from filings.models.filings import OPEN, Filing, FilingQuerySet, Status
from filings.parameters import current_parameters, parameters_for
from filings.services.events import event_recorded, record
from filings.services.guards import lock_all
from ratecalc.parameters import HOME_STATE, Parameters
from reviews.dates import long_date
from reviews.models.publication import Release
from reviews.models.reviews import Review
from reviews.models.seasons import Season
from reviews.public.listings import PROPOSED, filings_of, listed, releases_of

_PERIODS = ("comment_days", "comment_from_receipt", "review_days")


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
    """Reopening starts a new review period, and leaves public comment as it was."""
    if review.reopened_on is None or review.comment_ends is None:
        _set_comment_period(review, parameters)
    ordinary = (review.reopened_on or review.comment_ends) + timedelta(parameters.review_days)
    review.deemer_date = max(ordinary, review.extended_to or ordinary)
    review.save()


def _set_comment_period(review: Review, parameters: Parameters) -> None:
    review.published_at = _publication(review.filing)
    if review.keeps_receipt or parameters.comment_from_receipt:
        review.comment_starts = None
    elif review.published_at:
        review.comment_starts = timezone.localdate(review.published_at)
    else:
        review.comment_starts = expected_publication(review.filing.plan_year)
    start = review.comment_starts or review.received_on
    review.comment_ends = start + timedelta(parameters.comment_days)


def _publication(filing: Filing) -> datetime | None:
    """The first release that shows the filing, which may be yet to come."""
    sent = filing.submissions.sent().earliest("number").submitted_at
    releases = Release.objects.standing().filter(
        plan_year=filing.plan_year or 0, market=filing.market, at__gte=sent
    )
    return releases.values_list("at", flat=True).first()


def expected_publication(plan_year: int | None) -> date:
    """The day in the year's calendar. Without one still to come, the earliest possible: today."""
    today = timezone.localdate()
    planned = Season.objects.filter(pk=plan_year or 0, publication_on__gt=today)
    return planned.values_list("publication_on", flat=True).first() or today


@transaction.atomic
def renew_estimates() -> None:
    """No period starts before publication, so each day without one puts the dates off."""
    unpublished = Filing.objects.filter(
        status__in=OPEN, review__published_at=None, review__comment_starts__lt=timezone.localdate()
    )
    _move_clocks(unpublished)


@receiver(event_recorded)
def _follow(event: Event, **signal: Any) -> None:
    if event.filing:
        if event.kind == EventKind.SUBMITTED:
            review_of(event.filing)
    elif event.kind == EventKind.PARAMETER_CHANGED and event.data.get("name") in _PERIODS:
        year = event.data["year"]
        filings = Filing.objects.filter(effective_date__year__gte=year)
        filings = filings if event.data["onward"] else filings.filter(effective_date__year=year)
        _move_clocks(filings, event, "The review periods were changed")
    elif event.kind == EventKind.CALENDAR_CHANGED:
        unpublished = Filing.objects.filter(review__published_at=None)
        _move_clocks(unpublished.filter(effective_date__year=event.data["year"]))
    elif event.kind in (EventKind.RELEASE_ORDERED, EventKind.RELEASE_CANCELLED):
        release = Release.objects.get(pk=event.data["release"])
        market = Filing.objects.filter(
            effective_date__year=release.plan_year, market=release.market
        )
        _move_clocks(market, event, "The comment period runs from publication")


def _move_clocks(filings: FilingQuerySet, event: Event | None = None, why: str = "") -> None:
    """Comment moves alike for all that the public takes for undecided, or it could tell which.

    With an `event`, a running clock that moves says so in its filing's record.
    """
    locked = lock_all(filings.filter(pk__in=Review.objects.values("filing")))
    if not locked:
        return
    markets = {(filing.plan_year, filing.market) for filing in locked}
    public = {
        each.filing.pk: each.state
        for year, market in markets
        for each in listed(filings_of(year or 0, market), releases_of(year or 0, market))
    }
    everything = current_parameters()
    for filing in locked:
        unseen = Status.WITHDRAWN if filing.status == Status.WITHDRAWN else PROPOSED
        review, parameters = review_of(filing), everything.for_filing(HOME_STATE, filing.plan_year)
        before = (review.comment_ends, review.deemer_date)
        if public.get(filing.pk, unseen) == PROPOSED:
            _set_comment_period(review, parameters)
        if not filing.is_open:
            review.save()
            continue
        set_dates(review, parameters)
        if event and before != (review.comment_ends, review.deemer_date):
            text = (
                f"{why}. Public comment ends on {long_date(review.comment_ends)}, and the "
                f"deemer date is {long_date(review.deemer_date)}"
            )
            text += ", as estimates" * review.is_estimate
            record(filing, event.actor, EventKind.CLOCK_MOVED, text)
