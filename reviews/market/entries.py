"""The filings of a market, each as first requested and as it now stands."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import fsum
from typing import NamedTuple

from django.db.models import Count, Prefetch, Q, QuerySet

from filings.models.filings import OPEN, Filing, Status, Submission
from ratecalc.market.peers import MEASURES, Spread
from ratecalc.market.profile import Profile
from ratecalc.market.totals import Balance, average_change, premium_saved
from ratecalc.templates.vocabulary import MARKET_NAMES
from reviews.market.silver import Silver, silver_of
from reviews.models.digests import Digest, digest_of, first_request
from reviews.rates.standing import standing_approvals, with_decisions


class Filed(NamedTuple):
    year: int
    market: str
    filings: int
    undecided: int

    @property
    def market_name(self) -> str:
        return MARKET_NAMES[self.market]


def filed_markets() -> list[Filed]:
    """The latest year first."""
    # By date, not by year: SQLite would call Python to take the year of every filing.
    by_date = (
        Filing.objects.exclude(status=Status.DRAFT)
        .values_list("effective_date", "market")
        .annotate(filings=Count("pk"), undecided=Count("pk", filter=Q(status__in=OPEN)))
        .order_by()
    )
    counts: dict[tuple[int, str], tuple[int, int]] = {}
    for day, market, filings, undecided in by_date:
        before = counts.get((day.year, market), (0, 0))
        counts[day.year, market] = before[0] + filings, before[1] + undecided
    markets = (Filed(*market, *count) for market, count in counts.items())
    return sorted(markets, key=lambda each: (-each.year, each.market))


@dataclass(frozen=True)
class Entry:
    filing: Filing
    submission: Submission
    """The latest; but an approval stands when a reopened filing ends in no new one."""
    first_request: float | None
    in_force: Submission | None = None
    """The one whose approval stands, if that is this filing's."""

    @cached_property
    def digest(self) -> Digest:
        return digest_of(self.submission)

    @cached_property
    def silver(self) -> Silver:
        return silver_of(self.submission)

    @property
    def profile(self) -> Profile:
        return self.digest.profile

    @property
    def is_approved(self) -> bool:
        return self.filing.status == Status.APPROVED or self.in_force == self.submission

    @property
    def stands(self) -> bool:
        return self.filing.is_open or self.is_approved

    @property
    def approved_change(self) -> float | None:
        return self.profile.rate_change if self.is_approved else None

    @property
    def saved(self) -> int | None:
        return premium_saved(self.first_request, self.profile) if self.is_approved else None


def entries(filings: QuerySet[Filing]) -> list[Entry]:
    asked = Submission.objects.sent().select_related("digest").defer("digest__counties")
    sent = (
        with_decisions(filings.exclude(status=Status.DRAFT))
        .select_related("carrier", "latest__digest", "approved__digest")
        .prefetch_related(Prefetch("submissions", asked))
        .order_by("carrier__name", "effective_date", "pk")
    )
    approvals, found = standing_approvals(sent), []
    for filing in sent:
        approval = approvals.get(filing.pk)
        candidates = (filing.latest, filing.approved, *filing.submissions.all())
        in_force = next(
            (s for s in candidates if s and approval and s.pk == approval.submission_id), None
        )
        if shown := filing.latest if filing.is_open else in_force or filing.latest:
            found.append(Entry(filing, shown, first_request(filing.submissions.all()), in_force))
    return found


def annual(filed: Iterable[Entry]) -> list[Entry]:
    """Each carrier's first standing filing of a year and market: a refiling would count twice."""
    first: dict[tuple[int, str, int | None], Entry] = {}
    for entry in filed:
        filing = entry.filing
        year = filing.carrier_id, filing.market, filing.plan_year
        same_day = year in first and first[year].filing.effective_date == filing.effective_date
        # An open filing goes before a closed one whose rates it would supersede.
        if entry.stands and (year not in first or (same_day and filing.is_open)):
            first[year] = entry
    return list(first.values())


class Changes(NamedTuple):
    """Averages, weighted by the covered lives of each issuer's latest submission."""

    requested: float | None
    latest: float | None

    @classmethod
    def of(cls, issuers: Sequence[Entry]) -> "Changes":
        return cls(
            average_change((each.first_request, each.profile.lives) for each in issuers),
            average_change((each.profile.rate_change, each.profile.lives) for each in issuers),
        )


class Market:
    def __init__(self, year: int, market: str) -> None:
        self.year, self.market, self.name = year, market, MARKET_NAMES[market]
        filed = entries(Filing.objects.filter(effective_date__year=year, market=market))
        self.issuers = annual(filed)
        counted = {entry.filing.pk for entry in self.issuers}
        self.left_out = [entry for entry in filed if entry.filing.pk not in counted]
        self.approved = [entry for entry in self.issuers if entry.is_approved]
        self.in_force = annual(
            replace(entry, submission=entry.in_force) for entry in filed if entry.in_force
        )
        """Each carrier's annual rates as approved, though it may have asked for others since."""

    @cached_property
    def spreads(self) -> list[Spread]:
        profiles = [entry.profile for entry in self.issuers]
        return [Spread(measure, profiles) for measure in MEASURES]

    @cached_property
    def changes(self) -> Changes:
        return Changes.of(self.issuers)

    @cached_property
    def approved_changes(self) -> Changes:
        return Changes.of(self.approved)

    @cached_property
    def balance(self) -> Balance:
        return Balance.of([entry.profile for entry in self.issuers])

    @property
    def lives(self) -> float:
        return fsum(entry.profile.lives or 0 for entry in self.issuers)

    @property
    def saved(self) -> int | None:
        amounts = [entry.saved for entry in self.approved if entry.saved is not None]
        return sum(amounts) if amounts else None
