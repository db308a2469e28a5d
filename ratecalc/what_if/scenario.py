"""The rates under other assumptions than the filed ones. The filing itself is never changed.

Each result is the filed figure, moved in the proportion that its recomputation moves. So the
rounding in a filing's inputs stays out of it, and no override gives exactly what was filed.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import groupby, pairwise
from math import isfinite
from typing import Any, NamedTuple

import numpy as np

from ratecalc.comparison.headline import Headline
from ratecalc.comparison.pricing import Pricing
from ratecalc.comparison.side import Side
from ratecalc.core.algebra.terms import ADD, Node, Term, evaluate
from ratecalc.core.figures import Figures
from ratecalc.core.keys import Key
from ratecalc.core.units import RATE_CHANGE, Unit
from ratecalc.core.wording import quoted
from ratecalc.development.drivers import Driver
from ratecalc.development.graph import Development
from ratecalc.measures.rate_changes import changes_in_exhibits, changes_in_urrt
from ratecalc.reading.intake.values import parse_number
from ratecalc.what_if.levers import Lever, levers

_SEARCH_POINTS = 129
_SEARCH_ROUNDS = 5


class CannotCompute(ValueError):
    """The message is for the person who asked."""


class BadOverrides(CannotCompute):
    def __init__(self, errors: dict[str, str]) -> None:
        super().__init__(" ".join(errors.values()))
        self.errors = errors
        """What is wrong with each, by the lever's id."""


class PlanOutcome(NamedTuple):
    id: str
    name: str
    filed_rate: float
    rate: float
    filed_change: float | None
    change: float | None


@dataclass(frozen=True)
class Outcome:
    filed: Headline
    headline: Headline
    plans: list[PlanOutcome]
    without_effect: list[Lever]
    """Overrides that move nothing in this filing: of experience with no credibility, say."""


class Solution(NamedTuple):
    lever: Lever
    value: float | None
    """None where no value gives the target."""
    message: str


