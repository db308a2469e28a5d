"""The filings of a market, each as first requested and as it now stands."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import fsum
from typing import NamedTuple

from django.db.models import Count, Prefetch, Q, QuerySet

from filings.models.filings import OPEN, Filing, Status, Submission
from ratecalc.market.peers import MEASURES, Spread
from ratecalc.market.profile import Profile
from ratecalc.market.totals import Balance, average_change, premium_saved
from ratecalc.templates.vocabulary import MARKET_NAMES
from reviews.models.digests import Digest, digest_of, first_request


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

    @cached_property
    def digest(self) -> Digest:
        return digest_of(self.submission)

    @property
    def profile(self) -> Profile:
        return self.digest.profile

    @property
    def is_approved(self) -> bool:
        filing = self.filing
        return filing.status == Status.APPROVED or filing.approved_id == self.submission.pk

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
        filings.exclude(status=Status.DRAFT)
        .select_related("carrier", "latest__digest", "approved__digest")
        .prefetch_related(Prefetch("submissions", asked))
        .order_by("carrier__name", "effective_date", "pk")
    )
    return [
        Entry(filing, shown, first_request(filing.submissions.all()))
        for filing in sent
        if (shown := filing.latest if filing.is_open else filing.approved or filing.latest)
    ]


def annual(filed: Iterable[Entry]) -> list[Entry]:
    """Each carrier's first standing filing of a year and market: a refiling would count twice."""
    first: dict[tuple[int, str, int | None], Entry] = {}
    for entry in filed:
        filing = entry.filing
        if entry.stands:
            first.setdefault((filing.carrier_id, filing.market, filing.plan_year), entry)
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
