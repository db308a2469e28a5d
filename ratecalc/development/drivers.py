"""The causes of a change in rates, and which of them each figure belongs to."""

from __future__ import annotations

import re
from enum import StrEnum
from typing import Self

from ratecalc.core.fields import Field
from ratecalc.core.keys import Key
from ratecalc.templates import field_of, supporting
from ratecalc.templates.added import PlanRatesAdded, ProjectionAdded, T5Added, T6Added, T10Added
from ratecalc.templates.benefits import BenefitPlans, VariantCharges, Variants
from ratecalc.templates.dimensions import PERIOD, PRIOR, YEAR
from ratecalc.templates.letter import Letter
from ratecalc.templates.pa_data import T1, T2, T3, T4
from ratecalc.templates.pa_development import T5, T5A, T6, T7, T8, T9, Blended
from ratecalc.templates.pa_plans import T10, T11, T12, T13, T14
from ratecalc.templates.pa_summary import T15, Continuance
from ratecalc.templates.urrt import (
    PROJECTION,
    Areas,
    Experience,
    PlanClaims,
    PlanRates,
    Plans,
    Projection,
    Trend,
)
from ratecalc.templates.urrt_legacy import (
    Claims,
    Increase,
    LegacyClaims,
    LegacyPlans,
    LegacyProducts,
    Premium,
)


class Driver(StrEnum):
    """In the order of the development. The values appear in JSON and in stored data."""

    label: str

    def __new__(cls, value: str, label: str = "") -> Self:
        member = str.__new__(cls, value)
        member._value_, member.label = value, label
        return member

    EXPERIENCE = "experience", "Experience"
    TREND = "trend", "Trend"
    MORBIDITY = "morbidity", "Morbidity"
    OTHER_ADJUSTMENTS = "other_adjustments", "Other adjustments"
    CREDIBILITY = "credibility", "Credibility"
    PAID_TO_ALLOWED = "paid_to_allowed", "Paid-to-allowed"
    RISK_ADJUSTMENT = "risk_adjustment", "Risk adjustment"
    REINSURANCE = "reinsurance", "Reinsurance"
    EXCHANGE_FEE = "exchange_fee", "Exchange fee"
    INDEX_RATE = "index_rate", "Index rate, where typed"
    ADMIN = "admin", "Administrative expenses"
    TAXES = "taxes", "Taxes and fees"
    PROFIT = "profit", "Profit"
    PLAN_FACTORS = "plan_factors", "Plan factors"
    CALIBRATION = "calibration", "Calibration"
    ENROLLMENT = "enrollment", "Enrollment mix"
    PRIOR_RATES = "prior_rates", "Last year's rates"
    RATING_FACTORS = "rating_factors", "Age, area and tobacco factors"

    @classmethod
    def choices(cls) -> list[tuple[str, str]]:
        return [(driver.value, driver.label) for driver in cls]


