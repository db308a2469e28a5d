"""Tables 10 and 11: from the market adjusted index rate to each plan's rates."""

from ratecalc.core.algebra.expressions import Mean, Sum, When
from ratecalc.development.formulas.pa_index_rate import CARRIED
from ratecalc.development.formulas.shapes import (
    both,
    column_total,
    detail,
    loaded,
    plus_added,
    product_of,
    times_added,
)
from ratecalc.development.relation import formula
from ratecalc.templates.added import T10Added
from ratecalc.templates.conditions import (
    continuing,
    has_prior_rate,
    later_quarter,
    priced_as,
    priced_on_pool,
)
from ratecalc.templates.dimensions import AREA, PLAN, TOTAL
from ratecalc.templates.pa_development import T5, T5A
from ratecalc.templates.pa_plans import T10, T11, T13

_FACTORS = (T10.pricing_av, T10.richness, T10.non_ehb, T10.network, T10.catastrophic, T10.csr_load)
_LOADS = (T10.admin, T10.taxes, T10.profit)

formula(T10.market_adjusted, T5.market_adjusted, rule=CARRIED)
formula(T10.calibration, T10.age_calibration * T10.area_calibration * T10.tobacco_calibration)
_ADJUSTED = times_added(product_of([T10.market_adjusted, *_FACTORS]), T10Added.factor)
formula(T10.pure_premium, plus_added(_ADJUSTED, T10Added.amount), where=continuing)
formula(T10.calibrated, loaded(T10.pure_premium, *_LOADS) / T10.calibration, where=continuing)
formula(T10.change, T10.calibrated.at(PLAN, priced_as) / T10.prior_rate - 1, where=has_prior_rate)
formula(T10.share, T10.lives / T10.lives.at(PLAN, TOTAL), where=continuing)

formula(T10.lives.at(PLAN, TOTAL), Sum(PLAN, T10.lives, continuing))
formula(T10.area_lives.at(PLAN, TOTAL), Sum(PLAN, T10.area_lives, continuing), where=detail(AREA))
column_total(T10.area_lives, AREA)
for field in (T10.metal_av, *_FACTORS, T10.pure_premium, *_LOADS):
    formula(field.at(PLAN, TOTAL), Mean(PLAN, field.at(PLAN, priced_as), T10.lives, continuing))
formula(T10.prior_rate.at(PLAN, TOTAL), Mean(PLAN, T10.prior_rate, T10.lives, has_prior_rate))
formula(
    T10.calibrated.at(PLAN, TOTAL),
    Mean(PLAN, T10.calibrated.at(PLAN, priced_as), T10.lives, has_prior_rate),
)
formula(T10.change.at(PLAN, TOTAL), T10.calibrated / T10.prior_rate - 1)
formula(
    T5.formula_paid_to_allowed,
    Mean(PLAN, (T10.pricing_av * T10.csr_load).at(PLAN, priced_as), T10.lives, continuing),
)

_QUARTERLY = When(priced_on_pool, T5A.rate_factor, When(later_quarter, T5A.rate_factor, 1))
AGE_21_RATE = T10.calibrated.at(PLAN, priced_as) * T13.proposed * _QUARTERLY
formula(T11.rate, AGE_21_RATE, rule="tie.rates", where=both(continuing, detail(AREA)))
for field in (T11.prior_rate, T11.rate):
    formula(
        field.at(AREA, TOTAL), Mean(AREA, field, T10.area_lives, detail(AREA)), where=continuing
    )
formula(T11.change, T11.rate / T11.prior_rate - 1)
