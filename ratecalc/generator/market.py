"""A fictional market over the years. Every figure follows from the seed, issuer and year."""

import math
from dataclasses import replace
from functools import cache
from typing import Any

from ratecalc.generator.arithmetic import mean
from ratecalc.generator.continuance import continuance, recovered_share
from ratecalc.generator.experience import ClaimHistory, ExperienceYear
from ratecalc.generator.issuers import MOST_ISSUERS, Issuer, draw_issuers
from ratecalc.generator.membership import Membership
from ratecalc.generator.pricing import IssuerPricing
from ratecalc.generator.projection import TREND_MONTHS, project
from ratecalc.generator.submission import Submission
from ratecalc.generator.terms import Terms
from ratecalc.templates.vocabulary import INDIVIDUAL, MARKET_NAMES, SMALL_GROUP

YEARS = range(2020, 2061)
"""From the first year of the URRT's current layout, for as long as trend leaves rates readable."""
MOST_PLANS = {INDIVIDUAL: 2_000, SMALL_GROUP: 500}
"""What keeps a rates table under the limit that the readers set."""

_FULL_CREDIBILITY = 60_000
_MARKET_TREND = 0.06


class OutOfRange(ValueError):
    pass


def _check(name: str, value: int, allowed: range) -> None:
    if value not in allowed:
        raise OutOfRange(f"{name} must be from {allowed[0]} to {allowed[-1]}, not {value}.")


class Market:
    def __init__(
        self,
        seed: int = 1,
        market: str = INDIVIDUAL,
        issuers: int = 6,
        plans: int = 8,
        *,
        overhaul: int | None = None,
    ) -> None:
        """In the year of an `overhaul`, the outlier's plans show what review of design finds."""
        if market not in MARKET_NAMES:
            raise OutOfRange(f"The market must be {' or '.join(MARKET_NAMES)}, not {market}.")
        _check("The number of issuers", issuers, range(1, MOST_ISSUERS + 1))
        _check("The number of plans", plans, range(1, MOST_PLANS[market] + 1))
        self.issuers = [
            replace(issuer, overhauls=overhaul) if issuer.outlier else issuer
            for issuer in draw_issuers(seed, market, issuers, plans)
        ]
        self._terms = cache(lambda year: Terms.of(year, market))
        self._members = cache(Membership.of)
        self._claims = cache(self._draw_claims)
        self._pricing = cache(self._price)
        self._experience = cache(self._settle)

    def filings(self, year: int, quarter: int = 1) -> list[list[Submission]]:
        return [self.filing(issuer, year, quarter) for issuer in self.issuers]

    def filing(self, issuer: Issuer, year: int, quarter: int = 1) -> list[Submission]:
        """The submissions in order. The annual filing's last is the one that next year's quotes.

        With a later `quarter`, it is a small-group issuer's filing for the rest of the year.
        """
        _check("The year", year, YEARS)
        _check("The quarter", quarter, range(1, 5))
        if quarter > 1 and issuer.market != SMALL_GROUP:
            raise OutOfRange("Only small-group rates may be filed for a later quarter.")
        rounds = [self._pricing(issuer, year, quarter=quarter)]
        if issuer.revises:
            rounds.insert(0, self._price(issuer, year, padded=True, quarter=quarter))
        past = range(year - 5, year - 1)
        return [
            Submission(
                number,
                pricing,
                initial=rounds[0],
                prior=self._pricing(issuer, year - 1),
                base=self._pricing(issuer, year - 2),
                base_members=self._members(issuer, year - 2),
                history={each: self._experience(issuer, each) for each in past},
                manual_history={each: self._pooled_experience(each) for each in past},
            )
            for number, pricing in enumerate(rounds, 1)
        ]

    def _draw_claims(self, issuer: Issuer, year: int) -> ClaimHistory:
        return ClaimHistory.of(issuer, year, self._members(issuer, year), self._terms(year))

    def _pooled_claims(self, year: int) -> ClaimHistory:
        return ClaimHistory.pooled([self._claims(issuer, year) for issuer in self.issuers])

    def _transfer(self, issuer: Issuer, members_of: int, claims_of: int) -> float:
        """Risk adjustment PMPM. On the member months of that year, the market's sums to zero."""
        usual_risk = mean(
            (each.risk, sum(self._members(each, members_of).monthly)) for each in self.issuers
        )
        pool = self._pooled_claims(claims_of).total
        return pool.incurred / pool.members * (issuer.risk / usual_risk - 1)

    def _price(
        self, issuer: Issuer, year: int, *, padded: bool = False, quarter: int = 1
    ) -> IssuerPricing:
        """A padded request has more trend and profit than survives review."""
        terms, claims = self._terms(year), self._claims(issuer, year - 2)
        credibility = round(min(1, math.sqrt(claims.total.members / _FULL_CREDIBILITY)), 2)
        padding = padded * issuer.dice("padding", year).uniform(0.006, 0.012) * (1 + issuer.outlier)
        # An issuer files again in mid-year because claims have run above what it priced.
        worse = (quarter > 1) * issuer.dice("refiling", year).uniform(0.004, 0.01)
        shared: dict[str, Any] = {
            "morbidity": terms.morbidity + issuer.added_morbidity,
            "added_trend": padding + worse,
            "months": TREND_MONTHS + 3 * (quarter - 1),
        }
        # The manual rate is the whole market's experience, at this issuer's level of cost.
        level = round(issuer.risk * issuer.cost_level, 3)
        pool = self._pooled_claims(year - 2)
        return IssuerPricing(
            issuer,
            year,
            terms,
            self._members(issuer, year - 1),
            project(issuer, year, claims, credibility=credibility, **shared),
            project(issuer, year, pool, credibility=1 - credibility, network=level, **shared),
            risk_adjustment=self._transfer(issuer, year - 1, year - 2) * (1 + _MARKET_TREND) ** 2,
            profit=issuer.profit + 0.005 * padded,
            first_quarter=quarter,
        )

    def _settle(self, issuer: Issuer, year: int) -> ExperienceYear:
        """The year's premium is that year's filed rates on that year's members."""
        claims, pricing = self._claims(issuer, year), self._pricing(issuer, year)
        months = self._members(issuer, year).member_months
        premium = sum(plan.premium * months[design] for design, plan in pricing.plans.items())
        total, terms = claims.total, pricing.terms.reinsurance
        table = terms and continuance(total.incurred, round(total.members), terms)
        return ExperienceYear(
            claims,
            round(premium * pricing.pool_factor, 2),
            round(self._transfer(issuer, year, year) * total.members, 2),
            round(total.incurred * recovered_share(table), 2) if table else 0.0,
        )

    def _pooled_experience(self, year: int) -> ExperienceYear:
        blocks = [self._experience(issuer, year) for issuer in self.issuers]
        return ExperienceYear(
            self._pooled_claims(year),
            premium=sum(block.premium for block in blocks),
            risk_adjustment=0.0,
            reinsurance=sum(block.reinsurance for block in blocks),
        )
