"""The totals of the reinsurance continuance tables."""

from ratecalc.development.formulas.shapes import column_total
from ratecalc.development.relation import formula
from ratecalc.templates.dimensions import CLAIM_RANGE, TOTAL
from ratecalc.templates.pa_summary import Continuance

for column in Continuance.all:
    if CLAIM_RANGE in column.dimensions:
        column_total(column, CLAIM_RANGE)
formula(
    Continuance.impact, (Continuance.net_claims / Continuance.claims).at(CLAIM_RANGE, TOTAL) - 1
)
