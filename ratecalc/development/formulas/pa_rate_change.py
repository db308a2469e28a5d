"""Tables 7 to 9: the change from last year, by component."""

from ratecalc.core.algebra.expressions import Expr
from ratecalc.core.fields import Field
from ratecalc.development.formulas.pa_index_rate import CARRIED, MORBIDITY, OTHER_CHANGES, blended
from ratecalc.development.formulas.shapes import total_of
from ratecalc.development.relation import formula
from ratecalc.templates.conditions import any_stated
from ratecalc.templates.dimensions import CURRENT, LINE, PRIOR, YEAR
from ratecalc.templates.pa_development import COMPONENT_LINES, T5, T7, T8, T9, line_of


def _carried(field: Field, source: Expr) -> None:
    formula(field.at(YEAR, CURRENT), source, rule=CARRIED)


def _compounding(start: Field, steps: dict[Field, Field]) -> None:
    """Each line is its factor's effect on the running sum of the lines above it."""
    running: Expr = start
    for line, factor in steps.items():
        formula(line, running * (factor - 1))
        running += line


_carried(T7.allowed_total, T5.allowed_total)
formula(
    T7.normalized, T7.allowed_total / (T7.age * T7.area * T7.tobacco * T7.richness * T7.network)
)

_carried(T8.base, blended(T5.base))
_carried(T9.paid_to_allowed, T5.paid_to_allowed)
_carried(T9.trend, blended(T5.trend))
_carried(T9.morbidity, blended(MORBIDITY))
_carried(T9.other, blended(OTHER_CHANGES))
# Table 9 shows each amount as a cost: a payment is positive and a recovery negative.
_carried(T9.risk_adjustment, -T5.risk_adjustment)
_carried(T9.exchange_fee, T5.exchange_fee)
formula(
    T9.reinsurance.at(YEAR, CURRENT),
    -T5.reinsurance,
    rule=CARRIED,
    where=any_stated(T5.reinsurance),
)

NORMALIZATION = T7.normalized / T7.allowed_total
formula(T8.normalized, T8.base * NORMALIZATION)
formula(T8.normalization, T8.normalized - T8.base)
_TREND = {T8.trend: T9.trend, T8.morbidity: T9.morbidity, T8.other: T9.other}
_compounding(T8.normalized, _TREND)
_AMOUNTS = {
    T8.risk_adjustment: T9.risk_adjustment,
    T8.exchange_fee: T9.exchange_fee,
    T8.reinsurance: T9.reinsurance,
}
for line, amount in _AMOUNTS.items():
    formula(line, amount / T9.paid_to_allowed * NORMALIZATION, where=any_stated(amount))
formula(T8.allowed_subtotal, total_of([T8.normalized, *_TREND, *_AMOUNTS]))

_PLAN = {
    T8.network: T9.network,
    T8.pricing_av: T9.pricing_av,
    T8.richness: T9.richness,
    T8.catastrophic: T9.catastrophic,
}
_compounding(T8.allowed_subtotal, _PLAN)
formula(T8.plan_subtotal, total_of([*_PLAN]))

_RETENTION = {T8.admin: T9.admin, T8.taxes: T9.taxes, T8.profit: T9.profit}
for line, share in _RETENTION.items():
    formula(line, T8.calibrated * share)
formula(T8.retention_subtotal, total_of([*_RETENTION]))
formula(T8.total, T8.allowed_subtotal + T8.plan_subtotal + T8.retention_subtotal + T8.miscellaneous)

for line in COMPONENT_LINES:
    name = line_of(line)
    formula(T8.difference.at(LINE, name), line.at(YEAR, CURRENT) - line.at(YEAR, PRIOR))
formula(T8.percent, T8.difference / T8.calibrated.at(YEAR, PRIOR))
