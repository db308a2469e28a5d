"""Filings as the public knows them. `reviews.models.publication` gives the rule."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from django.db.models import Prefetch, QuerySet
from django.urls import reverse

from filings.models.events import Event, EventKind
from filings.models.filings import Filing, Status, Submission
from ratecalc.market.summary import RateSummary
from ratecalc.market.totals import average_change
from reviews.desk.clock import days_until
from reviews.models.decisions import Disposition
from reviews.models.digests import digest_of, first_request
from reviews.models.publication import Release, Stage

PROPOSED = "proposed"


@dataclass(frozen=True)
class Listing:
    filing: Filing
    """For what identifies it. Its status and its latest submission may not be public."""
    submission: Submission
    """The last one that is public."""
    first_request: float | None
    state: str
    """proposed, approved, disapproved or withdrawn."""
    as_of: datetime | None
    """None in a preview."""
    earlier_approval: RateSummary | None = None
    """Of a reopened filing, whose approved rates stay in force meanwhile."""

    @property
    def summary(self) -> RateSummary:
        return digest_of(self.submission).summary

    @property
    def is_revised(self) -> bool:
        return self.submission.number > 1

    @property
    def approved_change(self) -> float | None:
        return self.summary.change if self.state == Status.APPROVED else None

    @property
    def comment_ends(self) -> date | None:
        return self.filing.review.comment_ends if hasattr(self.filing, "review") else None

    @property
    def takes_comments(self) -> bool:
        # Not by the filing's own status, which would give away a decision before its release.
        ends = self.comment_ends
        return self.state == PROPOSED and ends is not None and days_until(ends) >= 0

    @property
    def url(self) -> str:
        return reverse("public-filing", args=[self.filing.pk])


def listings(plan_year: int, market: str) -> list[Listing]:
    return listed(filings_of(plan_year, market), releases_of(plan_year, market))


def listing_of(filing_id: int) -> Listing | None:
    filing = _with_history(Filing.objects.filter(pk=filing_id)).first()
    if filing is None or filing.plan_year is None:
        return None
    return _listing(filing, releases_of(filing.plan_year, filing.market))


def releases_of(plan_year: int, market: str) -> list[Release]:
    return list(Release.objects.in_effect().filter(plan_year=plan_year, market=market))


def filings_of(plan_year: int, market: str) -> QuerySet[Filing]:
    return _with_history(Filing.objects.filter(effective_date__year=plan_year, market=market))


def listed(filings: Iterable[Filing], releases: Sequence[Release]) -> list[Listing]:
    """What these releases, in their order, make public of `filings_of` a market."""
    return [listing for filing in filings if (listing := _listing(filing, releases))]


def preview(submission: Submission) -> Listing:
    """What the public would read, were this submission and any decision on it released."""
    filing = submission.filing
    state = filing.status if filing.is_closed and filing.latest_id == submission.pk else PROPOSED
    first = first_request(filing.submissions.filter(number__lte=submission.number))
    return Listing(filing, submission, first, state, None)


def market_changes(market: Sequence[Listing]) -> tuple[float | None, float | None]:
    """The average changes first requested and approved, over each issuer's annual filing."""
    annual: dict[int, Listing] = {}
    for each in market:
        if each.state in (PROPOSED, Status.APPROVED):
            annual.setdefault(each.filing.carrier_id, each)
    decided = all(each.state == Status.APPROVED for each in annual.values())
    requested = average_change((e.first_request, e.summary.people) for e in annual.values())
    approved = average_change((e.approved_change, e.summary.people) for e in annual.values())
    return requested, approved if decided else None


def _with_history(filings: QuerySet[Filing]) -> QuerySet[Filing]:
    sent = Submission.objects.sent().select_related("digest").defer("digest__counties")
    turns = Event.objects.filter(kind__in=(EventKind.WITHDRAWN, EventKind.REOPENED))
    return (
        filings.exclude(status=Status.DRAFT)
        .select_related("carrier", "review")
        .prefetch_related(Prefetch("submissions", sent), Prefetch("events", turns), "dispositions")
        .order_by("carrier__name", "effective_date", "pk")
    )


def _listing(filing: Filing, releases: Sequence[Release]) -> Listing | None:
    if not releases:
        return None
    final = max((each.at for each in releases if each.stage == Stage.FINAL), default=None)
    decisions = [d for d in filing.dispositions.all() if final and d.decided_at <= final]
    approved = [d.submission_id for d in decisions if d.outcome == Status.APPROVED]
    submissions = {each.pk: each for each in filing.submissions.all()}
    in_force = submissions[approved[-1]] if approved else None

    # A release shows nothing new of a filing that was withdrawn before it.
    moments = [
        each.at for each in releases if _last_turn(filing, each.at)[0] != EventKind.WITHDRAWN
    ]
    turn, turned_at = _last_turn(filing, releases[-1].at)
    as_of = moments[-1] if moments else None
    sent = [s for s in submissions.values() if as_of and s.submitted_at and s.submitted_at <= as_of]
    if turn == EventKind.WITHDRAWN and in_force:
        shown, state, as_of = in_force, Status.APPROVED.value, as_of or final
    elif not sent:
        return None
    elif turn == EventKind.WITHDRAWN:
        shown, state = sent[-1], Status.WITHDRAWN.value
    else:
        shown, state = sent[-1], _state(sent[-1], decisions, reopened_at=turned_at)
    first = first_request(s for s in submissions.values() if s.number <= shown.number)
    earlier = digest_of(in_force).summary if in_force and state != Status.APPROVED else None
    return Listing(filing, shown, first, state, as_of, earlier)


def _last_turn(filing: Filing, moment: datetime) -> tuple[str, datetime | None]:
    turns = [(event.kind, event.at) for event in filing.events.all() if event.at <= moment]
    return turns[-1] if turns else ("", None)


def _state(shown: Submission, decisions: list[Disposition], reopened_at: datetime | None) -> str:
    """Reopening sets a disapproval aside, but leaves approved rates in force."""
    last = decisions[-1] if decisions else None
    if last is None or last.submission_id != shown.pk:
        return PROPOSED
    set_aside = last.outcome == Status.DISAPPROVED and reopened_at and reopened_at > last.decided_at
    return PROPOSED if set_aside else last.outcome
