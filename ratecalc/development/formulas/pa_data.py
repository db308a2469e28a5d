"""Tables 1 to 4."""

from ratecalc.core.algebra.expressions import Sum, Weighted
from ratecalc.development.formulas.shapes import column_total, over_months, per_year
from ratecalc.development.relation import formula
from ratecalc.templates.dimensions import AGE, CAPITATION, CATEGORY
from ratecalc.templates.pa_data import T1, T2, T3, T4

for members in (T1.experience, T1.current, T1.projected):
    column_total(members, AGE)

# Allowed claims come from the claims system; it is the cost sharing that is an estimate.
formula(T2.allowed, T2.ultimate + T2.cost_sharing, cross_check=True)
formula(
    T2.allowed_ehb, (T2.allowed - T2.non_ehb + T2.rebates + T2.ehb_capitation) / T2.member_months
)
# Rebates are filed as a negative number.
CAPITATION_PAID = T2.ehb_capitation + T2.non_ehb_capitation
NET_INCURRED = T2.ultimate + T2.rebates + CAPITATION_PAID - T2.reinsurance
NET_ALLOWED = T2.allowed + T2.rebates + CAPITATION_PAID
formula(T2.loss_ratio, NET_INCURRED / (T2.premium + T2.risk_adjustment))

formula(
    T3.composite,
    (1 + T3.cost) * (1 + T3.utilization) * (1 + T3.induced) - 1,
    where=lambda figures, row: row[CATEGORY] != CAPITATION,
)
formula(T3.total_weight, Sum(CATEGORY, T3.weight))
formula(
    T3.factor,
    Sum(
        CATEGORY,
        Weighted(T3.weight, over_months(1 + T3.composite, T3.months)),
        skip_blanks=False,
        caption="the sum of Weight × (1 + Composite Trend) ^ (Months of Trend ÷ 12)",
    ),
)
formula(T3.annual, per_year(T3.factor, T3.months))

formula(T4.ultimate, T4.incurred / T4.completion)
formula(T4.ultimate_pmpm, T4.ultimate / T4.members)
formula(T4.allowed_pmpm, T4.allowed / T4.members)