# A result is listed where it may stand as an input, in a filing that leaves out the steps to it.
# A field that is listed twice takes the later driver.
# fmt: off
_FIELDS: dict[Driver, tuple[Field, ...]] = {
    Driver.EXPERIENCE: (
        *T2.all, *T4.all, *Experience.all, *PlanClaims.all, T1.experience, T1.experience_age,
        T5.base, T15.premium, T15.claims, T15.admin, T15.taxes, T15.gain, Trend.base,
        Trend.base_total, Projection.manual, *Claims.all, Premium.experience_index_rate,
        *LegacyClaims.all, *supporting.Triangle.all, *Blended.all,
    ),
    Driver.INDEX_RATE: (
        T5.trended, T5.adjusted, T5.index_rate, T5.allowed_ehb, T5.small_group_allowed_ehb, T5.paid,
        T5.market_adjusted_paid, T5.market_adjusted, T10.market_adjusted, Trend.trended,
        Trend.trended_total, Projection.adjusted, Projection.index_rate, Projection.market_adjusted,
        PlanRates.market_adjusted, Premium.allowed, T5A.base, T5A.allowed, T5A.pool_allowed,
        Premium.paid, Premium.before_reinsurance, Premium.incurred, Premium.gross_premium,
        supporting.ClaimCost.base,
    ),
    Driver.TREND: (
        *T3.all, T5.trend, T5A.trend, T5A.months, T5A.factor, T9.trend, T15.trend,
        Trend.cost_1, Trend.cost_2, Trend.utilization_1, Trend.utilization_2,
        Claims.months, Claims.cost_trend, Claims.utilization_trend, *supporting.Units.all,
    ),
    Driver.MORBIDITY: (
        T5.morbidity, T5.reinsurance_morbidity, T9.morbidity, Projection.morbidity,
        Claims.morbidity, T5Added.morbidity,
    ),
    Driver.OTHER_ADJUSTMENTS: (
        T5.non_morbidity, T5.demographics, T5.network, T5.benefits, T5.other, T5.non_ehb, T9.other,
        T9.capitation, Projection.demographics, Projection.plan_design, Projection.other,
        Claims.other, T5Added.non_morbidity, T5Added.factor, T5Added.claims, T5Added.paid_factor,
        T5Added.charge, T5Added.credit, *ProjectionAdded.all,
    ),
    Driver.CREDIBILITY: (
        T5.credibility, Projection.credibility, Premium.credibility, Premium.manual_credibility,
    ),
    Driver.PAID_TO_ALLOWED: (
        T5.paid_to_allowed, T9.paid_to_allowed, Premium.paid_to_allowed, *supporting.Coverages.all,
    ),
    Driver.RISK_ADJUSTMENT: (
        T5.risk_adjustment, T9.risk_adjustment, Projection.risk_adjustment,
        Premium.risk_adjustment, *supporting.Risk.all,
    ),
    Driver.REINSURANCE: (
        *Continuance.all, T5.reinsurance, T9.reinsurance, Projection.reinsurance,
        Premium.reinsurance,
    ),
    Driver.EXCHANGE_FEE: (T5.exchange_fee, T9.exchange_fee, Projection.exchange_fee),
    Driver.ADMIN: (
        T6.admin, T6.general, T6.commissions, T6.quality, T9.admin, T10.admin, PlanRates.admin,
        Premium.admin, *supporting.Retention.all, T6Added.admin, T6Added.retention,
    ),
    Driver.TAXES: (
        T6.taxes, T6.user_fee, T6.pcori, T6.premium_tax, T6.income_tax, T6.insurer_fee, T9.taxes,
        T10.taxes, PlanRates.taxes, Premium.taxes, T6Added.taxes,
    ),
    Driver.PROFIT: (T6.profit, T9.profit, T10.profit, PlanRates.profit, Premium.profit),
    Driver.PLAN_FACTORS: (
        T7.richness, T7.network, T9.network, T9.pricing_av, T9.richness, T9.catastrophic,
        T10.metal_av, T10.pricing_av, T10.richness, T10.non_ehb, T10.network, T10.catastrophic,
        T10.csr_load, T14.proposed, Plans.metal_av, PlanRates.cost_sharing, PlanRates.csr_load,
        PlanRates.network, PlanRates.non_ehb, PlanRates.catastrophic, *Variants.all,
        VariantCharges.charge,
        BenefitPlans.ehb_share, *supporting.Tiers.all, *supporting.Copays.all,
        supporting.ClaimCost.relativity, supporting.ClaimCost.riders, *T10Added.all,
        *PlanRatesAdded.all,
    ),
    Driver.CALIBRATION: (
        T7.age, T7.area, T7.tobacco, T10.age_calibration, T10.area_calibration,
        T10.tobacco_calibration, T10.calibration, PlanRates.age_calibration,
        PlanRates.area_calibration, PlanRates.tobacco_calibration, *supporting.Members.all,
    ),
    Driver.ENROLLMENT: (
        T1.current, T1.projected, T1.current_age, T1.projected_age, T5A.renewing, T10.lives,
        T10.policyholders, T10.area_lives, T15.lives, Plans.enrollment, Projection.member_months,
        Premium.member_months, LegacyPlans.member_months, Letter.lives, Letter.policyholders,
    ),
    Driver.PRIOR_RATES: (
        T10.prior_rate, T11.prior_rate, T13.current, T14.current, Plans.current_premium,
        *LegacyProducts.all,
    ),
    Driver.RATING_FACTORS: (
        *T12.all, T13.proposed, Areas.factor, *supporting.AreaClaims.all,
        *supporting.AreaTargets.all,
    ),
}
# Typed numbers that only report what the inputs led to.
_OUTCOMES = {
    *Letter.all, *T6.all, *T7.all, *T8.all, *T10.all, *T11.all, *T15.all, *Plans.all,
    *PlanRates.all, *PlanClaims.all, *Premium.all, *LegacyPlans.all, *LegacyClaims.all,
    *Increase.all,
}
# fmt: on
_DRIVERS = {field: driver for driver, fields in _FIELDS.items() for field in fields}
# The issuer names its own retention items. One that matches neither is an administrative expense.
_RETENTION_ITEMS = {
    Driver.TAXES: re.compile(r"\b(tax(es)?|pcori|(user|insurer|providers?) fees?)\b", re.I),
    Driver.PROFIT: re.compile(r"\b(profit|contingenc(y|ies)|margin|surplus)\b", re.I),
}


def driver_of(key: Key) -> Driver | None:
    """None for names, dates, and numbers that only report the outcome."""
    field = field_of(key)
    row = field.row(key)
    if field.table in (PlanClaims, LegacyClaims) and row.get(PERIOD) == PROJECTION:
        counts = field in (PlanClaims.member_months, LegacyClaims.member_months)
        return Driver.ENROLLMENT if counts else None
    if field.table is supporting.Retention and (item := row.get(supporting.ITEM)):
        # "Profit after tax" is profit, and "Tax on profit" a tax: the first word decides.
        named = [
            (m.start(), d) for d, words in _RETENTION_ITEMS.items() if (m := words.search(item))
        ]
        return min(named)[1] if named else Driver.ADMIN
    if row.get(YEAR) == PRIOR:
        return Driver.PRIOR_RATES
    return _DRIVERS.get(field)


def is_outcome(key: Key) -> bool:
    """Whether a number restates a result though no formula gives it, as a letter's average does."""
    field = field_of(key)
    if field is T5.small_group_allowed_ehb:
        # It is carried from Table 5A even where no rate is built on it.
        return True
    return field in _OUTCOMES and field.unit.numeric and driver_of(key) is None
