"""Whether the exhibits and the URRT develop the same index rate.

What Table 5 carries from Tables 2 and 3, and on to Tables 7 to 10, is declared with the formulas.
"""

from collections.abc import Iterator

from ratecalc.algebra.expressions import Where
from ratecalc.fields.dimensions import BASIS, CATEGORY, EXPERIENCE, MANUAL
from ratecalc.fields.pa_development import T5, T6
from ratecalc.fields.urrt import Experience, Projection, Trend
from ratecalc.fields.urrt_legacy import Claims, Premium
from ratecalc.findings import Finding, NotRun, Severity
from ratecalc.formulas.conditions import credible, priced_on_pool
from ratecalc.formulas.pa_index_rate import CARRIED as RULE
from ratecalc.formulas.pa_index_rate import MORBIDITY, PRICED_CLAIMS
from ratecalc.formulas.relation import tie
from ratecalc.formulas.urrt import EXCHANGE_FEE_PMPM, NON_MORBIDITY
from ratecalc.rules.authorities import SINGLE_RISK_POOL
from ratecalc.rules.registry import rule
from ratecalc.rules.relations import broken_relations
from ratecalc.rules.review import Review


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
tie(RULE, T5.non_morbidity.at(BASIS, EXPERIENCE), NON_MORBIDITY, where=credible)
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


@rule(
    RULE,
    Severity.ERROR,
    title="Table 5 agrees with the URRT, and with the tables before and after it",
    authority=SINGLE_RISK_POOL,
    request="Please reconcile the two developments, and file exhibits and a URRT that agree.",
)
def index_rate(review: Review) -> Iterator[Finding | NotRun]:
    if not review.figures.has_table(T5):
        raise NotRun("It needs Table 5 of the PA exhibits.")
    yield from broken_relations(review, RULE, needs="the URRT, or the tables around Table 5")
    if not review.figures.has_table(Experience):
        yield NotRun("Table 5 was not tied to the URRT, which is missing.")
