"""The components of the rate change, and the revenue that it adds."""

from ratecalc.core.fields import Field
from ratecalc.core.rounding import percent
from ratecalc.core.units import COARSE_PERCENT, COUNT, DOLLARS, PMPM, TEXT
from ratecalc.estimates.display import ValueTable, Waterfall, WaterfallStep, side_by_side
from ratecalc.estimates.evidence import Evidence
from ratecalc.estimates.registry import Estimate, topic
from ratecalc.measures.premium import ADDED_REVENUE, MEMBER_MONTHS
from ratecalc.methods import TooThin
from ratecalc.templates.dimensions import CURRENT, PRIOR, TOTAL
from ratecalc.templates.letter import Letter
from ratecalc.templates.pa_development import T8, line_of
from ratecalc.templates.pa_plans import T10

_COMPONENTS = (
    *(T8.base, T8.normalization, T8.trend, T8.morbidity, T8.other),
    *(T8.risk_adjustment, T8.exchange_fee, T8.reinsurance),
    *(T8.network, T8.pricing_av, T8.richness, T8.catastrophic),
    *(T8.admin, T8.taxes, T8.profit, T8.miscellaneous),
)


@topic(
    "components",
    "Rate change, against its components",
    COARSE_PERCENT,
    method="Table 8's lines as steps from last year's calibrated rate to this year's. Ours is "
    "their sum; what is left over is shown as unexplained.",
    limits="Each line's size depends on the order of the lines, and last year's column is the "
    "issuer's quotation of its own filing.",
    request="Please explain the part of the rate change that Table 8 leaves over.",
    filed=(T8.percent.key(line_of(T8.calibrated)),),
    left_to="review.components",
)
def components(evidence: Evidence) -> Estimate:
    before, after = (evidence.need(T8.calibrated.key(year)) for year in (PRIOR, CURRENT))
    changes = {line.label: _change(evidence, line) for line in _COMPONENTS}
    filed, ours = after / before - 1, sum(changes.values()) / before
    changes["Unexplained"] = (filed - ours) * before
    changes = {label: change for label, change in changes.items() if round(change, 2)}
    steps = [WaterfallStep("Last year's rate", 0, before, total=True)]
    for label, change in changes.items():
        steps.append(WaterfallStep(label, steps[-1].end, steps[-1].end + change))
    return Estimate(
        key=evidence.first(T8.percent.key(line_of(T8.calibrated)), T8.calibrated.key(CURRENT)),
        filed=filed,
        ours=ours,
        summary=f"The calibrated rate changes by {percent(filed, 1)}. Table 8's components add up "
        "to "
        f"{percent(ours, 1)}.",
        material=abs(filed - ours) >= evidence.parameters.components_gap,
        table=ValueTable(
            {"Component": TEXT, "Change PMPM": PMPM, "Share of last year's rate": COARSE_PERCENT},
            [(label, change, change / before) for label, change in changes.items()],
        ),
        chart=Waterfall(
            "Calibrated rate, year over year",
            PMPM,
            [*steps, WaterfallStep("This year's rate", 0, after, total=True)],
        ),
        support=[T8.difference.key(line_of(T8.total))],
    )


def _change(evidence: Evidence, line: Field) -> float:
    keys = [line.key(year) for year in (PRIOR, CURRENT)]
    if line.blank is not None or line in (T8.exchange_fee, T8.risk_adjustment):
        return evidence.optional(keys[1]) - evidence.optional(keys[0])
    return evidence.need(keys[1]) - evidence.need(keys[0])


@topic(
    "added-revenue",
    "Additional annual revenue",
    DOLLARS,
    method="The change in the average calibrated rate × the calibration × projected member months.",
    limits="Issuers differ in the members that they count. It follows from the rates and does "
    "not move them.",
    request="Please show how the additional revenue was derived.",
    filed=(Letter.added_revenue.key(),),
    left_to="tie.revenue",
)
def revenue(evidence: Evidence) -> Estimate:
    ours, months = (each.of(evidence.development) for each in (ADDED_REVENUE, MEMBER_MONTHS))
    if ours is None or not months:
        raise TooThin("It needs the change in the average rate, and projected member months.")
    filed = evidence.value(Letter.added_revenue.key())
    stated = "states none" if filed is None else f"states {DOLLARS.show(filed)}"
    return Estimate(
        ours=ours,
        summary=f"The change in rates gives additional revenue of {DOLLARS.show(ours)} a year. The "
        f"cover letter {stated}.",
        material=filed is not None
        and abs(filed - ours) > evidence.parameters.added_revenue_gap * abs(ours),
        table=ValueTable(
            {"Change in premium PMPM": PMPM, "Member months": COUNT, "Revenue": DOLLARS},
            [(ours / months, months, ours)],
        ),
        chart=side_by_side("Additional annual revenue", DOLLARS, [("Revenue", filed, ours)]),
        support=[T10.calibrated.key(TOTAL)],
    )
