"""Part II: Tables 5 to 9."""

from collections.abc import Callable

from ratecalc.generator.exhibits.heading import heading
from ratecalc.generator.pricing import IssuerPricing
from ratecalc.generator.projection import ClaimProjection
from ratecalc.generator.submission import Submission
from ratecalc.generator.workbook import (
    Number,
    Row,
    SheetDraft,
    Title,
    coarse_percent,
    count,
    factor,
    fine_percent,
    headers,
    labelled,
    money,
    percent,
)
from ratecalc.templates.vocabulary import SMALL_GROUP

_ALLOWED_TOTAL = "Market-Adjusted Projected Allowed Total Claims PMPM"
_ADJUSTED = "Adjusted Projected Allowed EHB Claims PMPM"


def development(submission: Submission) -> SheetDraft:
    pricing, prior = submission.pricing, submission.prior
    sheet = SheetDraft("II Rate Development & Change", {"A": 2, "B": 78, "I": 60})
    sheet.table("B1", [[Title("PA Rate Template Part II")], [Title("Rate Development and Change")]])
    sheet.table("B3", heading(submission))
    sheet.table("B9", [*_index_rate(pricing), [], *_market_adjusted(pricing)])
    if pricing.issuer.market == SMALL_GROUP:
        sheet.table("I26", _quarters(pricing))
    sheet.table("B47", _retention(pricing))

    def side_by_side(
        title: str, first: str | None, of: Callable[[IssuerPricing], dict[str, Number]]
    ) -> list[Row]:
        last_year = of(prior)
        return [
            [Title(title)],
            [*headers(first), prior.year, pricing.year],
            *(labelled(label, last_year[label], value) for label, value in of(pricing).items()),
        ]

    title = "Table 7. Normalized Market-Adjusted Projected Allowed Total Claims"
    sheet.table("I47", side_by_side(title, "Normalization Factors", _normalization))
    sheet.table("B67", _components_of_change(submission))
    title = "Table 9. Year-over-Year Data to Support Table 8"
    sheet.table("I67", side_by_side(title, None, _supporting))
    return sheet


def _index_rate(pricing: IssuerPricing) -> list[Row]:
    def line(label: str, of: Callable[[ClaimProjection], Number]) -> Row:
        return [label, of(pricing.actual), of(pricing.manual)]

    return [
        [
            Title(
                "Table 5. Development of the Projected Index Rate, Market-Adjusted Index Rate, "
                "and Total Allowed Claims"
            )
        ],
        headers("Development of the Projected Index Rate", "Actual Experience Data", "Manual Data"),
        line(
            "Total Allowed EHB Claims + EHB Capitation PMPM (net of prescription drug rebates)",
            lambda column: money(column.base),
        ),
        line("Two year trend projection Factor", lambda column: factor(column.trend_factor)),
        line("Unadjusted Projected Allowed EHB Claims PMPM", lambda column: money(column.trended)),
        ["Single Risk Pool Adjustment Factors"],
        line("Change in Morbidity - Impact of Reinsurance Program", lambda column: factor(1)),
        line("Change in Morbidity - All Other", lambda column: factor(column.morbidity)),
        line("Total Non-Morbidity Changes", lambda column: factor(column.non_morbidity)),
        line("Change in Demographics", lambda column: factor(column.demographics)),
        line("Change in Network", lambda column: factor(column.network)),
        line("Change in Benefits", lambda column: factor(column.benefits)),
        line("Change in Other", lambda column: factor(column.other)),
        line(f"Total {_ADJUSTED}", lambda column: money(column.adjusted)),
        line("Credibility Factors", lambda column: percent(column.credibility)),
        [
            *("Blended Projected EHB Claims PMPM", None),
            *(money(pricing.index_rate), "<- Projected Index Rate"),
        ],
    ]


