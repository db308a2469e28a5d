"""The totals of the reinsurance continuance tables."""

from ratecalc.fields.dimensions import CLAIM_RANGE, TOTAL
from ratecalc.fields.pa_summary import Continuance
from ratecalc.formulas.relation import formula
from ratecalc.formulas.shapes import column_total

for column in Continuance.all:
    if CLAIM_RANGE in column.dimensions:
        column_total(column, CLAIM_RANGE)
formula(
    Continuance.impact, (Continuance.net_claims / Continuance.claims).at(CLAIM_RANGE, TOTAL) - 1
)