class WhatIf:
    def __init__(self, figures: Figures, development: Development | None = None) -> None:
        """Raises CannotCompute for a filing that does not develop its rates.

        The figures' `development`, where the caller has it, saves recomputing them.
        """
        self._side = Side(figures)
        if development:
            vars(self._side)["development"] = development
        if not (pricing := next(filter(_develops, self._side.pricings), None)):
            raise CannotCompute(
                "A what-if needs a rate development: Table 10 of the PA exhibits, or the URRT."
            )
        self._pricing = pricing
        self.levers = {lever.id: lever for lever in levers(pricing)}
        self.document = self._pricing.basis.name
        self.rate_label = self._pricing.basis.rate.label
        self.filed = Headline.filed(self._side)

    def groups(self, *, main: bool = True) -> list[tuple[Driver, list[Lever]]]:
        """The whole assumptions, or else the single cells, by driver."""
        chosen = (lever for lever in self.levers.values() if lever.main == main)
        return [(driver, list(group)) for driver, group in groupby(chosen, lambda it: it.driver)]

    def lever_of(self, key: Key) -> Lever | None:
        """The one that sets this figure and no other."""
        return self.levers.get(str(key)) or self._whole_in_one_cell.get(key)

    @cached_property
    def _whole_in_one_cell(self) -> dict[Key, Lever]:
        whole = (lever for lever in self.levers.values() if lever.main)
        cells = ((lever, list(lever.adjustments(lever.filed))) for lever in whole)
        return {keys[0]: lever for lever, keys in cells if len(keys) == 1}

    def parse(self, typed: Mapping[str, str]) -> dict[str, float]:
        """Overrides from text by lever id. Empty text overrides nothing. Raises BadOverrides."""
        overrides, errors = {}, {}
        for id, text in typed.items():
            try:
                if text.strip():
                    overrides[id] = parse_value(text, self._lever(id).unit)
                    self._check(id, overrides[id])
            except CannotCompute as error:
                errors[id] = str(error)
        if errors:
            raise BadOverrides(errors)
        return overrides

    def run(self, overrides: Mapping[str, float]) -> Outcome:
        """Raises CannotCompute."""
        for id, value in overrides.items():
            self._check(id, value)
        try:
            lookup = self._lookup(overrides)
            plans = [self._plan(plan, row, lookup) for plan, row in self._pricing.rows.items()]
            headline = self._headline(lookup)
        except ArithmeticError:
            plans = []
        if not plans or not all(isfinite(plan.rate) and plan.rate > 0 for plan in plans):
            raise CannotCompute("These values give no positive rate.")
        idle = [self.levers[id] for id in overrides if self._is_idle(id, overrides, lookup)]
        return Outcome(self.filed, headline, plans, idle)

    def averages(self, scenarios: Sequence[Mapping[str, float]]) -> list[float | None]:
        """The average change of each, in one pass. None where `run` would refuse it."""
        moved = (self._lever(id) for id in dict.fromkeys(id for each in scenarios for id in each))
        columns = {m.id: np.array([s.get(m.id, m.filed) for s in scenarios]) for m in moved}
        if not columns or self.filed.average_change is None:
            return [self.filed.average_change] * len(scenarios)
        first = next(iter(columns))
        try:
            averages = self._averages(first, columns[first], columns)
        except ArithmeticError:
            return [None] * len(scenarios)
        for id, values in columns.items():
            low, high = self.levers[id].limits
            averages = np.where((values < low) | (values > high), np.nan, averages)
        return [float(each) if isfinite(each) else None for each in averages]

    def solve(
        self, id: str, target: float, overrides: Mapping[str, float] | None = None
    ) -> Solution:
        """The value of one lever that gives this average change, beside any other overrides.

        Of several such values, the one nearest the filed. Raises CannotCompute.
        """
        lever, others = self._lever(id), {k: v for k, v in (overrides or {}).items() if k != id}
        if self.run(others).headline.average_change is None:
            raise CannotCompute("The filing gives no average rate change to aim at.")
        low, high = lever.limits
        points = np.union1d(np.linspace(low, high, _SEARCH_POINTS), [lever.filed])
        averages = self._averages(id, points, others)
        reach = averages[np.isfinite(averages)]
        show, goal = RATE_CHANGE.show, RATE_CHANGE.show(target)
        if not len(reach) or np.ptp(reach) < 1e-12:
            return Solution(lever, None, f"{lever.label} does not move this filing's average.")
        for _ in range(_SEARCH_ROUNDS):
            gaps = averages - target
            crossings = [
                (points[a], points[b])
                for a, b in pairwise(range(len(points)))
                if gaps[a] * gaps[b] <= 0
            ]
            if not crossings:
                return Solution(
                    lever,
                    None,
                    f"No value of {lever.label} from {lever.unit.show(low)} to "
                    f"{lever.unit.show(high)} gives {goal}. Those give "
                    f"{show(float(reach.min()))} to {show(float(reach.max()))}.",
                )
            nearest = min(crossings, key=lambda pair: min(abs(end - lever.filed) for end in pair))
            points = np.linspace(*nearest, _SEARCH_POINTS)
            averages = self._averages(id, points, others)
        value = float(points[np.nanargmin(abs(averages - target))])
        return Solution(lever, value, f"{lever.label} at {lever.unit.show(value)} gives {goal}.")

    def _lever(self, id: str) -> Lever:
        if id not in self.levers:
            raise CannotCompute(f"{quoted(id)} is not an input of this filing.")
        return self.levers[id]

    def _check(self, id: str, value: float) -> None:
        lever = self._lever(id)
        low, high = lever.limits
        if not low <= value <= high:
            ends = f"{lever.unit.show(low)} to {lever.unit.show(high)}"
            raise CannotCompute(f"{lever.label} must be from {ends}.")

    def _lookup(self, overrides: Mapping[str, Any]) -> Callable[[Key], Any]:
        steps: dict[Key, list[Callable[[Any], Any]]] = {}
        # Claims are set before the trend rescales them, and a single cell has the last word.
        for lever in sorted(self.levers.values(), key=lambda lever: not lever.main):
            if lever.id in overrides:
                for key, adjust in lever.adjustments(overrides[lever.id]).items():
                    steps.setdefault(key, []).append(adjust)
        return self._pricing.adjusted({key: _in_turn(each) for key, each in steps.items()})

    @cached_property
    def _baseline(self) -> Callable[[Key], Any]:
        return self._pricing.adjusted({})

    def _amount(self, filed: float, term: Term, lookup: Callable[[Key], Any]) -> Any:
        return filed * (evaluate(term, lookup) / evaluate(term, self._baseline))

    def _change(self, filed: float | None, key: Key, lookup: Callable[[Key], Any]) -> Any:
        """A change that the document does not develop moves with the rates as a whole."""
        if filed is None:
            return None
        if self._pricing.term(key) is None:
            return filed + (1 + filed) * (self._amount(1.0, self._level, lookup) - 1)
        before = self._baseline(key)
        return filed + (1 + filed) * (lookup(key) - before) / (1 + before)

    @cached_property
    def _level(self) -> Term:
        pricing, average = self._pricing, self._pricing.basis.average_rate
        return average if pricing.term(average) else Node(ADD, tuple(pricing.rate_keys))

    def _plan(self, plan: str, row: str, lookup: Callable[[Key], Any]) -> PlanOutcome:
        pricing = self._pricing
        rate, change = pricing.basis.rate.key(row), pricing.basis.change.key(row)
        filed_rate, filed_change = pricing.development.filed(rate), pricing.filed(change)
        known = self._side.plans.get(plan)
        return PlanOutcome(
            plan,
            known.name if known else "",
            filed_rate,
            self._amount(filed_rate, rate, lookup),
            filed_change,
            self._change(filed_change, change, lookup),
        )

    def _headline(self, lookup: Callable[[Key], Any]) -> Headline:
        pricing, filed, average = self._pricing, self.filed, self._pricing.basis.average_change
        counted = {*changes_in_exhibits(pricing.figures), *changes_in_urrt(pricing.figures)}
        keys = [key for key in pricing.change_keys if key in counted]
        moved = [self._change(pricing.filed(key), key, lookup) for key in keys]
        ends = (filed.minimum_change, filed.maximum_change)
        moved = moved or [self._change(end, average, lookup) for end in ends]
        changes = [change for change in moved if change is not None]
        premium = filed.yearly_premium
        return Headline(
            self._change(filed.average_change, average, lookup),
            min(changes, default=None),
            max(changes, default=None),
            premium and self._amount(premium, pricing.yearly_premium or self._level, lookup),
        )

    def _is_idle(
        self, id: str, overrides: Mapping[str, float], lookup: Callable[[Key], Any]
    ) -> bool:
        lever = self.levers[id]
        if lever.unit.show(overrides[id]) == lever.unit.show(lever.filed):
            return False
        without = self._lookup({k: v for k, v in overrides.items() if k != id})
        try:
            return all(without(key) == lookup(key) for key in self._pricing.outcomes)
        except ArithmeticError:
            return False

    def _averages(self, id: str, values: Any, others: Mapping[str, Any]) -> Any:
        """The average change at each value of one lever; NaN where some rate is not positive."""
        with np.errstate(all="ignore"):
            lookup = self._lookup({**others, id: values})
            key = self._pricing.basis.average_change
            averages = self._change(self.filed.average_change, key, lookup) + 0 * values
            sound = reduce(np.logical_and, (lookup(rate) > 0 for rate in self._pricing.rate_keys))
            return np.where(sound & np.isfinite(averages), averages, np.nan)


def parse_value(text: str, unit: Unit) -> float:
    """'2%', '$29.97', '(29.97)' or '1.06'. Raises CannotCompute where it could be misread."""
    if (value := parse_number(text)) is None:
        raise CannotCompute(f"{quoted(text)} is not a number.")
    if unit.style == "percent":
        # A bare 0.5 is half a percent to one person and a half to the next.
        if value and "%" not in text:
            raise CannotCompute(f"Write {quoted(text)} with its percent sign, as in 2.5%.")
    elif "%" in text:
        raise CannotCompute(f"This is not a percentage. Write it as in {unit.show(1.05)}.")
    return value


def as_typed(value: float, unit: Unit) -> str:
    """Text that `parse_value` reads back, with digits enough to give the same rates."""
    percent = unit.style == "percent"
    digits = f"{value * 100:.5f}" if percent else f"{value:.7f}"
    return digits.rstrip("0").rstrip(".") + "%" * percent


def _develops(pricing: Pricing) -> bool:
    return any(map(pricing.term, pricing.rate_keys))


def _in_turn(steps: list[Callable[[Any], Any]]) -> Callable[[Any], Any]:
    return lambda value: reduce(lambda result, step: step(result), steps, value)