def _market_adjusted(pricing: IssuerPricing) -> list[Row]:
    """Small group is priced from the first quarter's index rate, as its URRT is."""
    pool = pricing.index_rate * pricing.pool_factor if pricing.issuer.market == SMALL_GROUP else 0
    paid_total = pricing.market_adjusted_paid + pricing.non_ehb * pricing.paid_to_allowed
    return [
        headers("Development of the Market-Adjusted Index Rate and Total Allowed Claims"),
        [_ADJUSTED, money(pricing.index_rate)],
        [f"{_ADJUSTED} [will only populate for small group filings]", money(pool)],
        ["Projected Paid to Allowed Ratio", factor(pricing.paid_to_allowed)],
        ["Projected Incurred EHB Claims PMPM", money(pricing.paid)],
        ["Market-wide Adjustments"],
        ["Projected Incurred Risk Adjustment PMPM", money(pricing.risk_adjustment)],
        ["Projected Incurred Exchange User Fees PMPM", money(pricing.exchange_fee)],
        ["Projected Incurred Reinsurance Recoveries PMPM", money(pricing.reinsurance)],
        [],
        ["Market-Adjusted Projected Incurred EHB Claims PMPM", money(pricing.market_adjusted_paid)],
        [],
        [
            *("Market-Adjusted Projected Allowed EHB Claims PMPM", money(pricing.market_adjusted)),
            *(None, "<- Market-Adjusted Index Rate"),
        ],
        [],
        ["Projected Allowed Non-EHB Claims PMPM", money(pricing.non_ehb)],
        [],
        ["Market-Adjusted Projected Incurred Total Claims PMPM", money(paid_total)],
        [],
        [_ALLOWED_TOTAL, money(pricing.allowed_total)],
    ]


def _quarters(pricing: IssuerPricing) -> list[Row]:
    quarters, index_rate = pricing.quarters, pricing.index_rate
    factors = [*(quarter.factor for quarter in quarters), pricing.pool_factor]
    shares = [*(quarter.renewing for quarter in quarters), 1]
    return [
        [Title("Table 5A. Small Group Projected Index Rate with Quarterly Trend")],
        ["Effective Date", *(quarter.start for quarter in quarters), "Total Single Risk Pool"],
        [
            "# of Member Months Renewing in Quarter",
            *(count(share * pricing.member_months) for share in shares),
        ],
        [f"{_ADJUSTED} Q{pricing.first_quarter}", *[money(index_rate)] * len(factors)],
        [],
        ["Months of Trend", *range(0, 3 * len(quarters), 3)],
        ["Annual Trend", *[percent(pricing.annual_trend)] * len(quarters)],
        ["Single Risk Pool Projected Allowed Claims", *(money(index_rate * f) for f in factors)],
        ["Quarterly Trend Factor", *map(factor, factors)],
        [f"{pricing.year} Trend Factors by Quarter", *map(factor, factors[:-1])],
    ]


def _retention(pricing: IssuerPricing) -> list[Row]:
    retention, revenue = pricing.retention, pricing.required_revenue

    def line(label: str, share: float) -> Row:
        # On a large premium, a fee of some cents would print as no fee at all.
        shown = percent if round(share, 4) else fine_percent
        return [label, shown(share), money(share * revenue)]

    return [
        [Title("Table 6. Retention")],
        headers("Retention Items - Express in percentages", "Percentages", "PMPM Amounts"),
        line("Administrative Expenses", retention.admin),
        line("General and Claims", retention.general),
        line("Agent/Broker Fees and Commissions", retention.commissions),
        line("Quality Improvement Initiatives", retention.quality),
        line("Taxes and Fees", retention.taxes),
        line("Risk Adjustment User Fee", retention.user_fee),
        line("PCORI Fee", retention.pcori),
        line("PA Premium Tax (if applicable)", retention.premium_tax),
        line("Federal Income Tax", retention.income_tax),
        line(
            "Health Insurance Providers Fee (Prorated for Small Groups only)", retention.insurer_fee
        ),
        [],
        line("Profit/Contingency (after tax)", retention.profit),
        [],
        line("Total Retention", retention.total),
        [],
        ["Projected Required Revenue PMPM", money(revenue)],
    ]


def _normalization(pricing: IssuerPricing) -> dict[str, Number]:
    age, area, tobacco = pricing.calibrations
    # Richness and network factors are normalized, so they average 1.
    return {
        "Average Age Factor": factor(age),
        "Average Geographic Factor": factor(area),
        "Average Tobacco Factor": factor(tobacco),
        "Average Benefit Richness (induced demand)": factor(1),
        "Average Network Factor": factor(1),
        _ALLOWED_TOTAL: money(pricing.allowed_total),
        f"Normalized {_ALLOWED_TOTAL}": money(pricing.allowed_total / pricing.calibration),
    }


