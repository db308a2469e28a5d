"""The waterfall from the old filed figure to the new, by driver."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial
from operator import add

from ratecalc.comparison.figures import same_value
from ratecalc.comparison.headline import Headline
from ratecalc.comparison.mixtures import Mixtures
from ratecalc.comparison.plans import successors
from ratecalc.comparison.pricing import Pricing
from ratecalc.comparison.side import Side
from ratecalc.core.algebra.interval import Interval
from ratecalc.core.keys import Key
from ratecalc.core.units import PMPM, RATE_CHANGE, Unit
from ratecalc.development.drivers import Driver
from ratecalc.development.judging import FLOATING_POINT

RESIDUAL = "residual"
_NOISE = 1e-11


class Attributed(StrEnum):
    CHANGE = "change"
    """The rate change over last year."""
    RATE = "rate"
    """The rate itself: against last year's filing, this splits the requested change by driver."""


@dataclass(frozen=True)
class Bar:
    driver: Driver | None
    """None for the residual."""
    amount: float
    """In the attribution's unit."""
    points: float
    """Percentage points: of the rate change, or of the old rate."""
    flagged: bool = False
    """A residual that is more than rounding."""
    unprinted: bool = False
    """A residual for want of inputs, which a packet does not print for both sides."""

    @property
    def id(self) -> str:
        return self.driver.value if self.driver else RESIDUAL

    @property
    def label(self) -> str:
        if self.driver:
            return self.driver.label
        if self.unprinted:
            return "Inputs that are not printed"
        return "Not explained by the inputs" if self.flagged else "Rounding"


@dataclass(frozen=True)
class Attribution:
    old: float
    new: float
    unit: Unit
    bars: list[Bar]
    """The drivers that moved the figure, then any residual. They sum to `new - old`."""
    rounding: float
    """The largest residual that rounding accounts for, in the same unit."""
    document: str
    """Whose formulas were used: 'the PA exhibits', 'the URRT', or '' where none could be."""
    rests_on: frozenset[Key] = frozenset()
    """The figures that either side computes it from."""

    @property
    def flagged(self) -> bool:
        return any(bar.flagged for bar in self.bars)


def attribute(
    old: Side, new: Side, plan: str | None = None, measure: Attributed = Attributed.CHANGE
) -> Attribution | None:
    """For the filing's average, or for one plan by its id on either side.

    None where a side does not have the figure: a new plan has no change, for one.
    """
    counterparts = _counterparts(old, new)
    shared = [(a, b) for a in old.pricings for b in new.pricings if a.basis is b.basis]
    headline = None
    if plan is None and measure is Attributed.CHANGE:
        before, after = (Headline.filed(side).average_change for side in (old, new))
        if before is None or after is None:
            return None
        headline = before, after
    for first, second in shared:
        from_key, to_key = (_target(p, plan, measure, counterparts) for p in (first, second))
        if not from_key or not to_key:
            continue
        before, after = headline or (first.filed(from_key), second.filed(to_key))
        mixtures = Mixtures(first, second, counterparts, old.plan_year != new.plan_year)
        effects = mixtures.shapley(from_key, to_key)
        if before is not None and after is not None and effects is not None:
            rounding = _rounding(first, second, from_key) + _rounding(second, first, to_key)
            waterfall = _waterfall(before, after, measure, effects, rounding, first.basis.name)
            upstream = frozenset([*first.upstream(from_key), *second.upstream(to_key)])
            return replace(waterfall, rests_on=upstream)
    if not headline:
        return None
    whole = _waterfall(*headline, measure, {}, 0.0, "")
    if old.is_printed or new.is_printed:
        return replace(whole, bars=[replace(b, flagged=False, unprinted=True) for b in whole.bars])
    return whole


def _counterparts(old: Side, new: Side) -> dict[str, str]:
    pairs = sorted({*successors(old).items(), *successors(new).items()}, reverse=True)
    return {successor: plan for plan, successor in pairs} | dict(pairs)


def _target(
    pricing: Pricing, plan: str | None, measure: Attributed, counterparts: dict[str, str]
) -> Key | None:
    basis, is_change = pricing.basis, measure is Attributed.CHANGE
    if plan is None:
        key = basis.average_change if is_change else basis.average_rate
    elif row := pricing.rows.get(plan) or pricing.rows.get(counterparts.get(plan, "")):
        key = (basis.change if is_change else basis.rate).key(row)
    else:
        return None
    return None if pricing.term(key) is None else key


def _rounding(side: Pricing, other: Pricing, target: Key) -> float:
    """How far rounding could move one side's figure, relative to the other side's.

    A figure that is the same on both sides is taken to hide the same digits, which cancel. A
    result counts by as much as it was in fact rounded.
    """
    graph, widths = side.development, {}
    for key in side.upstream(target):
        width, stated = side.precision(key), side.figures.number(key)
        if key not in side.implied and side.term(key) is None:
            width *= not same_value(stated, other.figures.number(key))
        elif key not in side.implied:
            step = graph.step(key)
            expected = graph.value_of(step.term) if step else None
            as_filed = side.filed(key)
            gap = 0.0 if expected is None or as_filed is None else abs(as_filed - expected)
            width = min(width, gap)
        if width:
            widths[key] = partial(add, Interval.around(0.0, width))
    try:
        return Interval.of(side.adjusted(widths)(target)).radius
    except ArithmeticError:
        return 0.0


def _waterfall(
    old: float,
    new: float,
    measure: Attributed,
    effects: dict[Driver, float],
    rounding: float,
    document: str,
) -> Attribution:
    unit, whole = (RATE_CHANGE, 1.0) if measure is Attributed.CHANGE else (PMPM, old or 1.0)
    size = max(abs(old), abs(new), 1.0)
    bars = [
        Bar(driver, effects[driver], 100 * effects[driver] / whole)
        for driver in Driver
        if abs(effects.get(driver, 0.0)) > _NOISE * size
    ]
    rounding += FLOATING_POINT * size
    residual = new - old - sum(bar.amount for bar in bars)
    if abs(residual) > _NOISE * size:
        bars.append(Bar(None, residual, 100 * residual / whole, abs(residual) > rounding))
    return Attribution(old, new, unit, bars, rounding, document)
