"""A vectorized first pass over each formula, so that few figures need checking one by one.

It bounds a whole column with numpy and passes the rows that are certainly within rounding or
tolerance. It raises no finding: the other rows go to `judging` for the full check.
"""

from collections.abc import Iterable, Sequence
from itertools import compress, count, repeat
from math import nan

import numpy as np
from numpy.typing import NDArray

from ratecalc.core.algebra import terms
from ratecalc.core.algebra.choices import WithAdded
from ratecalc.core.algebra.expressions import Expr, Mean, Operation, Pinned, Row, Sum, When
from ratecalc.core.algebra.interval import Interval
from ratecalc.core.fields import Dimension, Field, Table
from ratecalc.core.keys import Key
from ratecalc.core.memo import Memo
from ratecalc.development.graph import Development, attempt
from ratecalc.development.relation import Relation

Bounds = NDArray[np.float64]
"""The lowest value in each row, then the highest. NaN where a row needs the full check."""

_MINUS_PLUS = np.array([[-1.0], [1.0]])
_MONOTONE = (terms.ADD, terms.SUBTRACT, terms.MULTIPLY, terms.DIVIDE, terms.POWER, terms.ROUND)
"""Operators whose extremes lie at their operands' bounds. Others are bounded row by row."""
_FEW_ROWS = 12
"""Up to this many rows, the full check is quicker than building arrays."""


class Screen:
    def __init__(self, development: Development) -> None:
        self._development, self._figures = development, development.figures
        self._stated = Memo(self._column)
        self._rows: dict[tuple[type[Table], tuple[Dimension, ...]], list[Row]] = {}

    def rows(self, field: Field) -> list[Row]:
        """The rows of this field's table."""
        shape = field.table, field.dimensions
        if shape not in self._rows:
            self._rows[shape] = [field.row(field.key(*each)) for each in self._figures.rows(field)]
        return self._rows[shape]

    def doubtful(self, relation: Relation, rows: list[Row], tolerance: float) -> list[Key]:
        """The figures in these rows that need the full check."""
        field = relation.field
        if len(rows) > _FEW_ROWS:
            cleared = self.clears(relation.expr, rows, self._as_stated(field, rows), tolerance)
            rows = list(compress(rows, (~cleared).tolist()))
        return list(map(field.key_at, rows))

    def clears(
        self, expr: Expr, rows: Sequence[Row], filed: Bounds, tolerance: float
    ) -> NDArray[np.bool_]:
        """For each row, whether `judge` is sure to accept the filed value."""
        with np.errstate(all="ignore"):
            bounds, middle = self._bounds(expr, rows), (filed[0] + filed[1]) / 2
            by_rounding = (bounds[0] <= filed[1]) & (filed[0] <= bounds[1])
            by_tolerance = (abs(bounds - middle) <= tolerance * abs(middle)).all(0)
            cleared: NDArray[np.bool_] = (by_rounding | by_tolerance) & np.isfinite(bounds).all(0)
        return cleared

    def _bounds(self, expr: Expr | float, rows: Sequence[Row]) -> Bounds:
        match expr:
            case Field():
                return self._as_filed(expr, rows)
            case Operation(operator, left, right) if operator in _MONOTONE:
                return _apply(operator, self._bounds(left, rows), self._bounds(right, rows))
            case Pinned():
                return self._bounds(expr.expr, [expr.moved(self._figures, row) for row in rows])
            case When(condition, then, otherwise):
                chosen = [condition(self._figures, row) for row in rows]
                if not any(chosen) or all(chosen):
                    return self._bounds(then if any(chosen) else otherwise, rows)
                return np.where(chosen, self._bounds(then, rows), self._bounds(otherwise, rows))
            case WithAdded() if not expr.may_differ(self._figures):
                return self._bounds(expr.expr, rows)
            case Sum():
                inner, sum_rows = self._within(expr, rows)
                return _sums(self._bounds(expr.term, inner), sum_rows, len(rows))
            case Mean():
                inner, sum_rows = self._within(expr.total_weight, rows)
                weights = self._bounds(expr.weight, inner)
                amounts = _apply(terms.MULTIPLY, weights, self._bounds(expr.amount, inner))
                sums = (_sums(each, sum_rows, len(rows)) for each in (amounts, weights))
                return _apply(terms.DIVIDE, *sums)
            case Expr():
                return self._one_by_one(expr, rows)
        return np.full((2, len(rows)), float(expr))

    def _as_filed(self, field: Field, rows: Sequence[Row]) -> Bounds:
        bounds = self._as_stated(field, rows)
        if unstated := np.isnan(bounds[0]).nonzero()[0].tolist():
            bounds[:, unstated] = self._one_by_one(field, [rows[at] for at in unstated])
        return bounds

    def _as_stated(self, field: Field, rows: Sequence[Row]) -> Bounds:
        positions, bounds = self._stated[field]
        return bounds.take(list(map(positions.get, map(field.place, rows), repeat(-1))), 1)

    def _column(self, field: Field) -> tuple[dict[object, int], Bounds]:
        """A field's stated numbers, and last of all a NaN for the rows that state none."""
        keys = self._figures.numbered[field]
        figures = list(filter(None, map(self._figures.get, keys.values())))
        values = np.array([each.value for each in figures] + [nan], float)
        precisions = np.array([each.precision for each in figures] + [nan])
        return dict(zip(keys, count(), strict=False)), around(values, precisions)

    def _one_by_one(self, expr: Expr, rows: Iterable[Row]) -> Bounds:
        intervals = [self._interval(expr, row) for row in rows]
        return np.array([[each.low for each in intervals], [each.high for each in intervals]])

    def _interval(self, expr: Expr, row: Row) -> Interval:
        term = self._development.ground(expr, row)
        bounds = None if term is None else attempt(term, self._development.bounds)
        return Interval.of(nan if bounds is None else bounds)

    def _within(self, summed: Sum, rows: Sequence[Row]) -> tuple[list[Row], list[int]]:
        """The rows that are summed, and for each the position of the row that it adds to."""
        inner: list[Row] = []
        sum_rows: list[int] = []
        for at, row in enumerate(rows):
            inner += summed.rows(self._figures, row)
            sum_rows += [at] * (len(inner) - len(sum_rows))
        return inner, sum_rows


def around(values: NDArray[np.float64], precision: NDArray[np.float64] | float) -> Bounds:
    return values + _MINUS_PLUS * precision


def _apply(operator: terms.Operator, left: Bounds, right: Bounds) -> Bounds:
    corners = operator.apply(left[:, None], right).reshape(4, -1)
    if operator is terms.DIVIDE:
        corners[:, (right[0] <= 0) & (right[1] >= 0)] = nan
    elif operator is terms.POWER:
        # To numpy, 1 to an unknown power is 1, and so is an unknown to the power of 0.
        corners[:, ~(left[0] >= 0) | np.isnan(right[0])] = nan
    return np.array((corners.min(0), corners.max(0)))


def _sums(parts: Bounds, sum_rows: list[int], length: int) -> Bounds:
    at = np.array(sum_rows, np.intp)
    sums = np.array([np.bincount(at, side, length) for side in parts], float)
    # A sum of nothing is missing, not zero.
    sums[:, np.bincount(at, minlength=length) == 0] = nan
    return sums
