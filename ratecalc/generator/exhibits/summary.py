"""The reinsurance continuance tables, and Part VI: Table 15."""

from collections.abc import Iterator
from itertools import pairwise

from ratecalc.generator.continuance import ClaimRange, continuance, recovered_share
from ratecalc.generator.exhibits.heading import heading
from ratecalc.generator.submission import Submission
from ratecalc.generator.workbook import (
    Row,
    SheetDraft,
    Title,
    coarse_percent,
    count,
    dollars,
    headers,
    labelled,
    money,
    percent,
    whole_percent,
)


def continuance_tables(submission: Submission) -> Iterator[SheetDraft]:
    terms, total = submission.pricing.terms.reinsurance, submission.experience.claims.total
    if not terms:
        return
    past = continuance(total.incurred, round(total.members), terms)
    for name, period, table in (
        ("II.a. Reins Table - Exp", "Experience", past),
        ("II.b. Reins Table - Proj", "Projection", submission.pricing.continuance),
    ):
        sheet = SheetDraft(name, {"A": 22, "D": 27})
        title = "Continuance Table for Calculating Reinsurance Impact - Individual Market Only"
        sheet.put("A1", Title(f"{title}, {period} Period Information"))
        sheet.table("A3", heading(submission))
        sheet.put("D3", "Attachment Point:", dollars(terms.attachment))
        sheet.put("D4", "Reinsurance Cap:", dollars(terms.cap))
        sheet.put("D5", "Coinsurance Rate:", percent(terms.coinsurance))
        sheet.put("D7", "Proj. Incurred Claim Impact:", coarse_percent(-recovered_share(table)))
        sheet.table("A11", _claim_ranges(table))
        yield sheet


def _claim_ranges(table: list[ClaimRange]) -> list[Row]:
    def amounts(ranges: list[ClaimRange]) -> Row:
        _, members, months, claims, recoveries = map(sum, zip(*ranges, strict=True))
        return [count(members), count(months), dollars(claims), dollars(claims - recoveries)]

    return [
        headers(
            *("Annual Incurred Claims Range", None, "Unique Members", "Member Months"),
            *("Total Incurred Claims", "Total Incurred Claims with Reinsurance"),
        ),
        *(
            [dollars(each.floor), dollars(above.floor - 1), *amounts([each])]
            for each, above in pairwise(table)
        ),
        [f"${table[-1].floor:,}+", None, *amounts(table[-1:])],
        ["Total", None, *amounts(table)],
    ]


def rate_change(submission: Submission) -> SheetDraft:
    pricing, base, experience = submission.pricing, submission.base, submission.experience
    changes, retention = submission.changes.values(), pricing.retention
    revenue = experience.premium + experience.risk_adjustment
    spent = {
        "Claims": experience.incurred,
        "Administrative Expenses": experience.premium * base.retention.admin,
        "Taxes & Fees": experience.premium * (base.retention.taxes + base.exchange_share),
    }
    shares = {
        "Claims:": 1 - retention.total - pricing.exchange_share,
        "Administrative Expenses:": retention.admin,
        "Taxes & Fees:": retention.taxes + pricing.exchange_share,
        "Profit:": retention.profit,
    }
    areas = ", ".join(map(str, pricing.area_factors))
    sheet = SheetDraft("VI Rate Change Summary", {"A": 58, "E": 21})
    sheet.table("E4", heading(submission))
    sheet.table(
        "A1",
        [
            [Title("PA Rate Template Part VI - Rate Change Summary")],
            [Title("Table 15. Rate Change Summary Information")],
            [],
            [Title("Overview")],
            ["Initial Requested Average Rate Change:", percent(submission.initial_change)],
            ["Revised Requested Average Rate Change:", percent(submission.average_change)],
            ["Minimum Requested Rate Change:", percent(min(changes))],
            ["Maximum Requested Rate Change:", percent(max(changes))],
            ["Mapped Members:", count(pricing.members.total)],
            ["Available in Rating Areas:", f"Rating Areas {areas}"],
            [],
            [Title("Key Information")],
            [f"Jan. {base.year}", f"Dec. {base.year} Financial Experience"],
            ["Premium", money(revenue)],
            *(labelled(label, money(amount)) for label, amount in spent.items()),
            ["Company Made After Taxes", money(revenue - sum(spent.values()))],
            [Title("How It Plans to Spend Your Premium")],
            [f"This is how the company plans to spend the premium it collects in {pricing.year}:"],
            *(labelled(label, whole_percent(share)) for label, share in shares.items()),
            [
                "The company expects its annual medical costs to increase:",
                percent(pricing.annual_trend),
            ],
        ],
    )
    return sheet
