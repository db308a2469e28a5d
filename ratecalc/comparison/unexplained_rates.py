"""The part of a change in the filed premiums that the changed inputs do not account for."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ratecalc.comparison.rates import AreaChange, PeriodChange, RateChanges
from ratecalc.comparison.side import Side
from ratecalc.core.fields import Field
from ratecalc.development.graph import attempt
from ratecalc.development.member_rates import EXHIBITS, URRT, RateBasis, band_key
from ratecalc.rating.rates import RateSet
from ratecalc.templates.dimensions import quarter_of
from ratecalc.templates.pa_plans import T12

TOLERANCE = 0.002
"""Rounded inputs, and rates in cents, move a change by less than this."""


class Unexplained(NamedTuple):
    plan: str
    area: int
    change: float | None
    """The largest one left over. None where no development prices the plan on both sides."""


def unexplained_rates(old: Side, new: Side, rates: RateChanges) -> list[Unexplained]:
    """The plans and areas whose premiums moved otherwise than their recomputed rates did."""
    changed = [cell for cell in rates.cells if cell.changed]
    bases = [_Growth(old, new, basis) for basis in (EXHIBITS, URRT)] if changed else []
    found = []
    for cell in changed:
        left = []
        for basis in bases:
            if (change := basis.left_over(cell)) is not None:
                if abs(change) <= TOLERANCE:
                    break
                left.append(change)
        else:
            found.append(Unexplained(cell.plan, cell.area, min(left, key=abs, default=None)))
    return found


class _Growth:
    """How far each premium should have moved, by one document's development."""

    def __init__(self, old: Side, new: Side, basis: RateBasis) -> None:
        self.old, self.new, self.basis = old, new, basis
        self.rows = {side: basis.rows(side.figures) for side in (old, new)}
        self.factor_growth = cache(self._factor_growth)

    def left_over(self, cell: AreaChange) -> float | None:
        left: list[float] = []
        for period in cell.periods:
            before, after = self._age_21(self.old, period.old), self._age_21(self.new, period.new)
            if not (before and after):
                return None
            left += self._by_age(period, after / before)
        return max(left, key=abs, default=None)

    def _by_age(self, period: PeriodChange, growth: float) -> Iterator[float]:
        for age in period.ages:
            by_age = self.factor_growth(T12.age, age.age)
            by_tobacco = self.factor_growth(T12.tobacco, age.age)
            # A factor may also have been corrected to what the rates already had.
            if age.change is not None:
                yield _least((1 + age.change) / growth, (1, by_age))
            if age.tobacco_change is not None and (age.old_tobacco or age.new_tobacco):
                factors = (1, by_age, by_tobacco, by_age * by_tobacco)
                yield _least((1 + age.tobacco_change) / growth, factors)

    def _age_21(self, side: Side, rates: RateSet) -> float | None:
        graph, row = side.development, self.rows[side].get(rates.plan)
        quarter = quarter_of(rates.effective.month)
        term = self.basis.age_21_term(graph, row, rates.area, quarter) if row else None
        return None if term is None else attempt(term, graph.require)

    def _factor_growth(self, field: Field, band: str) -> float:
        before, after = (
            side.figures.number(key) if (key := band_key(side.figures, field, band)) else None
            for side in (self.old, self.new)
        )
        return after / before if before and after else 1


def _least(growth: float, factors: tuple[float, ...]) -> float:
    return min((growth / factor - 1 for factor in factors), key=abs)
