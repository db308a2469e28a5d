"""Pieces of arithmetic that several templates share."""

from collections.abc import Sequence
from functools import reduce
from operator import mul

from ratecalc.core.algebra import terms
from ratecalc.core.algebra.choices import WithAdded
from ratecalc.core.algebra.expressions import Expr, Sum, Weighted, Where
from ratecalc.core.fields import Dimension, Field
from ratecalc.development.relation import formula
from ratecalc.templates.dimensions import TOTAL


def detail(dimension: Dimension) -> Where:
    """Every row but the totals."""
    return lambda figures, row: row[dimension] != TOTAL


def both(first: Where, second: Where) -> Where:
    return lambda figures, row: first(figures, row) and second(figures, row)


def column_total(field: Field, dimension: Dimension) -> None:
    formula(field.at(dimension, TOTAL), Sum(dimension, field, detail(dimension)))


def total_of(items: Sequence[Expr]) -> Expr:
    return sum(items[1:], start=items[0])


def product_of(factors: Sequence[Expr]) -> Expr:
    return reduce(mul, factors)


def times_added(amount: Expr, lines: Field) -> Expr:
    return WithAdded(amount, terms.MULTIPLY, lines)


def plus_added(amount: Expr, lines: Field, less: Field | None = None) -> Expr:
    more = WithAdded(amount, terms.ADD, lines)
    return WithAdded(more, terms.SUBTRACT, less) if less else more


def blend(credibility: Expr, experience: Expr, manual: Expr) -> Expr:
    return Weighted(credibility, experience) + Weighted(1 - credibility, manual)


def loaded(claims: Expr, admin: Expr, taxes: Expr, profit: Expr) -> Expr:
    """The premium that leaves these shares for retention."""
    return claims / (1 - admin - taxes - profit)


def over_months(annual_factor: Expr, months: Expr) -> Expr:
    return annual_factor ** (months / 12)


def per_year(factor: Expr, months: Expr) -> Expr:
    """The annual rate that compounds to this factor."""
    return factor ** (12 / months) - 1
