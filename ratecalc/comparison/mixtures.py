"""The rate under every combination of old and new drivers, and the Shapley values that follow.

Each driver is an axis of length two: old, then new. A figure is an array over the axes of the
changed drivers that reach it, so the graph is walked once, however many combinations there are.
"""

from collections.abc import Mapping
from math import comb, isclose
from statistics import median
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ratecalc.comparison.figures import same_value
from ratecalc.comparison.pricing import IMPLIED_PRIOR_RATE, Pricing
from ratecalc.core.algebra.terms import Term, evaluate
from ratecalc.core.keys import Key
from ratecalc.development.drivers import Driver, driver_of
from ratecalc.templates import FIELDS
from ratecalc.templates.added import ADDED
from ratecalc.templates.dimensions import PLAN
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PlanRates, Plans

Values = NDArray[np.float64]

# None is the axis of the residual. The first drivers reach the most figures, so they
# take the innermost axes, where numpy is quickest.
_AXES: list[Driver | None] = [None, *reversed(Driver)]
_RETENTION = (Driver.ADMIN, Driver.TAXES, Driver.PROFIT)
_OVER_PLANS = {Plans.submission_change.id, PlanRates.average_calibrated.id}


class Mixtures:
    def __init__(
        self, old: Pricing, new: Pricing, counterparts: Mapping[str, str], across_years: bool
    ) -> None:
        """A plan that one side lacks takes the figures of its mapped plan in `counterparts`."""
        self._sides = old, new
        self._counterparts, self._across_years = counterparts, across_years
        self._known: dict[Key, Values] = {}
        self._shifts: dict[str, float] = {}

    def shapley(self, old: Key, new: Key) -> dict[Driver, float] | None:
        """Each changed driver's effect, averaged over every order in which the drivers could
        change. None where some combination has no rate.
        """
        with np.errstate(all="ignore"):
            values = self._old_or_new(old, new, (old, new), Driver.PLAN_FACTORS)
        if not np.isfinite(values).all():
            return None
        changed = [driver for driver, size in zip(_AXES, values.shape, strict=True) if size > 1]
        if not changed:
            return {}
        values, count = values.squeeze(), len(changed)
        moved = np.indices((2,) * (count - 1), dtype=np.int8).sum(axis=0)
        weights = np.array([1 / (count * comb(count - 1, size)) for size in range(count)])[moved]
        return {
            driver: float((weights * (values.take(1, axis) - values.take(0, axis))).sum())
            for axis, driver in enumerate(changed)
            if driver
        }

    def _figure(self, key: Key) -> Values:
        if key not in self._known:
            terms = [side.term(key) for side in self._sides if side.value(key) is not None]
            if (first := terms[0]) is None or (last := terms[-1]) is None:
                self._known[key] = self._input(key)
            else:
                driver = Driver.ENROLLMENT if _plan_at(key) is not None else None
                driver = Driver.ENROLLMENT if key.field in _OVER_PLANS else driver
                self._known[key] = self._old_or_new(first, last, (key, key), driver)
        return self._known[key]

    def _old_or_new(
        self, old: Term, new: Term, keys: tuple[Key, Key], driver: Driver | None
    ) -> Values:
        """Evaluate a figure whose formula may differ between the sides.

        A formula that reproduces both sides' values is used for both, as when the manual rate
        had no weight before. Otherwise the change of formula counts toward `driver`.
        """
        after = self._evaluate(new)
        if old == new:
            return after
        before = self._evaluate(old)
        was, now = (side.value(key) or 0.0 for side, key in zip(self._sides, keys, strict=True))
        new_fits_both = isclose(after.flat[0], was, rel_tol=1e-11, abs_tol=1e-13)
        old_fits_both = isclose(before.flat[-1], now, rel_tol=1e-11, abs_tol=1e-13)
        if new_fits_both != old_fits_both:
            return after if new_fits_both else before
        if new_fits_both:
            return (before + after) / 2
        return np.where(_on_axis(driver, 0.0, 1.0), after, before)

    def _evaluate(self, term: Term) -> Values:
        return np.array(evaluate(term, self._figure), ndmin=len(_AXES), copy=None)

    def _input(self, key: Key) -> Values:
        if key.field in FIELDS:
            driver = driver_of(key)
        else:
            # Within a plan year, last year's rates cannot move: the typed changes did.
            moves = self._across_years and key.field == IMPLIED_PRIOR_RATE
            driver = Driver.PRIOR_RATES if moves else None
        old, new = (self._stated(side, key, driver) for side in self._sides)
        values = [value for value in (old, new) if value is not None] or [0.0]
        if len(values) == 1 and driver in _RETENTION and _plan_at(key) is not None:
            # A plan that one side lacks is taken to share in a change made across the board.
            shift = self._usual_shift(key.field)
            values = [values[0] - shift, *values] if old is None else [old, old + shift]
        if same_value(values[0], values[-1]):
            return np.full((1,) * len(_AXES), (values[0] + values[-1]) / 2)
        return _on_axis(driver, values[0], values[-1])

    def _usual_shift(self, field: str) -> float:
        if field not in self._shifts:
            old, new = (
                {
                    row: v
                    for row in side.rows.values()
                    if (v := side.value(Key(field, (row,)))) is not None
                }
                for side in self._sides
            )
            shifts = [new[row] - old[row] for row in old if row in new]
            if not shifts and old and new:
                shifts = [median(new.values()) - median(old.values())]
            self._shifts[field] = median(shifts or [0.0])
        return self._shifts[field]

    def _stated(self, side: Pricing, key: Key, driver: Driver | None) -> float | None:
        """None leaves the input at the other side's value."""
        value = side.value(key)
        if value is None and (at := _plan_at(key)) is not None:
            if driver is Driver.ENROLLMENT:
                return 0.0
            members = list(key.members)
            members[at] = self._counterparts.get(members[at], "")
            value = side.value(Key(key.field, tuple(members)))
        if key.field == T10.prior_rate.id:
            return value or None
        if (
            value is None
            and key.field in FIELDS
            and (absent := FIELDS[key.field].absent) is not None
        ):
            # A row that a template lacks has a meaning; a plan or a column that it lacks has none.
            field, figures = FIELDS[key.field], side.figures
            has_row = ADDED in field.dimensions or figures.has_row(field, key.members)
            return float(absent) if has_row and not figures.doubts.about(key) else None
        return value


def _plan_at(key: Key) -> int | None:
    """Which of a key's members is its plan."""
    dimensions: tuple[Any, ...] = FIELDS[key.field].dimensions if key.field in FIELDS else (PLAN,)
    return dimensions.index(PLAN) if PLAN in dimensions else None


def _on_axis(driver: Driver | None, old: float, new: float) -> Values:
    return np.array([old, new]).reshape([2 if axis is driver else 1 for axis in _AXES])
