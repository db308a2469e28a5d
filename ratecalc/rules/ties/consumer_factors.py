"""Whether the rates use the age, tobacco and area factors that the filing states."""

from collections.abc import Callable, Iterator
from operator import attrgetter
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ratecalc.core.fields import Field
from ratecalc.core.figures import Figure
from ratecalc.core.keys import Key
from ratecalc.core.memo import Memo
from ratecalc.core.units import FACTOR, PMPM
from ratecalc.core.wording import listing
from ratecalc.development.member_rates import band_key
from ratecalc.development.ties.consumer_factors import RULE
from ratecalc.rating.rates import SET, only
from ratecalc.rules.authorities import FAIR_PREMIUMS
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.rate_groups import (
    AREAS_BY_PLAN,
    BASE_RATES,
    MOST_CELLS,
    dollars,
    extent,
    place,
    spread,
)
from ratecalc.rules.registry import rule
from ratecalc.rules.relations import broken_relations
from ratecalc.templates import describe, field_of
from ratecalc.templates.pa_plans import T12, T13
from ratecalc.templates.urrt import Areas
from ratecalc.templates.vocabulary import BASE_AGE

_AREA_FACTORS = (T13.proposed, Areas.factor)


@rule(
    RULE,
    Severity.ERROR,
    title="The rates use the stated age, tobacco and area factors",
    authority=FAIR_PREMIUMS,
    request="Please confirm the intended factors, and correct the table or the rates.",
)
def consumer_factors(review: Review) -> Iterator[Finding | NotRun]:
    figures = review.figures
    if not review.bundle.rates:
        yield from broken_relations(review, RULE)
        raise NotRun("It needs the federal Rates Table.")
    has_areas = any(figures.has_table(field.table) for field in _AREA_FACTORS)
    if not has_areas and not figures.has_table(T12):
        raise NotRun("It needs Tables 12 and 13, or Worksheet 3 of the URRT.")
    found = list(rates_off_their_factors(review))
    yield from found
    # Where the rates side with one table of area factors, the other has just been disputed.
    cited = {cell for finding in found for cell in finding.cells}
    yield from (each for each in broken_relations(review, RULE) if cited.isdisjoint(each.cells))
    if review.in_pennsylvania and not figures.has_table(T12):
        yield NotRun("Age and tobacco factors were not tied: that needs Table 12.")
    if not has_areas:
        yield NotRun("Area factors were not tied: that needs Table 13 or Worksheet 3.")


def rates_off_their_factors(review: Review) -> Iterator[Finding]:
    # One wrong premium is off its age, tobacco and area factors alike; it is reported once.
    reported: set[int] = set()
    if review.figures.has_table(T12):
        yield from _ages(review, reported)
        yield from _tobacco(review, reported)
    for field in _AREA_FACTORS:
        if review.figures.has_table(field.table):
            yield from _areas(review, field, reported)


class _Factored:
    """The rates that have a stated factor, each with that factor and its precision."""

    def __init__(self, review: Review, frame: pd.DataFrame, by: str, field: Field) -> None:
        figures, self._table, self._by = review.figures, review.bundle.rates, by

        def stated(member: Any) -> Figure | None:
            key = band_key(figures, field, member) if by == "age" else field.key(str(member))
            return figures.get(key) if key and figures.number(key) else None

        self._stated = Memo(stated)
        self._frame = only(frame, ~np.isnan(self._each(frame, attrgetter("value"))))
        self.factor = self._each(self._frame, attrgetter("value"))
        self.precision = self._each(self._frame, attrgetter("precision"))
        self.index = self._frame.index

    def __getitem__(self, column: str) -> NDArray[Any]:
        return self._frame[column].to_numpy()

    def grouped(self, values: NDArray[Any], *columns: str) -> Any:
        return pd.Series(values).groupby(self._table.groups(*columns)[self.index])

    def frame(self, **columns: NDArray[Any]) -> pd.DataFrame:
        """With each rate's `factor`, and in `stated` that factor's key."""
        keys = self._each(self._frame, lambda figure: str(figure.key), object)
        return self._frame.assign(factor=self.factor, stated=keys, **columns)

    def _each(self, frame: pd.DataFrame, of: Callable[[Figure], Any], dtype: Any = float) -> Any:
        def value(member: Any) -> Any:
            return of(figure) if (figure := self._stated[member]) else None

        return self._table.by_value(self._by, value, dtype)[frame.index]


def _ages(review: Review, reported: set[int]) -> Iterator[Finding]:
    rates = _Factored(review, review.bundle.rates.frame, "age", T12.age)
    cents = rates["non_tobacco"]
    # The median, not age 21 alone, so that one wrong rate is blamed and not the other fifty.
    base = rates.grouped(cents / rates.factor, *SET).transform("median").to_numpy()
    allowed = review.parameters.age_rate_tolerance * 100
    yield from _findings(review, rates, cents, base, allowed, "age", reported)


def _tobacco(review: Review, reported: set[int]) -> Iterator[Finding]:
    rates = _Factored(review, review.bundle.rates.frame, "age", T12.tobacco)
    base = rates["non_tobacco"]
    cents = np.where(np.isnan(rates["tobacco"]), base, rates["tobacco"])
    # A tobacco factor may be shown rounded, where the age curve is fixed to three decimals.
    allowed = np.maximum(base * rates.precision, review.parameters.age_rate_tolerance * 100)
    yield from _findings(review, rates, cents, base, allowed, "tobacco", reported)


