"""Parts III and IV: Tables 10 and 11."""

from collections.abc import Iterator
from typing import NamedTuple

from ratecalc.generator.arithmetic import mean
from ratecalc.generator.exhibits.heading import heading, long_heading
from ratecalc.generator.issuers import Design
from ratecalc.generator.pricing import IssuerPricing, PlanRate
from ratecalc.generator.submission import Submission
from ratecalc.generator.workbook import (
    Row,
    SheetDraft,
    Title,
    coarse_percent,
    count,
    factor,
    headers,
    money,
    percent,
)
from ratecalc.pennsylvania.counties import RATING_AREAS
from ratecalc.templates.vocabulary import SMALL_GROUP

_PLAN_ID = "HIOS Plan ID (Standard Component)"
_EXCHANGE = "Exchange On/Off or Off"


class _Line(NamedTuple):
    """A replaced plan has two: its own, which holds the members, and its successor's."""

    number: str
    id: str
    status: str
    plan: PlanRate

    @property
    def new(self) -> bool:
        return self.status == "N"

    @property
    def mapped_to(self) -> str | None:
        return self.plan.id if self.status == "DM" else None

    @property
    def exchange(self) -> str:
        return "On/Off" if self.plan.design.on_exchange else "Off"


def _lines(submission: Submission) -> list[_Line]:
    lines: list[_Line] = []
    for design, plan in submission.pricing.plans.items():
        before = submission.prior.plans[design].id
        statuses = {plan.id: "E"} if before == plan.id else {before: "DM", plan.id: "N"}
        for plan_id, status in statuses.items():
            lines.append(_Line(f"Plan {len(lines) + 1}", plan_id, status, plan))
    return lines


def _mapped_header(submission: Submission) -> str:
    return (
        f"1/1/{submission.year} Plan HIOS Plan ID "
        f"(If 1/1/{submission.prior.year} Plan Discontinued & Mapped)"
    )


def plan_rates(submission: Submission) -> SheetDraft:
    pricing, year, last_year = submission.pricing, submission.year, submission.prior.year
    sheet = SheetDraft("III Plan Rates", {"A": 31, "D": 32})
    sheet.table("A1", [[Title("PA Rate Template Part III")], [Title("Table 10. Plan Rates")]])
    sheet.table("A4", long_heading(submission))
    sheet.put("A11", "Market Adjusted Index Rate", money(pricing.market_adjusted))
    sheet.put("R3", Title("Calibration"))
    names = ("Age", "Geographic", "Tobacco", "Aggregate")
    averages = zip(names, (*pricing.calibrations, pricing.calibration), strict=True)
    sheet.table("R4", ([f"{name} Calibration Factor", factor(each)] for name, each in averages))
    sheet.put("K12", Title("45 CFR Part 156.8 (d) (2) Allowable Factors"))
    sheet.put("AG12", Title(f"02-01-{last_year} Number of Covered Lives by Rating Area"))
    sheet.put(
        "A13",
        *headers(
            *("Plan Number", _PLAN_ID, "Plan Type (HMO, POS, PPO, EPO, Indemnity, Other)"),
            f"1/1/{last_year} Plan Marketing Name",
            "Existing, Modified, New, Discontinued & Mapped, Discontinued & Not Mapped "
            f"(E,M,N,DM,DNM) for {year}",
            *(_mapped_header(submission), "Metallic Tier", "Metallic Tier Actuarial Value"),
            *("Standard AV, Approach (1), Approach (2)", _EXCHANGE),
            *("Pricing AV (company-determined AV)", "Benefit Richness (induced demand)"),
            *("Benefits in addition to EHB", "Provider Network", "Catastrophic Eligibility"),
            *("Non-Funding of CSR Adjustment", "Pure Premium", "Admin Costs"),
            *("Taxes & Fees (not including Exchange fees)", "Profit or Contingency", None),
            f"Total Covered Lives Mapped into {year} Plans @ 02-01-{last_year}",
            *(f"Total Policyholders @ 02-01-{last_year}", None, None),
            *(f"{each} Calibrated Plan Adjusted Index Rate PMPM" for each in (last_year, year)),
            *(None, "Proposed Rate Change Compared to Prior 12 months"),
            *(None, "% of Total Covered Lives", None, *RATING_AREAS, "Total"),
        ),
    )
    sheet.put("A17", "Transitional Plans", "TRANSITIONAL", "N/A", "TRANSITIONAL", "DNM")
    sheet.put("F17", "TRANSITIONAL", *["N/A"] * 14)

    retention, everyone = pricing.retention, pricing.members.total
    loads = [percent(share) for share in (retention.admin, retention.taxes, retention.profit)]

    def put_rates(row: int, amounts: list[float], before: float, lives: dict[int, int]) -> None:
        metal_av, *factors, pure, calibrated = amounts
        covered = sum(lives.values())
        sheet.put(f"H{row}", factor(metal_av))
        sheet.put(f"K{row}", *map(factor, factors), money(pure), *loads, None, count(covered))
        change = coarse_percent(calibrated / before - 1) if before else None
        sheet.put(f"Z{row}", money(before), money(calibrated), None, change)
        sheet.put(f"AE{row}", coarse_percent(covered / everyone))
        sheet.put(f"AG{row}", *(count(lives.get(area, 0)) for area in RATING_AREAS), count(covered))

    plans = pricing.plans.values()
    weights = [plan.lives for plan in plans]
    totals = [
        mean(zip(each, weights, strict=True)) for each in zip(*map(_amounts, plans), strict=True)
    ]
    sheet.put("A15", "Totals")
    sheet.put("W15", count(submission.policyholders))
    put_rates(15, totals, submission.prior_average, pricing.members.by_area)
    for row, line in enumerate(_lines(submission), 18):
        design = line.plan.design
        sheet.put(f"A{row}", line.number, line.id, submission.issuer.plan_type, design.name)
        sheet.put(f"E{row}", line.status, line.mapped_to, design.metal)
        sheet.put(f"I{row}", "Standard AV", line.exchange)
        before = 0 if line.new else submission.prior_rate(design)
        put_rates(
            row, _amounts(line.plan), before, {} if line.new else pricing.members.lives[design]
        )
    return sheet


