"""The language that formulas are declared in.

An expression names fields, not figures: `T10.pure_premium / T10.calibration` holds for every
plan. Grounding it against one filing and one row gives a term.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Protocol

from ratecalc.core.algebra import terms
from ratecalc.core.algebra.terms import Node, Operator, Term
from ratecalc.core.keys import Key

if TYPE_CHECKING:
    from ratecalc.core.fields import Dimension, Field
    from ratecalc.core.figures import Figures

Row = Mapping["Dimension", str]
Where = Callable[["Figures", Row], bool]

_Grounder = Callable[["FigureLookup", Row], Term]
_COMMUTING = (terms.ADD, terms.MULTIPLY)


def always(figures: Figures, row: Row) -> bool:
    return True


class MissingInput(Exception):
    """The filing neither states this figure nor gives the means to compute it."""

    def __init__(self, key: Key | None = None, *, unreadable: bool = False) -> None:
        self.key = key
        self.unreadable = unreadable


class FigureLookup(Protocol):
    figures: Figures

    def has(self, key: Key) -> bool: ...

    def is_zero(self, term: Term) -> bool: ...

    def value_of(self, term: Term | None) -> float | None: ...


class Expr(ABC):
    @abstractmethod
    def ground(self, scope: FigureLookup, row: Row) -> Term:
        """Raises MissingInput."""

    @abstractmethod
    def fields(self) -> Iterator[Field]:
        """Every field that its terms may hold. Tracing a wrong cell looks at no other."""

    def at(self, dimension: Dimension, member: str | Callable[[Figures, Row], str]) -> Pinned:
        """This expression at a fixed member, or at one that depends on the row."""
        return Pinned(self, dimension, member)

    def __add__(self, other: Expr | float) -> Expr:
        return Operation(terms.ADD, self, other)

    def __radd__(self, other: float) -> Expr:
        return Operation(terms.ADD, other, self)

    def __sub__(self, other: Expr | float) -> Expr:
        return Operation(terms.SUBTRACT, self, other)

    def __rsub__(self, other: float) -> Expr:
        return Operation(terms.SUBTRACT, other, self)

    def __mul__(self, other: Expr | float) -> Expr:
        return Operation(terms.MULTIPLY, self, other)

    def __rmul__(self, other: float) -> Expr:
        return Operation(terms.MULTIPLY, other, self)

    def __truediv__(self, other: Expr | float) -> Expr:
        return Operation(terms.DIVIDE, self, other)

    def __rtruediv__(self, other: float) -> Expr:
        return Operation(terms.DIVIDE, other, self)

    def __pow__(self, other: Expr | float) -> Expr:
        return Operation(terms.POWER, self, other)

    def __neg__(self) -> Expr:
        return -1 * self


@dataclass(frozen=True)
class Pinned(Expr):
    expr: Expr
    dimension: Dimension
    member: str | Callable[[Figures, Row], str]

    def ground(self, scope: FigureLookup, row: Row) -> Term:
        return self.expr.ground(scope, self.moved(scope.figures, row))

    def moved(self, figures: Figures, row: Row) -> Row:
        member = self.member if isinstance(self.member, str) else self.member(figures, row)
        return row if row.get(self.dimension) == member else {**row, self.dimension: member}

    def fields(self) -> Iterator[Field]:
        return self.expr.fields()


@dataclass(frozen=True)
class Operation(Expr):
    operator: Operator
    left: Expr | float
    right: Expr | float

    def ground(self, scope: FigureLookup, row: Row) -> Term:
        operator, (left, right) = self.operator, self._sides
        first, second = left(scope, row), right(scope, row)
        # Rows that this year's template lacks ground to 0 or 1, and drop out here.
        if type(second) is float and second == operator.identity:
            return first
        if type(first) is float and first == operator.identity and operator in _COMMUTING:
            return second
        return Node(operator, (first, second))

    @cached_property
    def _sides(self) -> tuple[_Grounder, _Grounder]:
        return _grounder(self.left), _grounder(self.right)

    def fields(self) -> Iterator[Field]:
        for side in (self.left, self.right):
            if isinstance(side, Expr):
                yield from side.fields()


def _grounder(side: Expr | float) -> _Grounder:
    if isinstance(side, Expr):
        return side.ground
    constant = float(side)
    return lambda scope, row: constant


def to_cents(amount: Expr) -> Expr:
    return Operation(terms.ROUND, amount, 2)


@dataclass(frozen=True)
class Weighted(Expr):
    """weight x amount, where an amount that carries no weight may be missing."""

    weight: Expr
    amount: Expr

    def ground(self, scope: FigureLookup, row: Row) -> Term:
        return self.at_weight(self.weight.ground(scope, row), scope, row)

    def at_weight(self, weight: Term, scope: FigureLookup, row: Row) -> Term:
        try:
            return Node(terms.MULTIPLY, (weight, self.amount.ground(scope, row)))
        except MissingInput:
            if scope.is_zero(weight):
                return 0.0
            raise

    def fields(self) -> Iterator[Field]:
        yield from self.weight.fields()
        yield from self.amount.fields()


@dataclass(frozen=True)
class Sum(Expr):
    """A sum over the rows of a table."""

    over: Dimension
    term: Expr
    where: Where = always
    skip_blanks: bool = True
    """A blank row adds nothing, as in Excel; but a column that is all blank has no sum."""
    caption: str = ""

    def ground(self, scope: FigureLookup, row: Row) -> Term:
        parts: list[Term] = []
        for inner in self.rows(scope.figures, row):
            try:
                parts.append(self.term.ground(scope, inner))
            except MissingInput as missing:
                if missing.unreadable or not self.skip_blanks:
                    raise
        return self.of(parts)

    def rows(self, figures: Figures, row: Row) -> Iterator[Row]:
        for name in figures.members(self._anchor, self.over, row):
            inner = {**row, self.over: name}
            if self.where(figures, inner):
                yield inner

    def of(self, parts: list[Term]) -> Term:
        if not parts:
            raise MissingInput
        caption = self.caption or f"the sum of {self._anchor.label} over {self.over.plural}"
        return Node(terms.ADD, tuple(parts), caption)

    @cached_property
    def _anchor(self) -> Field:
        return next(field for field in self.term.fields() if self.over in field.dimensions)

    def fields(self) -> Iterator[Field]:
        return self.term.fields()


@dataclass(frozen=True)
class Mean(Expr):
    """A weighted mean over the rows of a table."""

    over: Dimension
    amount: Expr
    weight: Expr
    where: Where = always

    def ground(self, scope: FigureLookup, row: Row) -> Term:
        summed, weighted = self.total_weight, self._weighted
        weights, amounts = [], []
        for inner in summed.rows(scope.figures, row):
            weights.append(weight := self.weight.ground(scope, inner))
            amounts.append(weighted.at_weight(weight, scope, inner))
        return Node(terms.DIVIDE, (summed.of(amounts), summed.of(weights)), self._caption)

    @cached_property
    def total_weight(self) -> Sum:
        return Sum(self.over, self.weight, self.where)

    @cached_property
    def _weighted(self) -> Weighted:
        return Weighted(self.weight, self.amount)

    @cached_property
    def _caption(self) -> str:
        amount, weight = (
            " × ".join(field.label for field in expr.fields())
            for expr in (self.amount, self.weight)
        )
        return f"the mean of {amount} over {self.over.plural}, weighted by {weight}"

    def fields(self) -> Iterator[Field]:
        yield from self.amount.fields()
        yield from self.weight.fields()


@dataclass(frozen=True)
class When(Expr):
    """One of two expressions, by a fact of the filing such as its market."""

    condition: Where
    then: Expr
    otherwise: Expr | float

    def ground(self, scope: FigureLookup, row: Row) -> Term:
        chosen = self.then if self.condition(scope.figures, row) else self.otherwise
        return chosen.ground(scope, row) if isinstance(chosen, Expr) else float(chosen)

    def fields(self) -> Iterator[Field]:
        yield from self.then.fields()
        if isinstance(self.otherwise, Expr):
            yield from self.otherwise.fields()
