"""Filings as the public knows them. `reviews.models.publication` gives the rule."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from itertools import groupby
from typing import NamedTuple

from django.db.models import Prefetch, QuerySet
from django.urls import reverse

from filings.models.events import Event, EventKind
from filings.models.filings import Filing, Status, Submission
from ratecalc.market.summary import RateSummary
from ratecalc.market.totals import average_change
from reviews.desk.clock import days_until
from reviews.models.decisions import Disposition
from reviews.models.digests import digest_of, first_request
from reviews.models.publication import Release
from reviews.rates.standing import same_start, standing_approvals, start_of, with_decisions

PROPOSED = "proposed"
_LOADED = EventKind.HISTORY_LOADED
_ENDINGS = (EventKind.WITHDRAWN, EventKind.HISTORY_UNDONE)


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
    approval: Disposition | None = None
    """The one that stands, if it is this filing's."""
    was_approved: bool = False
    was_decided: bool = False
    since: datetime | None = None
    """When it was first published."""
    first_people: float | None = None
    """As first published. It weighs the first request, which no revision may move."""
    is_history: bool = False
    """What is shown was decided outside Ratedesk, so nothing is known of its review."""
    others: tuple["Listing", ...] = ()
    """The carrier's other filings for the same day."""

    @property
    def summary(self) -> RateSummary:
        return digest_of(self.submission).public_figures(self.as_of)[1]

    @property
    def in_force(self) -> RateSummary | None:
        return self.summary if self.state == Status.APPROVED else self.earlier_approval

    @property
    def is_undone(self) -> bool:
        return self.is_history and self.state == Status.WITHDRAWN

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


class Step(NamedTuple):
    at: datetime
    listing: Listing


def listings(plan_year: int, market: str) -> list[Listing]:
    """Each carrier once for a day: by its open request, else the filing in force, else its last."""
    every = listed(filings_of(plan_year, market), releases_of(plan_year, market))
    by_start = defaultdict(list)
    for each in every:
        by_start[start_of(each.filing)].append(each)
    ranked = (
        sorted(same, key=lambda each: (each.state != PROPOSED, not each.approval, -each.filing.pk))
        for same in by_start.values()
    )
    return [replace(lead, others=tuple(others)) for lead, *others in ranked]


def listing_of(filing_id: int) -> Listing | None:
    steps = _steps_of(filing_id)
    return steps[-1].listing if steps else None


def published_steps(filing_id: int) -> list[Step]:
    """Each release that said something new of the filing, with what it said."""

    def news(step: Step) -> object:
        shown = step.listing
        return shown.submission.pk, shown.state, shown.summary.change, bool(shown.approval)

    return [next(same) for _, same in groupby(_steps_of(filing_id), news)]


def releases_of(plan_year: int, market: str) -> list[Release]:
    return list(Release.objects.in_effect().filter(plan_year=plan_year, market=market))


def filings_of(plan_year: int, market: str) -> QuerySet[Filing]:
    return _with_history(Filing.objects.filter(effective_date__year=plan_year, market=market))


def listed(filings: Iterable[Filing], releases: Sequence[Release]) -> list[Listing]:
    """What these releases, in their order, make public of `filings_of` a market."""
    return [steps[-1].listing for steps in _steps(list(filings), releases).values()]


def preview(submission: Submission) -> Listing:
    """What the public would read, were this submission and any decision on it released."""
    filing = submission.filing
    state = filing.status if filing.is_closed and filing.latest_id == submission.pk else PROPOSED
    first = first_request(filing.submissions.filter(number__lte=submission.number))
    is_history = _came_first(submission) and filing.events.filter(kind=_LOADED).exists()
    return Listing(filing, submission, first, state, None, is_history=is_history)


def _came_first(submission: Submission) -> bool:
    """A packet is loaded as all the submissions that it prints, which nobody sent."""
    return submission.number == 1 or submission.submitted_by_id is None


def market_changes(market: Sequence[Listing]) -> tuple[float | None, float | None]:
    """The average changes first requested and approved, each over one filing of each issuer.

    No revision, withdrawal or decision moves the first. The second waits for every decision.
    """
    requested = average_change((e.first_request, e.first_people) for e in _first_asked(market))
    annual = _annual(market)
    approved = average_change((e.in_force.change, e.in_force.people) for e in annual if e.in_force)
    return requested, approved if all(each.in_force for each in annual) else None


def not_averaged(market: Sequence[Listing]) -> list[Listing]:
    """Issuers whose change or enrollment is not known, as when only their rates were loaded."""
    summaries = ((each, each.in_force or each.summary) for each in _annual(market))
    return [each for each, known in summaries if known.change is None or not known.people]


