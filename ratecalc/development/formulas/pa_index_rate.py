"""Tables 5, 5A and 6: from experience to the index rate and the required revenue."""

from ratecalc.core.algebra.expressions import Expr, Mean, Weighted, When
from ratecalc.development.formulas.shapes import over_months, plus_added, times_added, total_of
from ratecalc.development.relation import formula
from ratecalc.templates.added import T5Added, T6Added
from ratecalc.templates.conditions import any_stated, priced_on_pool, small_group
from ratecalc.templates.dimensions import BASIS, EXPERIENCE, LINE, MANUAL, QUARTER
from ratecalc.templates.pa_data import T2, T3
from ratecalc.templates.pa_development import RETENTION_LINES, T5, T5A, T6, line_of

CARRIED = "tie.index-rate"


def blended(amount: Expr) -> Expr:
    """The actual and manual columns, each at its credibility."""
    weighted = Weighted(T5.credibility, amount)
    return weighted.at(BASIS, EXPERIENCE) + weighted.at(BASIS, MANUAL)


formula(T5.base, T2.allowed_ehb, rule=CARRIED)
formula(T5.trend, T3.factor, rule=CARRIED)
formula(T5.trended, T5.base * T5.trend)
_CHANGES = T5.demographics * T5.network * T5.benefits * T5.other
formula(T5.non_morbidity, times_added(_CHANGES, T5Added.non_morbidity))
MORBIDITY = times_added(T5.morbidity * T5.reinsurance_morbidity, T5Added.morbidity)
OTHER_CHANGES = times_added(T5.non_morbidity, T5Added.factor)
formula(T5.adjusted, plus_added(T5.trended * MORBIDITY * OTHER_CHANGES, T5Added.claims))
formula(T5.credibility.at(BASIS, MANUAL), 1 - T5.credibility.at(BASIS, EXPERIENCE))
formula(T5.index_rate, blended(T5.adjusted))

formula(T5.allowed_ehb, T5.index_rate)
formula(T5.small_group_allowed_ehb, T5A.pool_allowed, where=priced_on_pool)
PRICED_CLAIMS = When(priced_on_pool, T5.small_group_allowed_ehb, T5.allowed_ehb)
formula(T5.paid, times_added(PRICED_CLAIMS * T5.paid_to_allowed, T5Added.paid_factor))
_MARKET_WIDE = T5.paid - T5.risk_adjustment + T5.exchange_fee - T5.reinsurance
formula(T5.market_adjusted_paid, plus_added(_MARKET_WIDE, T5Added.charge, T5Added.credit))
formula(T5.market_adjusted, T5.market_adjusted_paid / T5.paid_to_allowed)
formula(T5.paid_total, T5.market_adjusted_paid + T5.non_ehb * T5.paid_to_allowed)
formula(T5.allowed_total, T5.market_adjusted + T5.non_ehb)

formula(T5A.base, T5.allowed_ehb)
formula(T5A.allowed, T5A.base * over_months(1 + T5A.trend, T5A.months))
formula(T5A.factor, T5A.allowed / T5A.base)
formula(T5A.pool_allowed, Mean(QUARTER, T5A.allowed, T5A.renewing), where=small_group)
formula(T5A.pool_factor, Mean(QUARTER, T5A.factor, T5A.renewing), where=small_group)
formula(
    T5A.rate_factor,
    When(priced_on_pool, T5A.factor / T5A.pool_factor, T5A.factor),
    where=small_group,
)


for subtotal, added, items in (
    (T6.admin, T6Added.admin, (T6.general, T6.commissions, T6.quality)),
    (
        T6.taxes,
        T6Added.taxes,
        (T6.user_fee, T6.pcori, T6.premium_tax, T6.income_tax, T6.insurer_fee),
    ),
):
    formula(subtotal, plus_added(total_of(items), added), where=any_stated(*items))
formula(T6.total, plus_added(T6.admin + T6.taxes + T6.profit, T6Added.retention))
formula(T6.required_revenue, T5.paid_total / (1 - T6.total))
for line in RETENTION_LINES:
    formula(T6.pmpm.at(LINE, line_of(line)), line * T6.required_revenue)
