"""Whether every document asks for the same rate change, for the same people and plans."""

from ratecalc.core.algebra.choices import Extreme, First, Nearest
from ratecalc.core.algebra.expressions import Expr, Mean, Row, When
from ratecalc.core.figures import Figures
from ratecalc.development.formulas.shapes import both, detail
from ratecalc.development.relation import CORROBORATION, tie
from ratecalc.templates.conditions import (
    continuing,
    first_quarter,
    has_prior_rate,
    renewing,
    small_group,
)
from ratecalc.templates.dimensions import AGE, AREA, CURRENT, PLAN, PRIOR, QUARTER, TOTAL, YEAR
from ratecalc.templates.letter import Letter
from ratecalc.templates.pa_data import T1
from ratecalc.templates.pa_development import T8
from ratecalc.templates.pa_plans import T10, T11, T13
from ratecalc.templates.pa_summary import T15
from ratecalc.templates.urrt import Plans

RULE = "tie.rate-change"
_REQUEST = "requested change"


def _all_plans(expr: Expr) -> Expr:
    return expr.at(PLAN, TOTAL)


def _revised(figures: Figures, row: Row) -> bool:
    """The template shows a zero until a revision is entered."""
    return bool(figures.number(T15.revised_change.key()))


def _in_first_quarter(figures: Figures, row: Row) -> bool:
    return row[QUARTER] == first_quarter(figures)


def _areas_changed(figures: Figures, row: Row) -> bool:
    return any(
        figures.number(T13.current.key(area)) != figures.number(T13.proposed.key(area))
        for area in figures.members(T13.proposed, AREA)
    )


_AVERAGE = _all_plans(T10.change)
REQUESTED = First(_AVERAGE, When(_revised, T15.revised_change, T15.initial_change))
tie(RULE, Letter.average_change, REQUESTED, matter=_REQUEST)
tie(RULE, T15.revised_change, _AVERAGE, where=_revised, matter=_REQUEST)
tie(RULE, T15.initial_change, _AVERAGE, where=lambda f, row: not _revised(f, row), matter=_REQUEST)
tie(CORROBORATION, Plans.change, T10.change, where=both(renewing, continuing))

# A range may be taken over plans, or over plans and rating areas.
_COMPARABLE = both(has_prior_rate, _in_first_quarter)
for pick, letter, summary in (
    (min, Letter.minimum_change, T15.minimum_change),
    (max, Letter.maximum_change, T15.maximum_change),
):
    ends = (
        Extreme(pick, T10.change, has_prior_rate),
        Extreme(pick, T11.change, _COMPARABLE),
    )
    tie(RULE, letter, First(Nearest(letter, *ends), summary), matter=_REQUEST)
    tie(RULE, summary, Nearest(summary, *ends), matter=_REQUEST)

_MAPPED = First(_all_plans(T10.lives), T15.lives)
# Members of plans that end with no successor are current, but not mapped.
_CURRENT = First(T1.current.at(AGE, TOTAL), _all_plans(Plans.enrollment))
tie(RULE, Letter.lives, Nearest(Letter.lives, _MAPPED, _CURRENT))
tie(RULE, Letter.policyholders, _all_plans(T10.policyholders))
tie(RULE, T15.lives, _all_plans(T10.lives))
tie(RULE, T10.area_lives.at(AREA, TOTAL), T10.lives)

tie(RULE, T8.calibrated.at(YEAR, PRIOR), _all_plans(T10.prior_rate))
tie(RULE, T8.calibrated.at(YEAR, CURRENT), _all_plans(T10.calibrated))

tie(
    RULE,
    T11.prior_rate,
    T10.prior_rate * T13.current,
    where=lambda figures, row: (
        has_prior_rate(figures, row)
        and detail(AREA)(figures, row)
        and not small_group(figures, row)
    ),
)
# Table 11's average includes any change in the area factors, and Table 10's does not.
_THIS_YEAR, _LAST_YEAR = (
    Mean(PLAN, rate, T10.lives, has_prior_rate) for rate in (T11.rate, T11.prior_rate)
)
_BY_AREA = _THIS_YEAR / _LAST_YEAR - 1
tie(
    RULE,
    T11.change.at(AREA, TOTAL).at(PLAN, TOTAL),
    When(_areas_changed, _BY_AREA, Nearest(T11.change, _AVERAGE, _BY_AREA)),
    where=_in_first_quarter,
)