def _first_asked(market: Sequence[Listing]) -> list[Listing]:
    """Each issuer's filing that was published first; of several at once, the last annual one."""
    every = [each for lead in market for each in (lead, *lead.others) if not each.is_undone]
    first: dict[int, Listing] = {}
    for each in sorted(every, key=lambda e: (e.since, e.filing.effective_date, -e.filing.pk)):
        first.setdefault(each.filing.carrier_id, each)
    return list(first.values())


def _annual(market: Sequence[Listing]) -> list[Listing]:
    """Each issuer's earliest filing that is in force or awaits a decision."""
    annual: dict[int, Listing] = {}
    for lead in market:
        each = next((other for other in lead.others if other.in_force), lead)
        if each.in_force or each.state == PROPOSED:
            annual.setdefault(each.filing.carrier_id, each)
    return list(annual.values())


def _with_history(filings: QuerySet[Filing]) -> QuerySet[Filing]:
    sent = Submission.objects.sent().select_related("digest").defer("digest__counties")
    turns = Event.objects.filter(kind__in=(*_ENDINGS, EventKind.REOPENED, _LOADED))
    return (
        with_decisions(filings.exclude(status=Status.DRAFT))
        .select_related("carrier", "review")
        .prefetch_related(Prefetch("submissions", sent), Prefetch("events", turns))
        .order_by("carrier__name", "effective_date", "pk")
    )


def _steps_of(filing_id: int) -> list[Step]:
    filing = Filing.objects.filter(pk=filing_id).first()
    if filing is None or filing.plan_year is None:
        return []
    releases = releases_of(filing.plan_year, filing.market)
    return _steps(list(_with_history(same_start(filing))), releases).get(filing_id, [])


def _steps(filings: Sequence[Filing], releases: Sequence[Release]) -> dict[int, list[Step]]:
    """By filing, what each release showed. Each builds on the last, so nothing shown is lost."""
    found = {}
    for filing in filings:
        rivals = [each for each in filings if start_of(each) == start_of(filing)]
        steps: list[Step] = []
        final = None
        for release in releases:
            final = release.at if release.shows_decisions_of(filing.carrier_id) else final
            approval = standing_approvals(rivals, final).get(filing.pk) if final else None
            last = steps[-1].listing if steps else None
            if listing := _listing(filing, release.at, final, approval, last):
                steps.append(Step(release.at, listing))
        if steps:
            found[filing.pk] = steps
    return found


def _listing(
    filing: Filing,
    at: datetime,
    final: datetime | None,
    approval: Disposition | None,
    last: Listing | None,
) -> Listing | None:
    """By a release `at` a moment. Decisions are known up to `final`; `last` is what was shown."""
    sent = {s.pk: s for s in filing.submissions.all() if s.submitted_at and s.submitted_at <= at}
    decisions = [d for d in filing.dispositions.all() if final and d.decided_at <= final]
    turns = {event.kind: event.at for event in filing.events.all() if event.at <= at}
    in_force = sent.get(approval.submission_id) if approval else None
    as_of = at
    if turns.keys() & _ENDINGS:
        # Of a withdrawn filing, only rates that stay in force may be new to the public.
        shown = in_force or (last.submission if last else None)
        state = (Status.APPROVED if in_force else Status.WITHDRAWN).value
        if last and last.as_of and shown and shown.number <= last.submission.number:
            as_of = last.as_of
    else:
        shown = next(reversed(sent.values()), None)
        state = _state(shown, decisions, approval, turns.get(EventKind.REOPENED))
    if shown is None:
        return None
    is_history = _LOADED in turns and _came_first(shown)
    if is_history and state == PROPOSED and not last:
        return None
    asked = (
        digest_of(s).public_figures(as_of)[0] for s in sent.values() if s.number <= shown.number
    )
    earlier = in_force if state != Status.APPROVED else None
    return Listing(
        filing,
        shown,
        next((each for each in asked if each is not None), None),
        state,
        as_of,
        digest_of(earlier).public_figures(as_of)[1] if earlier else None,
        approval,
        was_approved=bool(approval or (last and last.was_approved)),
        was_decided=state != PROPOSED or bool(approval or (last and last.was_decided)),
        since=last.since if last else at,
        first_people=(last.first_people if last else None)
        or digest_of(shown).public_figures(as_of)[1].people,
        is_history=is_history,
    )


def _state(
    shown: Submission | None,
    decisions: list[Disposition],
    approval: Disposition | None,
    reopened_at: datetime | None,
) -> str:
    """Reopening sets a disapproval aside, but leaves approved rates in force."""
    last = decisions[-1] if decisions else None
    if last is None or shown is None or last.submission_id != shown.pk:
        return PROPOSED
    if last.outcome == Status.APPROVED:
        return last.outcome if last == approval else PROPOSED
    return PROPOSED if reopened_at and reopened_at > last.decided_at else last.outcome
