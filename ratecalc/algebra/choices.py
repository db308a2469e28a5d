"""Expressions that stand for one of several, chosen by what the filing states."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ratecalc.algebra.expressions import Expr, MissingInput, Row, Scope, Where
from ratecalc.algebra.terms import Term

if TYPE_CHECKING:
    from ratecalc.fields.base import Field


class First(Expr):
    """The first of these that the filing has."""

    def __init__(self, *options: Expr) -> None:
        self.options = options

    def ground(self, scope: Scope, row: Row) -> Term:
        for term, _ in _valued(scope, ((option, row) for option in self.options)):
            return term
        raise MissingInput

    def fields(self) -> Iterator[Field]:
        for option in self.options:
            yield from option.fields()


class Nearest(First):
    """Where issuers may fairly work a figure out in several ways, the way that this one did."""

    def __init__(self, figure: Expr, *options: Expr) -> None:
        super().__init__(*options)
        self.figure = figure

    def ground(self, scope: Scope, row: Row) -> Term:
        filed = scope.value_of(self.figure.ground(scope, row))
        found = list(_valued(scope, ((option, row) for option in self.options)))
        if filed is None or not found:
            raise MissingInput
        return min(found, key=lambda each: abs(each[1] - filed))[0]


@dataclass(frozen=True)
class Extreme(Expr):
    """The figure of a field that `min` or `max` picks, among the rows that `where` admits."""

    pick: Callable[..., tuple[Term, float]]
    field: Field
    where: Where

    def ground(self, scope: Scope, row: Row) -> Term:
        figures, field = scope.figures, self.field
        rows = (field.row(field.key(*members)) for members in figures.rows(field))
        found = list(_valued(scope, ((field, each) for each in rows if self.where(figures, each))))
        if not found:
            raise MissingInput
        return self.pick(found, key=lambda each: each[1])[0]

    def fields(self) -> Iterator[Field]:
        yield self.field


def _valued(scope: Scope, options: Iterable[tuple[Expr, Row]]) -> Iterator[tuple[Term, float]]:
    for option, row in options:
        try:
            term = option.ground(scope, row)
        except MissingInput:
            continue
        if (value := scope.value_of(term)) is not None:
            yield term, value
