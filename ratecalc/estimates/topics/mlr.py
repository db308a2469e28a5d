"""The projected federal medical loss ratio."""

from typing import NamedTuple

from ratecalc.core.keys import Key
from ratecalc.core.units import COARSE_PERCENT, PMPM, TEXT
from ratecalc.estimates.display import Bars, Series, ValueTable
from ratecalc.estimates.evidence import Evidence
from ratecalc.estimates.plan_table import PlanTable
from ratecalc.estimates.registry import Estimate, topic
from ratecalc.methods import TooThin
from ratecalc.methods.mlr import CREDIBLE_LIFE_YEARS, federal_mlr
from ratecalc.templates.dimensions import TOTAL
from ratecalc.templates.pa_data import T1
from ratecalc.templates.pa_development import T5, T6
from ratecalc.templates.urrt import Projection
from ratecalc.templates.urrt_legacy import Premium


class _Amounts(NamedTuple):
    premium: float
    claims: float
    """Net of risk adjustment and reinsurance."""
    exchange_fee: float
    taxes: float
    """A share of premium."""


@topic(
    "mlr",
    "Federal medical loss ratio",
    COARSE_PERCENT,
    method="(Claims net of risk adjustment and reinsurance + quality improvement) ÷ (premium − "
    "taxes and fees), plus the federal credibility adjustment for the projected life-years.",
    limits="One projected year, where rebates are settled on three. The deductible factor is taken "
    "as 1, which can only understate the ratio. No template states this ratio.",
    request="Please show that the rates are expected to meet the federal standard.",
    left_to="law.mlr",
)
def mlr(evidence: Evidence) -> Estimate:
    setting = evidence.parameters.setting("mlr_standard")
    if setting is None:
        raise TooThin("No MLR standard is on file for the plan year.")
    standard, amounts = setting.value, _amounts(evidence)
    quality = evidence.optional(T6.quality.key())
    months = evidence.need_first(
        T1.projected.key(TOTAL), Projection.member_months.key(), Premium.member_months.key()
    )
    lines = {
        "Claims, net of risk adjustment and reinsurance": amounts.claims,
        "Quality improvement": quality * amounts.premium,
        "Premium": amounts.premium,
        "Taxes and fees": amounts.taxes * amounts.premium + amounts.exchange_fee,
    }
    claims, improvement, premium, taxes = lines.values()
    ratio = federal_mlr(
        claims=claims,
        risk_adjustment=0,
        quality=improvement,
        premium=premium,
        taxes=taxes,
        life_years=months / 12,
    )
    summary = f"The projected federal MLR is {ratio.adjusted:.1%}"
    if ratio.adjustment:
        summary += f", with a credibility adjustment of {ratio.adjustment:.1%}"
    summary += f". The standard is {standard:.0%}."
    if not ratio.credible:
        summary += f" Under {CREDIBLE_LIFE_YEARS:,} life-years, no rebate would be owed."
    short = ratio.adjusted < standard
    overrides: dict[Key, float] = {}
    scale = 1.0
    if short:
        # Taxes and quality improvement fall with the premium; claims and the exchange fee do not.
        needed = standard - (ratio.adjustment or 0)
        fixed = claims + needed * amounts.exchange_fee
        scale = fixed / (needed * (1 - amounts.taxes) - quality) / premium
        overrides = _less_profit(evidence, scale)
    return Estimate(
        ours=ratio.adjusted,
        summary=summary,
        overrides=overrides,
        effect=scale - 1,
        material=short,
        table=ValueTable({"Line": TEXT, "PMPM": PMPM}, list(lines.items())),
        chart=Bars(
            "Federal medical loss ratio",
            COARSE_PERCENT,
            ("Before the adjustment", "With the adjustment", "Standard"),
            [Series("Ratio", (ratio.unadjusted, ratio.adjusted, standard))],
        ),
        support=[T6.required_revenue.key(), T6.quality.key()],
    )


def _amounts(evidence: Evidence) -> _Amounts:
    need = evidence.need
    if premium := evidence.value(T6.required_revenue.key()):
        fee = evidence.optional(T5.exchange_fee.key())
        return _Amounts(premium, need(T5.paid_total.key()) - fee, fee, need(T6.taxes.key()))
    if premium := evidence.value(Premium.gross_premium.key()):
        return _Amounts(premium, need(Premium.incurred.key()), 0, need(Premium.taxes.key()))
    plans = PlanTable.of(evidence)
    rates, taxes = plans.premiums(), plans.column(plans.columns.taxes)
    premium = plans.mean(rates)
    pure = plans.mean({plan: rate * (1 - plans.retention(plan)) for plan, rate in rates.items()})
    fee = pure * need(Projection.exchange_fee.key())
    taxed = plans.mean({plan: rate * taxes[plan] for plan, rate in rates.items()})
    return _Amounts(premium, pure - fee, fee, taxed / premium)


def _less_profit(evidence: Evidence, scale: float) -> dict[Key, float]:
    try:
        plans = PlanTable.of(evidence)
    except TooThin:
        return {}
    changes = (plans.reloaded(plans.columns.profit, plan, scale) for plan in plans.lives)
    return {key: value for change in changes for key, value in change.items()}
