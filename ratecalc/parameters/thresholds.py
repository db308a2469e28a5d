"""The Department's own settings. Unlike the law, each has a default that holds in any year."""

from dataclasses import dataclass, field, fields, replace
from typing import Any

from ratecalc.parameters.definition import Definition, Scope, ValueKind
from ratecalc.parameters.values import Setting

TIES, REVIEW, PERIODS = "Tie-out tolerances", "Review thresholds", "Review periods"


def _setting(
    default: float,
    label: str,
    help: str,
    group: str = REVIEW,
    unit: ValueKind = ValueKind.PERCENT,
    bounds: tuple[float, float] = (0, 1),
    source: str = "Ratedesk's default",
    confirmed: bool = True,
) -> Any:
    definition = Definition("", label, unit, *bounds, group, Scope.DEPARTMENT, help)
    shipped = Setting(default, source, confirmed)
    return field(default=default, metadata={"definition": definition, "shipped": shipped})


@dataclass(frozen=True, kw_only=True)
class Thresholds:
    tie_tolerance: float = _setting(
        0.001,
        "Tie between documents",
        "Two documents agree within rounding or this share, whichever is wider.",
        TIES,
        bounds=(0, 0.05),
    )
    age_rate_tolerance: float = _setting(
        0.05,
        "Rates of different ages",
        "Allowed between ages of one rates table, as issuers round at different steps.",
        TIES,
        ValueKind.DOLLARS,
        (0.01, 5),
    )
    trend_weight_gap: float = _setting(
        0.01, "Trend weights", "Between Table 3's weights and the URRT's shares of claims.", TIES
    )
    urrt_change_gap: float = _setting(
        0.005,
        "URRT rate change",
        "Between the URRT's average rate change and the exhibits', which weight differently.",
        TIES,
    )
    revenue_gap: float = _setting(
        0.01, "Required revenue", "Between required revenue and the plans' average premium.", TIES
    )
    added_revenue_gap: float = _setting(
        0.05, "Added revenue", "Between the stated added revenue and its estimate.", TIES
    )
    fee_gap: float = _setting(
        0.15, "Fees", "Between a fee as priced, from estimates, and its published amount.", TIES
    )
    materiality: float = _setting(
        0.01,
        "Materiality",
        "A review question worth less than this share of premium is a note, and is not drafted.",
    )
    projection_factor_gap: float = _setting(
        0.02,
        "Projection factors",
        "Between morbidity, demographics, plan design or another factor and 1, the prescribed "
        "value or last year's.",
    )
    csr_load_gap: float = _setting(
        0.05,
        "CSR load",
        "Of the load over what the silver plans' experience supports.",
        unit=ValueKind.FACTOR,
    )
    priced_gap: float = _setting(
        0.04,
        "Actual against priced",
        "The share of premium by which past years' loss ratio, claims or risk adjustment missed "
        "their pricing, on average.",
    )
    credibility_standard: float = _setting(
        60_000,
        "Full credibility",
        "Member months at which experience is fully credible, under the square-root rule.",
        unit=ValueKind.WHOLE,
        bounds=(1, 10_000_000),
    )
    credibility_gap: float = _setting(
        0.20, "Credibility", "Between the filed credibility and the square-root rule."
    )
    high_trend: float = _setting(0.09, "High trend", "An annual trend from here up needs support.")
    trend_gap: float = _setting(
        0.02, "Trend against history", "Between the filed trend and the filing's own history."
    )
    paid_to_allowed_gap: float = _setting(
        0.02,
        "Paid-to-allowed against the formula",
        "Between the filed ratio and the Department's formula.",
        unit=ValueKind.FACTOR,
    )
    metal_av_gap: float = _setting(
        0.05,
        "Paid-to-allowed above metal AV",
        "Of the filed ratio, without the CSR load, over the plans' mean metal AV.",
        unit=ValueKind.FACTOR,
    )
    normalization_gap: float = _setting(
        0.01,
        "Normalization",
        "Between 1 and the mean benefit richness or network factor.",
        unit=ValueKind.FACTOR,
    )
    manual_paid_to_allowed_gap: float = _setting(
        0.10,
        "Manual paid-to-allowed",
        "Between the paid-to-allowed ratio of the manual data and that of the plans.",
        unit=ValueKind.FACTOR,
    )
    rate_spread: float = _setting(
        0.04, "Spread of rate changes", "Between the lowest and the highest plan's rate change."
    )
    membership_gap: float = _setting(
        0.15, "Membership", "Between projected membership and past or current membership."
    )
    retention_rise: float = _setting(
        0.01, "Rise in retention", "Of administrative expenses or profit over last year's."
    )
    high_profit: float = _setting(0.03, "High profit", "Profit above this needs support.")
    high_quality_expense: float = _setting(
        0.015, "High quality expense", "Quality improvement expense above this needs support."
    )
    risk_adjustment_gap: float = _setting(
        0.20, "Risk adjustment", "Between the projected transfer PMPM and the experience period's."
    )
    risk_adjustment_floor: float = _setting(
        0.01,
        "Material risk adjustment",
        "A move from the experience period's transfer is let pass below this share of the index "
        "rate.",
    )
    risk_estimate_gap: float = _setting(
        0.02,
        "Risk adjustment against the estimate",
        "Between a filed transfer PMPM and the Department's estimate for the issuer.",
    )
    components_gap: float = _setting(
        0.01, "Components of change", "Between the changes on lines A and H of Table 8."
    )
    second_opinion_gap: float = _setting(
        0.01, "Second opinion", "The share of the average rate from which one is material."
    )
    comment_days: int = _setting(
        30,
        "Public comment, in days",
        "The review period starts when public comment closes.",
        PERIODS,
        ValueKind.WHOLE,
        (0, 365),
        "Notice of a health rate filing, 38 Pa.B. 2026",
    )
    comment_from_receipt: int = _setting(
        0,
        "Comment runs from receipt",
        "Otherwise it runs from the day on which the filing is published.",
        PERIODS,
        ValueKind.YES_NO,
        source="Notice of a health rate filing, 38 Pa.B. 2026",
    )
    review_days: int = _setting(
        45,
        "Review, in days",
        "The time that the Department has to decide, after which a filing is deemed approved.",
        PERIODS,
        ValueKind.WHOLE,
        (1, 365),
        "Pennsylvania's statutory review period",
    )
    response_days: int = _setting(
        14,
        "Answer to a letter, in days",
        "The time that an issuer has to answer an objection letter.",
        PERIODS,
        ValueKind.WHOLE,
        (1, 365),
        "Objection letters in public Pennsylvania filings",
    )


THRESHOLDS = [replace(f.metadata["definition"], name=f.name) for f in fields(Thresholds)]
DEFAULTS: dict[str, Setting] = {f.name: f.metadata["shipped"] for f in fields(Thresholds)}
