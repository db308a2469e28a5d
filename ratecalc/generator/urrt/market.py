"""Worksheet 1: the experience and the index rate of the whole pool."""

from datetime import date

from ratecalc.generator.pricing import IssuerPricing
from ratecalc.generator.submission import Submission
from ratecalc.generator.workbook import (
    Cell,
    Row,
    SheetDraft,
    Title,
    count,
    factor,
    headers,
    money,
    percent,
)

VERSION_8_FROM = 2027
"""The first plan year of version 8.2, which gives the CSR load a line of its own."""


def heading(submission: Submission) -> list[Row]:
    start, market = submission.effective_date, submission.market_name
    return [
        ["Company Legal Name:", submission.issuer.name],
        ["HIOS Issuer ID:", submission.issuer.id, "State:", "PA"],
        ["Effective Date of Rate Change(s):", start, "Market:", market],
    ]


def market_adjusted_rate(pricing: IssuerPricing) -> float:
    """The URRT goes on from the index rate in cents, so it can differ a little from Table 5."""
    transfers = (pricing.reinsurance + pricing.risk_adjustment) / pricing.paid_to_allowed
    fee_share = pricing.exchange_fee / pricing.market_adjusted_paid
    return (round(pricing.index_rate, 2) - transfers) / (1 - fee_share)


def market_experience(submission: Submission) -> SheetDraft:
    pricing, experience = submission.pricing, submission.experience
    actual, total, base_year = pricing.actual, experience.claims.total, submission.base.year
    sheet = SheetDraft("Wksh 1 - Market Experience", {"A": 2, "B": 46, "C": 22})
    version = "8.2" if submission.year >= VERSION_8_FROM else "6.0"
    sheet.put("B1", Title(f"Unified Rate Review v{version}"))
    sheet.table("B3", heading(submission))
    sheet.put("B8", Title("Market Level Calculations (Same for all Plans)"))
    sheet.put("B11", Title("Section I: Experience Period Data"))
    sheet.put("B12", "Experience Period:", None, date(base_year, 1, 1), "to")
    sheet.put("F12", date(base_year, 12, 31))
    sheet.put("E13", *headers("Total", "PMPM"))
    amounts = {
        "Allowed Claims": total.allowed,
        "Reinsurance": experience.reinsurance,
        "Incurred Claims in Experience Period": experience.incurred,
        "Risk Adjustment": experience.risk_adjustment,
        "Experience Period Premium": experience.premium,
    }
    sheet.table(
        "B14", ([k, None, None, money(v), money(v / total.members)] for k, v in amounts.items())
    )
    sheet.put("B19", "Experience Period Member Months", None, None, count(total.members))

    sheet.put("B21", Title("Section II: Projections"))
    sheet.put("D22", *headers("Year 1 Trend", None, "Year 2 Trend"))
    sheet.put("B23", *headers("Benefit Category", "Experience Period Index Rate PMPM"))
    sheet.put("D23", *headers(*["Cost", "Utilization"] * 2, "Trended EHB Allowed Claims PMPM"))
    for row, category in enumerate(actual.categories, 24):
        base = actual.base * category.weight
        # The second year's trend runs to the projection period, however far off that is.
        yearly = (1 + category.cost, category.use_factor)
        trends = [factor(each**years) for years in (1, category.months / 12 - 1) for each in yearly]
        name = category.name.replace("Drugs", "Drug")
        sheet.put(f"B{row}", name, money(base), *trends, money(base * category.factor))
    sheet.put("B30", "Total", money(actual.base), *[None] * 4, money(actual.trended))

    start, months = submission.effective_date, pricing.member_months
    market_adjusted = market_adjusted_rate(pricing)
    fee_share = pricing.exchange_fee / pricing.market_adjusted_paid

    def line(label: str, value: Cell, pmpm: float | None = None, on: date | None = None) -> Row:
        return [label, None, on, None, value, None if pmpm is None else money(pmpm * months)]

    def amount(label: str, pmpm: float, on: date | None = None) -> Row:
        return line(label, money(pmpm), pmpm, on)

    sheet.table(
        "B32",
        [
            line("Morbidity Adjustment", factor(actual.morbidity)),
            line("Demographic Shift", factor(actual.demographics)),
            line("Plan Design Changes", factor(actual.benefits)),
            line("Other", factor(actual.network * actual.other)),
            line("Adjusted Trended EHB Allowed Claims PMPM for", money(actual.adjusted), on=start),
            [],
            line("Manual EHB Allowed Claims PMPM", money(pricing.manual.adjusted)),
            line("Applied Credibility %", percent(actual.credibility)),
            [],
            headers(*[None] * 5, "Projected Period Totals"),
            amount("Projected Index Rate for", round(pricing.index_rate, 2), start),
            amount("Reinsurance", pricing.reinsurance / pricing.paid_to_allowed),
            amount(
                "Risk Adjustment Payment/Charge", pricing.risk_adjustment / pricing.paid_to_allowed
            ),
            line("Exchange User Fees", percent(fee_share), fee_share * market_adjusted),
            amount("Market Adjusted Index Rate", market_adjusted),
            [],
            line("Projected Member Months", count(months)),
        ],
    )
    return sheet
