"""Part I: Tables 0 to 4, and the manual's 2b to 4b."""

from datetime import date
from itertools import pairwise

from ratecalc.generator.arithmetic import apportion
from ratecalc.generator.exhibits.heading import heading, long_heading
from ratecalc.generator.experience import ExperienceYear
from ratecalc.generator.membership import Membership
from ratecalc.generator.projection import CAPITATION, ClaimProjection
from ratecalc.generator.submission import Submission
from ratecalc.generator.workbook import (
    Row,
    SheetDraft,
    Title,
    count,
    factor,
    fine_factor,
    headers,
    labelled,
    money,
    percent,
    years,
)

_WIDTHS = {"A": 2, "B": 34}
_AGE_BANDS = {
    "<18": 0,
    "18-24": 18,
    **{f"{age}-{age + 4}": age for age in range(25, 60, 5)},
    "60-63": 60,
    "64+": 64,
}
# The base period's months, with two months of run-out. Earlier years are complete.
_COMPLETION = (1, 1, 0.9998, 0.9996, 0.9993, 0.9988, 0.998, 0.9965, 0.994, 0.989, 0.978, 0.952)


def actual(submission: Submission) -> SheetDraft:
    sheet = SheetDraft("I Data", _WIDTHS)
    sheet.table(
        "B1", [[Title("PA Rate Template Part I")], [Title("Data Relevant to the Rate Filing")]]
    )
    sheet.put("B4", Title("Table 0. Identifying Information"))
    sheet.table("B5", long_heading(submission))
    sheet.table("D8", [["to", date(y, 12, 31)] for y in (submission.year, submission.base.year)])
    sheet.table("B13", _members(submission))
    sheet.put("B33", Title("Table 2. Experience Period Claims and Premiums"))
    sheet.put("B42", Title("Table 3. Trend Components"))
    sheet.put("B58", Title("Table 4. Historical Experience"))
    _fill(sheet, submission.history, submission.pricing.actual)
    return sheet


def manual(submission: Submission) -> SheetDraft:
    sheet = SheetDraft("I.b. Manual Data", _WIDTHS)
    sheet.table("B4", heading(submission))
    sheet.put("B33", Title("Table 2b. Manual Experience Period Claims and Premiums"))
    sheet.put("B42", Title("Table 3b. Manual Trend Components"))
    sheet.put("B58", Title("Table 4b. Historical Manual Experience"))
    _fill(sheet, submission.manual_history, submission.pricing.manual)
    return sheet


def _members(submission: Submission) -> list[Row]:
    past, present = submission.base_members, submission.pricing.members

    def by_age(members: Membership, total: int) -> list[int]:
        bounds = pairwise([*_AGE_BANDS.values(), len(members.ages)])
        return [total, *apportion(total, [sum(members.ages[a:b]) for a, b in bounds])]

    columns = (
        by_age(past, sum(past.monthly)),
        by_age(present, present.total),
        by_age(present, submission.pricing.member_months),
    )
    current = f"Current Period (as of 02-01-{submission.prior.year})"
    return [
        [Title("Table 1. Number of Members")],
        headers(None, "Member-months", "Members", "Member-months"),
        headers(None, "Experience Period", current, "Projected Rating Period"),
        ["Average Age", *(years(each.average_age) for each in (past, present, present))],
        *(
            labelled(label, *(count(column[at]) for column in columns))
            for at, label in enumerate(["Total", *_AGE_BANDS])
        ),
    ]


def _fill(
    sheet: SheetDraft, history: dict[int, ExperienceYear], projection: ClaimProjection
) -> None:
    sheet.table("B35", _base_period(history[max(history)], projection))
    sheet.table("B44", _trend(projection))
    sheet.table("B60", _monthly(history))


def _base_period(experience: ExperienceYear, projection: ClaimProjection) -> list[Row]:
    total = experience.claims.total
    months = zip(experience.claims.months, _COMPLETION, strict=True)
    paid = sum(month.ultimate * complete for month, complete in months)
    ultimate = total.ultimate - total.capitation
    columns = {
        "Earned Premium": money(experience.premium),
        "Paid Claims": money(paid - total.capitation),
        "Ultimate Incurred Claims": money(ultimate),
        "Member Months": count(total.members),
        "Estimated Cost Sharing (Member & HHS)": money(total.cost_sharing),
        "Allowed Claims (Non-Capitated)": money(ultimate + total.cost_sharing),
        "Non-EHB portion of Allowed Claims": money(total.non_ehb),
        "Total Prescription Drug Rebates*": money(total.rebates),
        "Total EHB Capitation": money(total.capitation),
        "Total Non-EHB Capitation": money(0),
        "Estimated Risk Adjustment": money(experience.risk_adjustment),
        "Estimated Reinsurance Recoveries": money(experience.reinsurance),
    }
    gap = [None] * (len(columns) - 2)
    allowed = (
        "Experience Period Total Allowed EHB Claims + EHB Capitation PMPM "
        "(net of prescription drug rebates)"
    )
    revenue = experience.premium + experience.risk_adjustment
    return [
        headers(*columns),
        [*columns.values()],
        [allowed, *gap, money(projection.base)],
        ["Loss Ratio", *gap, percent(experience.incurred / revenue)],
        ["*Express Prescription Drug Rebates as a negative number"],
    ]


def _trend(projection: ClaimProjection) -> list[Row]:
    gap: Row = [None] * 3
    parts = ("Cost*", "Utilization*", "Induced Demand*")
    rows = [headers("Service Category", *parts, "Composite URRT Trend **", "Weight*")]
    for each in projection.categories:
        trends = map(percent, (each.cost, each.utilization, each.induced))
        stated = gap if each.name == CAPITATION else trends
        rows.append([each.name, *stated, percent(each.composite), percent(each.weight)])
    return [
        *rows,
        ["Total Annual Trend", *gap, percent(projection.annual_trend), percent(1)],
        ["Months of Trend", *gap, projection.months],
        ["Total Applied Trend Projection Factor", *gap, factor(projection.trend_factor)],
    ]


def _monthly(history: dict[int, ExperienceYear]) -> list[Row]:
    rows = [
        headers(
            *("Month-Year", "Total Annual Premium", "Incurred Claims", "Completion Factors*"),
            *("Ultimate Incurred Claims", "Members", "Ultimate Incurred PMPM"),
            *("Estimated Annual Cost Sharing (Member + HHS)", "Prescription Drug Rebates**"),
            *("Allowed Claims (Net of Prescription Drug Rebates)", "Allowed PMPM"),
        )
    ]
    for year, experience in history.items():
        for number, month in enumerate(experience.claims.months, 1):
            complete = _COMPLETION[number - 1] if year == max(history) else 1
            december = number == 12
            rows.append(
                [
                    year * 100 + number,
                    money(experience.premium) if december else None,
                    money(month.ultimate * complete),
                    fine_factor(complete),
                    money(month.ultimate),
                    count(month.members),
                    money(month.ultimate / month.members),
                    money(experience.claims.total.cost_sharing) if december else None,
                    money(month.rebates),
                    money(month.allowed),
                    money(month.allowed / month.members),
                ]
            )
    return rows
