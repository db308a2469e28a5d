"""The figures by which filings are set side by side: as filed, and alike in every template."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from ratecalc.core.fields import Field
from ratecalc.core.keys import Key
from ratecalc.estimates.evidence import Evidence
from ratecalc.estimates.plan_table import PlanTable
from ratecalc.estimates.topics.mlr import mlr
from ratecalc.estimates.urrt_trend import over_categories, urrt_trend
from ratecalc.measures.headlines import HEADLINES
from ratecalc.methods import TooThin
from ratecalc.methods.factors import weighted_mean
from ratecalc.templates.dimensions import EXPERIENCE, MANUAL, TOTAL
from ratecalc.templates.pa_data import T0, T1, T2, T3
from ratecalc.templates.pa_development import T5, T6
from ratecalc.templates.urrt import PROJECTION, Experience, Heading, PlanClaims, Projection, Trend
from ratecalc.templates.urrt_legacy import Claims, Premium

Way = Key | Callable[[], float | None]


@dataclass(frozen=True, kw_only=True)
class Profile:
    """Confidential. Amounts are PMPM, and risk adjustment is positive when received."""

    rate_change: float | None = None
    lives: float | None = None
    trend: float | None = None
    morbidity: float | None = None
    risk_adjustment: float | None = None
    admin: float | None = None
    taxes: float | None = None
    profit: float | None = None
    mlr: float | None = None
    index_rate: float | None = None
    premium: float | None = None
    member_months: float | None = None
    experience_year: int | None = None
    """None unless the experience period is a calendar year."""
    actual_index_rate: float | None = None
    actual_risk_adjustment: float | None = None
    actual_member_months: float | None = None

    @property
    def annual_premium(self) -> float | None:
        return self._for_the_year(self.premium)

    @property
    def annual_risk_adjustment(self) -> float | None:
        return self._for_the_year(self.risk_adjustment)

    def _for_the_year(self, pmpm: float | None) -> float | None:
        return None if pmpm is None or self.member_months is None else pmpm * self.member_months


def first_of(evidence: Evidence, *ways: Way) -> float | None:
    """By the first of these cells or calculations that the filing has the figures for."""
    for way in ways:
        try:
            value = evidence.value(way) if isinstance(way, Key) else way()
        except (TooThin, ArithmeticError, ValueError):
            continue
        if isinstance(value, float | int) and math.isfinite(value):
            return value
    return None


def profile(evidence: Evidence) -> Profile:
    need, development = evidence.need, evidence.development

    def first(*ways: Way) -> float | None:
        return first_of(evidence, *ways)

    def projected(total: Field) -> Way:
        months = PlanClaims.member_months.key(PROJECTION, TOTAL)
        return lambda: need(total.key(PROJECTION, TOTAL)) / need(months)

    def load(name: str) -> float | None:
        def over_plans() -> float:
            plans = PlanTable.of(evidence)
            return plans.mean(plans.column(getattr(plans.columns, name)))

        return first(getattr(T6, name).key(), getattr(Premium, name).key(), over_plans)

    def premium_over_plans() -> float:
        plans = PlanTable.of(evidence)
        return plans.mean(plans.premiums())

    return Profile(
        rate_change=first(lambda: HEADLINES["average_rate_change"].filed(development)),
        lives=first(lambda: HEADLINES["lives"].filed(development)),
        trend=first(
            lambda: _blended(evidence, T3.annual),
            lambda: urrt_trend(evidence),
        ),
        morbidity=first(
            lambda: _blended(evidence, T5.morbidity, T5.reinsurance_morbidity),
            Projection.morbidity.key(),
            lambda: over_categories(evidence, Claims.morbidity),
        ),
        # Never Worksheet 1's line of the current URRT, which is on an allowed basis.
        risk_adjustment=first(
            T5.risk_adjustment.key(),
            projected(PlanClaims.risk_adjustment),
            Premium.risk_adjustment.key(),
        ),
        admin=load("admin"),
        taxes=load("taxes"),
        profit=load("profit"),
        mlr=first(lambda: estimate.ours if (estimate := mlr(evidence)) else None),
        index_rate=first(lambda: HEADLINES["index_rate"].filed(development)),
        premium=first(
            projected(PlanClaims.premium),
            Premium.gross_premium.key(),
            T6.required_revenue.key(),
            premium_over_plans,
        ),
        member_months=first(
            Projection.member_months.key(), Premium.member_months.key(), T1.projected.key(TOTAL)
        ),
        experience_year=_experience_year(evidence),
        actual_index_rate=first(
            T2.allowed_ehb.key(EXPERIENCE),
            Trend.base_total.key(),
            Premium.experience_index_rate.key(),
        ),
        actual_risk_adjustment=first(
            lambda: (
                need(T2.risk_adjustment.key(EXPERIENCE)) / need(T2.member_months.key(EXPERIENCE))
            ),
            Experience.risk_adjustment_pmpm.key(),
        ),
        actual_member_months=first(
            T2.member_months.key(EXPERIENCE), Experience.member_months.key()
        ),
    )


def _blended(evidence: Evidence, field: Field, *factors: Field) -> float:
    """The experience and manual columns, by their credibility."""
    credibility = evidence.optional(T5.credibility.key(EXPERIENCE), 1.0)
    return weighted_mean(
        (
            evidence.need(field.key(basis))
            * math.prod(evidence.optional(factor.key(basis), 1.0) for factor in factors),
            weight,
        )
        for basis, weight in ((EXPERIENCE, credibility), (MANUAL, 1 - credibility))
        if weight
    )


def _experience_year(evidence: Evidence) -> int | None:
    for table in (T0, Heading):
        start = evidence.figures.date(table.experience_start.key())
        end = evidence.figures.date(table.experience_end.key())
        if start and end:
            return start.year if (start.month, end.month, end.year) == (1, 12, start.year) else None
    return None
