"""The PA Actuarial Memorandum Rate Exhibits, Tables 0 to 15, as the samples lay them out."""

from ratecalc.generator.exhibits import data, development, factors, plans, summary
from ratecalc.generator.submission import Submission
from ratecalc.generator.workbook import SheetDraft


def exhibits(submission: Submission) -> list[SheetDraft]:
    return [
        data.actual(submission),
        data.manual(submission),
        *summary.continuance_tables(submission),
        development.development(submission),
        plans.plan_rates(submission),
        *plans.age_21_rates(submission),
        factors.consumer_factors(submission),
        summary.rate_change(submission),
    ]
