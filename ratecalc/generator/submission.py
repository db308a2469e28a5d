"""One submission of a fictional filing: its pricing beside last year's, and its history."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from ratecalc.generator.arithmetic import mean
from ratecalc.generator.experience import ExperienceYear
from ratecalc.generator.issuers import Design, Issuer
from ratecalc.generator.membership import Membership
from ratecalc.generator.pricing import IssuerPricing
from ratecalc.templates.vocabulary import INDIVIDUAL


@dataclass(frozen=True)
class Submission:
    number: int
    pricing: IssuerPricing
    initial: IssuerPricing
    """That of the filing's first submission."""
    prior: IssuerPricing
    """Last year's, as finally filed."""
    base: IssuerPricing
    """The rates in force in the experience period."""
    base_members: Membership
    history: dict[int, ExperienceYear]
    """Four years, ending with the experience period."""
    manual_history: dict[int, ExperienceYear]

    @property
    def issuer(self) -> Issuer:
        return self.pricing.issuer

    @property
    def year(self) -> int:
        return self.pricing.year

    @property
    def experience(self) -> ExperienceYear:
        return self.history[self.base.year]

    @property
    def market_name(self) -> str:
        return "Individual" if self.issuer.market == INDIVIDUAL else "Small Group"

    @property
    def serff_number(self) -> str:
        market = 1 if self.issuer.market == INDIVIDUAL else 2
        market += 2 * (self.pricing.first_quarter - 1)
        return f"FICT-{self.year}{market}{self.issuer.id[1:]}"

    @property
    def effective_date(self) -> date:
        return self.pricing.quarters[0].start

    @property
    def sent_on(self) -> date:
        if self.pricing.first_quarter > 1:
            return self.effective_date - timedelta(120 if self.number == 1 else 75)
        return date(self.year - 1, 5 if self.number == 1 else 7, 15)

    @property
    def prior_level(self) -> float:
        """Last year's rates for the quarter in which these begin, over its first quarter's."""
        return self.prior.quarters[self.pricing.first_quarter - 1].factor

    def prior_rate(self, design: Design) -> float:
        """The calibrated rate of twelve months before."""
        return self.prior.plans[design].calibrated * self.prior_level

    @cached_property
    def changes(self) -> dict[Design, float]:
        return {
            design: plan.calibrated / self.prior_rate(design) - 1
            for design, plan in self.pricing.plans.items()
        }

    @cached_property
    def prior_average(self) -> float:
        """Last year's calibrated rates, on today's lives."""
        plans = self.pricing.plans.values()
        return mean((self.prior_rate(plan.design), plan.lives) for plan in plans)

    def _average_change(self, pricing: IssuerPricing) -> float:
        return pricing.average(lambda plan: plan.calibrated) / self.prior_average - 1

    @property
    def average_change(self) -> float:
        return self._average_change(self.pricing)

    @property
    def initial_change(self) -> float:
        return self._average_change(self.initial)

    @property
    def added_revenue(self) -> float:
        added = self.prior_average * self.average_change
        return added * self.pricing.calibration * self.pricing.member_months

    @property
    def policyholders(self) -> int:
        return round(self.pricing.members.total / 1.5)
