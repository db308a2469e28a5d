"""From projected claims to every premium: Tables 5 to 7, 10 and 11, at full precision."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from ratecalc.generator.arithmetic import cents, mean
from ratecalc.generator.continuance import ClaimRange, continuance, recovered_share
from ratecalc.generator.issuers import NETWORK_FACTORS, Design, Issuer
from ratecalc.generator.membership import TOBACCO_AGE, Membership
from ratecalc.generator.projection import ClaimProjection
from ratecalc.generator.terms import Terms
from ratecalc.rating.age_curve import federal_curve
from ratecalc.rating.rates import RateSet
from ratecalc.templates.vocabulary import SMALL_GROUP, youngest

_RENEWING = (0.45, 0.17, 0.16, 0.22)
_BOUGHT_ON_THE_EXCHANGE = 0.9


class Quarter(NamedTuple):
    start: date
    end: date
    renewing: float
    """Its share of the member months."""
    factor: float


class RetentionLoads(NamedTuple):
    """Shares of premium."""

    general: float
    commissions: float
    quality: float
    user_fee: float
    pcori: float
    premium_tax: float
    income_tax: float
    insurer_fee: float
    profit: float

    @property
    def admin(self) -> float:
        return self.general + self.commissions + self.quality

    @property
    def taxes(self) -> float:
        return self.user_fee + self.pcori + self.premium_tax + self.income_tax + self.insurer_fee

    @property
    def total(self) -> float:
        return self.admin + self.taxes + self.profit


class PlanRate(NamedTuple):
    id: str
    design: Design
    lives: int
    pricing_av: float
    richness: float
    network: float
    csr_load: float
    pure_premium: float
    premium: float
    """The plan adjusted index rate."""
    calibrated: float

    @property
    def cost_sharing(self) -> float:
        return self.pricing_av * self.richness * self.csr_load


@dataclass(frozen=True)
class IssuerPricing:
    issuer: Issuer
    year: int
    terms: Terms
    members: Membership
    """Those of the year before, who are projected to stay."""
    actual: ClaimProjection
    manual: ClaimProjection
    risk_adjustment: float
    """Paid PMPM, positive when received."""
    profit: float
    first_quarter: int = 1
    """Later in a small-group issuer's mid-year filing."""

    def blended(self, of: Callable[[ClaimProjection], float]) -> float:
        return sum(of(column) * column.credibility for column in (self.actual, self.manual))

    def over_lives(self, of: Callable[[Design], float]) -> float:
        return mean((of(design), lives) for design, lives in self.members.by_plan.items())

    def average(self, of: Callable[[PlanRate], float]) -> float:
        return mean((of(plan), plan.lives) for plan in self.plans.values())

    @cached_property
    def member_months(self) -> int:
        return sum(self.members.monthly)

    @cached_property
    def index_rate(self) -> float:
        return self.blended(lambda column: column.adjusted)

    @cached_property
    def annual_trend(self) -> float:
        return self.blended(lambda column: column.annual_trend)

    @cached_property
    def paid_to_allowed(self) -> float:
        return self.over_lives(self.terms.paid_share)

    @property
    def paid(self) -> float:
        return self.index_rate * self.paid_to_allowed

    @cached_property
    def non_ehb(self) -> float:
        return self.index_rate * (self.over_lives(lambda design: design.non_ehb) - 1)

    @cached_property
    def continuance(self) -> list[ClaimRange]:
        """Empty where there is no state reinsurance."""
        terms, months = self.terms.reinsurance, self.member_months
        return continuance(self.paid * months, months, terms) if terms else []

    @cached_property
    def reinsurance(self) -> float:
        return self.paid * recovered_share(self.continuance) if self.continuance else 0.0

    @cached_property
    def exchange_share(self) -> float:
        """The exchange's fee, spread over the premium of the whole pool."""
        on_exchange = self.over_lives(lambda design: design.on_exchange)
        return self.terms.exchange_fee * on_exchange * _BOUGHT_ON_THE_EXCHANGE

    def _retention(self, user_fee: float = 0, pcori: float = 0) -> RetentionLoads:
        issuer = self.issuer
        return RetentionLoads(
            *(issuer.general, issuer.commissions, issuer.quality),
            *(user_fee, pcori, issuer.premium_tax),
            income_tax=self.profit * self.terms.income_tax / (1 - self.terms.income_tax),
            insurer_fee=self.terms.insurer_fee,
            profit=self.profit,
        )

    @cached_property
    def required_revenue(self) -> float:
        # Some fees are set per member and some on premium, so this is solved for first.
        claims = self.paid + self.non_ehb * self.paid_to_allowed
        costs = claims - self.risk_adjustment - self.reinsurance
        per_member = self.terms.user_fee + self.terms.pcori / 12
        return (costs + per_member) / (1 - self._retention().total - self.exchange_share)

    @cached_property
    def retention(self) -> RetentionLoads:
        revenue = self.required_revenue
        return self._retention(self.terms.user_fee / revenue, self.terms.pcori / 12 / revenue)

    @property
    def exchange_fee(self) -> float:
        return self.exchange_share * self.required_revenue

    @property
    def market_adjusted_paid(self) -> float:
        return self.paid - self.risk_adjustment + self.exchange_fee - self.reinsurance

    @cached_property
    def market_adjusted(self) -> float:
        return self.market_adjusted_paid / self.paid_to_allowed

    @property
    def allowed_total(self) -> float:
        return self.market_adjusted + self.non_ehb

    @cached_property
    def area_factors(self) -> dict[int, float]:
        return self.issuer.area_factors(self.year)

    @cached_property
    def calibrations(self) -> tuple[float, float, float]:
        """The average age, area and tobacco factors."""
        return (
            self.members.age_calibration(self.year),
            mean((self.area_factors[a], lives) for a, lives in self.members.by_area.items()),
            self.members.tobacco_calibration(self.year, self.issuer.tobacco),
        )

    @cached_property
    def calibration(self) -> float:
        age, area, tobacco = self.calibrations
        return age * area * tobacco

    @cached_property
    def plans(self) -> dict[Design, PlanRate]:
        def induced_demand(design: Design) -> float:
            av = self.terms.paid_share(design)
            return av**2 - av + 1.24

        usual_demand = self.over_lives(induced_demand)
        usual_network = self.over_lives(lambda design: NETWORK_FACTORS[design.network])
        plans = {}
        for design, lives in self.members.by_plan.items():
            richness = induced_demand(design) / usual_demand
            network = NETWORK_FACTORS[design.network] / usual_network
            pricing_av, csr_load = design.pricing_av(self.year), self.terms.csr_load(design)
            pure = self.market_adjusted * pricing_av * richness * design.non_ehb
            pure *= network * design.catastrophic * csr_load
            premium = pure / (1 - self.retention.total)
            plans[design] = PlanRate(
                self.issuer.plan_id(design, self.year),
                *(design, lives, pricing_av, richness, network, csr_load, pure, premium),
                calibrated=premium / self.calibration,
            )
        return plans

    @cached_property
    def quarters(self) -> list[Quarter]:
        """The periods with rates of their own: in the individual market, the whole year."""
        if self.issuer.market != SMALL_GROUP:
            return [Quarter(date(self.year, 1, 1), date(self.year, 12, 31), 1.0, 1.0)]
        months = range(3 * (self.first_quarter - 1), 13, 3)
        starts = [date(self.year + month // 12, month % 12 + 1, 1) for month in months]
        renewing = _RENEWING[self.first_quarter - 1 :]
        return [
            Quarter(
                starts[n], starts[n + 1] - timedelta(1), share / sum(renewing), self._trended(n / 4)
            )
            for n, share in enumerate(renewing)
        ]

    def _trended(self, years: float) -> float:
        return float((1 + self.annual_trend) ** years)

    @property
    def pool_factor(self) -> float:
        return mean((quarter.factor, quarter.renewing) for quarter in self.quarters)

    def age_21_rate(self, design: Design, area: int, quarter: int = 0) -> float:
        calibrated = self.plans[design].calibrated
        return calibrated * self.area_factors[area] * self.quarters[quarter].factor

    def tobacco_factor(self, band: str) -> float:
        return self.issuer.tobacco if youngest(band) >= TOBACCO_AGE else 1.0

    def rate_sets(self) -> Iterator[RateSet]:
        curve = federal_curve(self.year)
        ages, adult = list(curve), list(curve).index("21")
        with_tobacco = [factor * self.tobacco_factor(band) for band, factor in curve.items()]

        def premiums(rate: float, factors: list[float]) -> list[int]:
            # Rounding alone can put the oldest age a cent over the legal ratio.
            most = self.terms.age_ratio * cents(rate * factors[adult])
            return [int(min(cents(rate * factor), most)) for factor in factors]

        for number, quarter in enumerate(self.quarters):
            for design, plan in self.plans.items():
                for area in self.area_factors:
                    rate = self.age_21_rate(design, area, number)
                    yield RateSet(
                        *(plan.id, area, quarter.start, quarter.end, ages),
                        premiums(rate, list(curve.values())),
                        premiums(rate, with_tobacco) if self.issuer.tobacco > 1 else None,
                    )
