"""The projected federal medical loss ratio."""

from ratecalc.core.keys import Key
from ratecalc.core.rounding import percent
from ratecalc.core.units import PMPM, RATIO, TEXT
from ratecalc.estimates.display import Bars, Series, ValueTable
from ratecalc.estimates.evidence import Evidence
from ratecalc.estimates.plan_table import PlanTable
from ratecalc.estimates.registry import Estimate, topic
from ratecalc.measures.mlr import FEDERAL_MLR, priced_mlr
from ratecalc.measures.retention import TAXES
from ratecalc.measures.stated import average_premium
from ratecalc.methods import TooThin
from ratecalc.methods.mlr import CREDIBLE_LIFE_YEARS
from ratecalc.templates.pa_development import T6
from ratecalc.templates.urrt_legacy import Premium


@topic(
    "mlr",
    "Federal medical loss ratio",
    FEDERAL_MLR.unit,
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
    standard, priced = setting.value, priced_mlr(evidence)
    ratio, quality = priced.ratio, evidence.optional(T6.quality.key())
    premium = average_premium(evidence) or evidence.need(Premium.gross_premium.key())
    shares = {
        "Claims, net of risk adjustment and reinsurance": priced.claims,
        "Quality improvement": quality,
        "Premium": 1.0,
        "Taxes and fees": priced.fees,
    }
    summary = f"The projected federal MLR is {RATIO.show(ratio.adjusted)}"
    if ratio.adjustment:
        summary += f", with a credibility adjustment of {RATIO.show(ratio.adjustment)}"
    summary += f". The standard is {percent(standard)}."
    if not ratio.credible:
        summary += f" Under {CREDIBLE_LIFE_YEARS:,} life-years, no rebate would be owed."
    short = ratio.reported < standard
    overrides: dict[Key, float] = {}
    scale = 1.0
    if short:
        # Taxes and quality improvement fall with the premium; claims and the exchange fee do not.
        needed = standard - (ratio.adjustment or 0)
        taxes = TAXES.of(evidence.development) or 0.0
        fixed = priced.claims + needed * (priced.fees - taxes)
        scale = fixed / (needed * (1 - taxes) - quality)
        overrides = _less_profit(evidence, scale)
    return Estimate(
        ours=ratio.adjusted,
        summary=summary,
        overrides=overrides,
        effect=scale - 1,
        material=short,
        table=ValueTable(
            {"Line": TEXT, "PMPM": PMPM},
            [(line, share * premium) for line, share in shares.items()],
        ),
        chart=Bars(
            "Federal medical loss ratio",
            FEDERAL_MLR.unit,
            ("Before the adjustment", "With the adjustment", "Standard"),
            [Series("Ratio", (ratio.unadjusted, ratio.adjusted, standard))],
        ),
        support=[T6.required_revenue.key(), T6.quality.key()],
    )


def _less_profit(evidence: Evidence, scale: float) -> dict[Key, float]:
    try:
        plans = PlanTable.of(evidence)
    except TooThin:
        return {}
    changes = (plans.reloaded(plans.columns.profit, plan, scale) for plan in plans.lives)
    return {key: value for change in changes for key, value in change.items()}