def _areas(review: Review, field: Field, reported: set[int]) -> Iterator[Finding]:
    rates = _Factored(review, review.bundle.rates.at_base_age, "area", field)
    cents, rounding = rates["non_tobacco"], rates.precision / rates.factor
    # The level of one actual area: midway between two, both would look wrong.
    levels = rates.grouped(cents / rates.factor, "plan", "effective")
    base = levels.transform("quantile", 0.5, interpolation="lower").to_numpy()
    coarsest = rates.grouped(rounding, "plan", "effective").transform("max").to_numpy()
    allowed = cents * np.maximum(rounding + coarsest, review.parameters.tie_tolerance) + 1
    yield from _findings(review, rates, cents, base, allowed, "area", reported)


def _findings(
    review: Review,
    rates: _Factored,
    cents: NDArray[Any],
    base: NDArray[Any],
    allowed: NDArray[Any] | float,
    kind: str,
    reported: set[int],
) -> Iterator[Finding]:
    """Each rate's `cents` should be its `base` times its factor."""
    apart = (np.abs(cents - base * rates.factor) > allowed + 1e-6) & (base > 0)
    if not apart.any():
        return
    frame = rates.frame(cents=cents, base=base)
    is_off = pd.Series(apart & ~frame.index.isin(reported), frame.index)
    # Where most rates under a factor are off, the factor is in dispute; else the rates are.
    by_factor = is_off.groupby(frame["stated"]).transform("mean") > 0.5
    strays = is_off & ~by_factor
    reported |= set(frame.index[is_off if kind == "area" else strays])
    if kind == "area" and strays.any():
        yield _areas_by_plan(review, list(frame[is_off].itertuples()))
        return
    for off, blame_factor in ((is_off & by_factor, True), (strays, False)):
        if off.any():
            yield _finding(review, list(frame[off].itertuples()), kind, blame_factor)


def _areas_by_plan(review: Review, off: list[Any]) -> Finding:
    """No other value of the stated factors would fit every plan, so they are not disputed."""

    def gap(rate: Any) -> float:
        return float(rate.cents / (rate.base * rate.factor) - 1)

    table, worst = review.bundle.rates, max(off, key=lambda rate: abs(gap(rate)))
    keys = [Key.parse(rate.stated) for rate in (worst, *off)]
    name, expected = field_of(keys[0]).table.name, worst.base * worst.factor
    message = (
        f"The age-21 rate of {place(worst)} is {dollars(worst.cents)}, but the plan's rates in its "
        f"other areas and the factor of {FACTOR.show(worst.factor)} in {name} give "
        f"{dollars(expected)}."
    )
    if len(off) > 1:
        message += (
            f" In all, {extent(off, 'age-21 rate')}, lie {spread([gap(rate) for rate in off])} "
            "what the stated factors give."
        )
    rates = dict.fromkeys(table.source(rate) for rate in (worst, *off[:MOST_CELLS]))
    return Finding(
        subject="rates off their area factors",
        title=f"Some plans' rates do not follow the area factors in {name}",
        message=message,
        cells=(*rates, *review.figures.sources(keys)),
        filed=worst.cents / 100,
        expected=round(expected / 100, 2),
        unit=PMPM,
        cause=AREAS_BY_PLAN,
    )


def _finding(review: Review, off: list[Any], kind: str, blame_factor: bool) -> Finding:
    table, first = review.bundle.rates, off[0]
    keys = [Key.parse(text) for text in dict.fromkeys(rate.stated for rate in off)]
    figure = review.figures.get(keys[0])
    assert figure is not None
    stated, implied = FACTOR.show_apart(first.factor, round(first.cents / first.base, 3))
    said = f"{describe(keys[0])} is {'blank' if figure.blank else stated}"
    rate = f"the {'tobacco ' * (kind == 'tobacco')}rate at age {first.age} of {place(first)}"
    example = f"{rate} is {dollars(first.cents)}, not {dollars(first.base * first.factor)}"
    factor_cells = review.figures.sources(keys)
    rate_cells = [table.source(each, tobacco=kind == "tobacco") for each in off[:MOST_CELLS]]
    message = f"{said}, but the rates imply {implied}: {example}."
    if not blame_factor:
        message = f"{said}, which most rates follow; but {example}."
    if len(keys) > 1:
        dimension = field_of(keys[0]).dimensions[0]
        message += f" The same holds for {listing(dimension.show(k.members[0]) for k in keys[1:])}."
    if len(off) > 1:
        message += f" It touches {extent(off, 'age-21 rate' if kind == 'area' else 'rate')}."
    if blame_factor:
        return Finding(
            subject=f"{kind} factors",
            title=f"The rates use other {kind} factors than {field_of(keys[0]).table.name} states",
            message=message,
            cells=(*factor_cells, *rate_cells),
            filed=float(first.factor),
            expected=round(first.cents / first.base, 4),
            unit=FACTOR,
            key=keys[0],
            cause=review.cause_among(keys) or str(keys[0]),
        )
    return Finding(
        subject=f"rates off their {kind} factors",
        title=f"Some rates do not follow the stated {kind} factors",
        message=message,
        cells=(*rate_cells, *factor_cells),
        filed=first.cents / 100,
        expected=round(first.base * first.factor / 100, 2),
        unit=PMPM,
        cause=BASE_RATES
        if first.age == BASE_AGE and kind == "age"
        else f"rates off {kind} factors",
    )
