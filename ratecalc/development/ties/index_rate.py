"""Whether the exhibits and the URRT develop the same index rate.

What Table 5 carries from Tables 2 and 3, and on to Tables 7 to 10, is declared with the formulas.
"""

from ratecalc.core.algebra.choices import WithAdded
from ratecalc.core.algebra.expressions import Where
from ratecalc.core.algebra.terms import DIVIDE
from ratecalc.development.formulas.pa_index_rate import CARRIED as RULE
from ratecalc.development.formulas.pa_index_rate import MORBIDITY, PRICED_CLAIMS, blended
from ratecalc.development.formulas.urrt import EXCHANGE_FEE_PMPM, NON_MORBIDITY
from ratecalc.development.relation import CORROBORATION, tie
from ratecalc.templates.added import T5Added
from ratecalc.templates.conditions import credible, priced_on_pool
from ratecalc.templates.dimensions import BASIS, CATEGORY, EXPERIENCE, MANUAL
from ratecalc.templates.pa_data import T2
from ratecalc.templates.pa_development import T5, T6, Blended
from ratecalc.templates.urrt import Projection, Trend
from ratecalc.templates.urrt_legacy import Claims, Premium


def _weighted(basis: str) -> Where:
    return lambda figures, row: credible(figures, {BASIS: basis})


for federal, state, basis in (
    (Trend.trended_total, T5.trended, EXPERIENCE),
    (Projection.morbidity, MORBIDITY, EXPERIENCE),
    (Projection.adjusted, T5.adjusted, EXPERIENCE),
    (Projection.manual, T5.adjusted, MANUAL),
):
    tie(RULE, federal, state.at(BASIS, basis), where=_weighted(basis))
# The two templates split the other adjustments differently, so only their product must agree.
_OTHER = WithAdded(NON_MORBIDITY, DIVIDE, T5Added.factor)
tie(RULE, T5.non_morbidity.at(BASIS, EXPERIENCE), _OTHER, where=credible)
tie(RULE, Projection.credibility, T5.credibility.at(BASIS, EXPERIENCE))
tie(RULE, Projection.index_rate, T5.index_rate)
# The URRT's market adjustments are on an allowed basis; Table 5's are paid.
tie(RULE, Projection.risk_adjustment, T5.risk_adjustment / T5.paid_to_allowed)
tie(RULE, Projection.reinsurance, T5.reinsurance / T5.paid_to_allowed)
tie(RULE, T5.exchange_fee, EXCHANGE_FEE_PMPM * T5.paid_to_allowed)
tie(
    RULE,
    Projection.market_adjusted,
    T5.market_adjusted,
    where=lambda figures, row: not priced_on_pool(figures, row),
)

tie(CORROBORATION, Blended.base, blended(T5.base))
tie(CORROBORATION, Blended.premium, blended(T2.premium))
tie(CORROBORATION, Blended.loss_ratio, blended(T2.loss_ratio))

# Versions 2 to 4 project all claims, EHB or not, and go on to a premium.
tie(RULE, Premium.credibility, T5.credibility.at(BASIS, EXPERIENCE))
tie(RULE, Premium.allowed, PRICED_CLAIMS + T5.non_ehb)
tie(RULE, Premium.index_rate, PRICED_CLAIMS)
tie(RULE, Premium.paid_to_allowed, T5.paid_to_allowed)
tie(RULE, Premium.risk_adjustment, T5.risk_adjustment)
tie(RULE, Premium.gross_premium, T6.required_revenue, stands_alone=True)
tie(
    RULE,
    Claims.morbidity,
    MORBIDITY.at(BASIS, EXPERIENCE),
    where=lambda figures, row: (
        _weighted(EXPERIENCE)(figures, row) and bool(figures.number(Claims.pmpm.key(row[CATEGORY])))
    ),
)