def _amounts(plan: PlanRate) -> list[float]:
    design = plan.design
    return [
        *(design.metal_av, plan.pricing_av, plan.richness, design.non_ehb, plan.network),
        *(design.catastrophic, plan.csr_load, plan.pure_premium, plan.calibrated),
    ]


def age_21_rates(submission: Submission) -> Iterator[SheetDraft]:
    title = "Table 11. Plan Premium Development for 21-Year-Old Non-Tobacco User"
    pricing = submission.pricing
    for quarter in range(pricing.first_quarter - 1, 4)[: len(pricing.quarters)]:
        if submission.issuer.market != SMALL_GROUP:
            sheet = SheetDraft("IV A Plan Premium Individual", {"A": 21, "C": 32})
            titles = ("PA Rate Template Part IV A - Individual", title)
        else:
            sheet = SheetDraft(f"IV B Plan Premium SG Q{quarter + 1}", {"A": 21, "C": 32})
            titles = ("PA Rate Template Part IV B - Small Group", f"{title}, Quarter {quarter + 1}")
        sheet.table("A1", ([Title(each)] for each in titles))
        sheet.table("A4", heading(submission))
        _put_age_21_rates(sheet, submission, quarter)
        yield sheet


def _put_age_21_rates(sheet: SheetDraft, submission: Submission, quarter: int) -> None:
    pricing, prior = submission.pricing, submission.prior
    for column, band in {"I": prior.year, "T": pricing.year, "AE": "Change in"}.items():
        sheet.put(f"{column}10", Title(f"{band} 21-year-old, Non-Tobacco Premium PMPM"))
        sheet.put(
            f"{column}11",
            *headers(*RATING_AREAS, "Average (weighted by enrollment by rating area)"),
        )
    sheet.put(
        "A11",
        *headers(
            *("Plan Number", _PLAN_ID, f"1/1/{prior.year} Plan Marketing Name"),
            f"Discontinued, New, Modified, Existing (D,N,M,E) for {pricing.year}",
            *(_mapped_header(submission), "Metallic Tier", _EXCHANGE),
        ),
    )

    def by_area(of: IssuerPricing, design: Design) -> list[float]:
        """Each area's rate, then their average on today's lives."""
        lives = pricing.members.lives[design]
        rates = {
            area: of.age_21_rate(design, area, quarter + 1 - of.first_quarter) for area in lives
        }
        average = mean((rates[area], lives[area]) for area in lives)
        return [*(rates.get(area, 0) for area in RATING_AREAS), average]

    def bands(before: list[float], now: list[float]) -> Row:
        changes = (new / old - 1 if old else 0 for old, new in zip(before, now, strict=True))
        return [*map(money, before), None, *map(money, now), None, *map(coarse_percent, changes)]

    averages = []
    for row, line in enumerate(_lines(submission), 15):
        design = line.plan.design
        sheet.put(f"A{row}", line.number, line.id, design.name, line.status[0], line.mapped_to)
        sheet.put(f"F{row}", design.metal, line.exchange)
        before, now = by_area(prior, design), by_area(pricing, design)
        if line.new:
            before, now = [0] * len(before), [*now[:-1], 0]
        sheet.put(f"I{row}", *bands(before, now))
        averages.append((before[-1] * line.plan.lives, now[-1] * line.plan.lives))
    old, new = (sum(each) / pricing.members.total for each in zip(*averages, strict=True))
    sheet.put("A13", "Totals")
    for cell, total in {"R13": money(old), "AC13": money(new)}.items():
        sheet.put(cell, total)
    sheet.put("AN13", coarse_percent(new / old - 1))
