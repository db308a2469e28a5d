"""What every sheet of the exhibits says of the filing."""

from datetime import date

from ratecalc.generator.submission import Submission
from ratecalc.generator.workbook import Row


def heading(submission: Submission) -> list[Row]:
    return [
        ["Carrier Name:", submission.issuer.name],
        ["Product(s):", submission.issuer.plan_type],
        ["Market Segment:", submission.market_name],
        ["Rate Effective Date:", submission.effective_date],
    ]


def long_heading(submission: Submission) -> list[Row]:
    return [
        *heading(submission),
        ["Base Period Start Date", date(submission.base.year, 1, 1)],
        ["Date of Most Recent Membership", date(submission.prior.year, 2, 1)],
    ]
