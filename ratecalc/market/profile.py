"""The figures by which filings are set side by side: as filed, and alike in every template."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from ratecalc.core.keys import Key
from ratecalc.estimates.evidence import Evidence
from ratecalc.measures import outturn
from ratecalc.measures.assumptions import PAID_TO_ALLOWED
from ratecalc.measures.catalogue import LIVES
from ratecalc.measures.factors import DEMOGRAPHICS, OTHER, PLAN_DESIGN
from ratecalc.measures.headlines import HEADLINES
from ratecalc.measures.mlr import FEDERAL_MLR
from ratecalc.measures.premium import MEMBER_MONTHS, YEARLY_PREMIUM
from ratecalc.measures.projection import (
    ANNUAL_TREND,
    MORBIDITY,
    RISK_ADJUSTMENT,
)
from ratecalc.measures.rate_changes import AVERAGE_CHANGE
from ratecalc.measures.retention import ADMIN, PROFIT, TAXES
from ratecalc.measures.stated import average_premium
from ratecalc.methods import TooThin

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
    demographics: float | None = None
    plan_design: float | None = None
    other: float | None = None
    paid_to_allowed: float | None = None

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
    development = evidence.development
    yearly, months = YEARLY_PREMIUM.of(development), MEMBER_MONTHS.of(development)
    return Profile(
        rate_change=AVERAGE_CHANGE.of(development),
        lives=LIVES.of(development),
        trend=ANNUAL_TREND.of(development),
        morbidity=MORBIDITY.of(development),
        risk_adjustment=RISK_ADJUSTMENT.of(development),
        admin=ADMIN.of(development),
        taxes=TAXES.of(development),
        profit=PROFIT.of(development),
        mlr=FEDERAL_MLR.of(development),
        index_rate=HEADLINES["index_rate"].filed(development),
        premium=yearly / months if yearly and months else average_premium(evidence),
        member_months=months,
        experience_year=outturn.experience_year(evidence),
        actual_index_rate=outturn.ACTUAL_INDEX_RATE.of(development),
        actual_risk_adjustment=outturn.ACTUAL_RISK_ADJUSTMENT.of(development),
        actual_member_months=outturn.ACTUAL_MEMBER_MONTHS.of(development),
        demographics=DEMOGRAPHICS.measure.of(development),
        plan_design=PLAN_DESIGN.measure.of(development),
        other=OTHER.measure.of(development),
        paid_to_allowed=PAID_TO_ALLOWED.of(development),
    )