def _supporting(pricing: IssuerPricing) -> dict[str, Number]:
    capitation = pricing.blended(lambda c: c.experience.capitation / c.experience.members)
    return {
        "Paid-to-Allowed": factor(pricing.paid_to_allowed),
        "URRT Trend (Total Applied Trend Factor)": factor(
            pricing.blended(lambda c: c.trend_factor)
        ),
        "URRT Morbidity": factor(pricing.blended(lambda column: column.morbidity)),
        'URRT "Other"': factor(pricing.blended(lambda column: column.non_morbidity)),
        "Risk Adjustment": money(-pricing.risk_adjustment),
        "Exchange User Fee": money(pricing.exchange_fee),
        "Reinsurance Recoveries": money(-pricing.reinsurance),
        "Capitation": money(capitation),
        "Network": factor(pricing.average(lambda plan: plan.network)),
        "Pricing AV": factor(pricing.average(lambda plan: plan.pricing_av)),
        "Benefit Richness": factor(pricing.average(lambda plan: plan.richness)),
        "Catastrophic Eligibility": factor(pricing.over_lives(lambda design: design.catastrophic)),
        "Administrative Expenses": percent(pricing.retention.admin),
        "Taxes and Fees": percent(pricing.retention.taxes),
        "Profit and/or Contingency": percent(pricing.retention.profit),
    }


def _components(
    pricing: IssuerPricing, calibrated: float, level: float = 1
) -> dict[str, float | None]:
    """A column of Table 8. A heading has no amount."""
    data = {label: number.value for label, number in _supporting(pricing).items()}

    def compounded(start: float, steps: dict[str, str]) -> dict[str, float]:
        effects: dict[str, float] = {}
        for label, source in steps.items():
            effects[label] = (start + sum(effects.values())) * (data[source] - 1)
        return effects

    base = pricing.blended(lambda column: column.base)
    normalized = base / pricing.calibration
    allowed = {"D1. Base period allowed claims after normalization": normalized}
    allowed |= compounded(
        normalized,
        {
            "D2. URRT Trend": "URRT Trend (Total Applied Trend Factor)",
            "D3. URRT Morbidity": "URRT Morbidity",
            "D4. URRT Other": 'URRT "Other"',
        },
    )
    for at, name in enumerate(
        ("Risk Adjustment", "Exchange User Fee", "Reinsurance Recoveries"), 5
    ):
        amount = data[name] / pricing.paid_to_allowed / pricing.calibration
        allowed[f"D{at}. Normalized {name} on an allowed basis"] = amount
    names = ("Network", "Pricing AV", "Benefit Richness", "Catastrophic Eligibility")
    plan = compounded(sum(allowed.values()), {f"E{n}. {x}": x for n, x in enumerate(names, 1)})
    loads = ("Administrative Expenses", "Taxes and Fees", "Profit and/or Contingency")
    retention = {f"F{at}. {name}": calibrated * data[name] for at, name in enumerate(loads, 1)}
    # The template has no line for the CSR load, for benefits beyond EHB, or for a later quarter.
    unlisted = level * pricing.over_lives(lambda d: pricing.terms.paid_share(d) * d.non_ehb)
    claims = sum(allowed.values()) + sum(plan.values())
    miscellaneous = claims * (unlisted / data["Pricing AV"] - 1)
    return {
        "A. Calibrated Plan Adjusted Index Rate (PMPM)": calibrated,
        "B. Base period allowed claims before normalization": base,
        "C. Normalization factor component of change": normalized - base,
        "D. Change in Normalized Allowed Claims Adjustment Components": None,
        **allowed,
        "D8. Subtotal - Sum(D1:D7)": sum(allowed.values()),
        "E. Change in Allowable Plan Adjusted Level Components": None,
        **plan,
        "E5. Subtotal - Sum(E1:E4)": sum(plan.values()),
        "F. Change in Retention Components": None,
        **retention,
        "F4. Subtotal - Sum(F1:F3)": sum(retention.values()),
        "G. Change in Miscellaneous Items": miscellaneous,
        "H. Sum of Components of Rate Change (should approximate the change shown in line A)": (
            claims + sum(retention.values()) + miscellaneous
        ),
    }


def _components_of_change(submission: Submission) -> list[Row]:
    pricing, prior, start = submission.pricing, submission.prior, submission.prior_average
    last_year = _components(prior, start, submission.prior_level)
    rows: list[Row] = [
        [Title("Table 8. Components of Rate Change")],
        [
            *(*headers("Rate Components"), prior.year, pricing.year),
            *headers("Difference", "Percent Change"),
        ],
    ]
    for label, now in _components(pricing, pricing.average(lambda p: p.calibrated)).items():
        before = last_year[label]
        if now is None or before is None:
            rows.append([Title(label)])
        else:
            amounts = map(money, (before, now, now - before))
            rows.append([label, *amounts, coarse_percent((now - before) / start)])
    return rows
