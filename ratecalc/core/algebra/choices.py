"""Expressions that stand for one of several, chosen by what the filing states."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from operator import itemgetter
from typing import TYPE_CHECKING

from ratecalc.core.algebra.expressions import Expr, FigureLookup, MissingInput, Row, Where
from ratecalc.core.algebra.terms import Node, Operator, Term

if TYPE_CHECKING:
    from ratecalc.core.fields import Field
    from ratecalc.core.figures import Figures


class First(Expr):
    """The first of these that the filing has."""

    def __init__(self, *options: Expr) -> None:
        self.options = options

    def ground(self, scope: FigureLookup, row: Row) -> Term:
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

    def ground(self, scope: FigureLookup, row: Row) -> Term:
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

    def ground(self, scope: FigureLookup, row: Row) -> Term:
        # The same in every row, and several ties ask for both ends.
        answers, question = scope.figures.answers, (Extreme, self.field, self.where)
        if question not in answers:
            answers[question] = list(_valued(scope, self._options(scope.figures)))
        found = answers[question]
        if not found:
            raise MissingInput
        return self.pick(found, key=itemgetter(1))[0]

    def _options(self, figures: Figures) -> Iterator[tuple[Expr, Row]]:
        field = self.field
        rows = (field.row(field.key(*members)) for members in figures.rows(field))
        return ((field, row) for row in rows if self.where(figures, row))

    def fields(self) -> Iterator[Field]:
        yield self.field


@dataclass(frozen=True)
class WithAdded(Expr):
    """An expression, and any lines that a filing has added to it. Nearly all have none."""

    expr: Expr
    operator: Operator
    lines: Field
    """Its last dimension names the lines."""

    def ground(self, scope: FigureLookup, row: Row) -> Term:
        term = self.expr.ground(scope, row)
        if not self.may_differ(scope.figures):
            return term
        lines, over = self.lines, self.lines.dimensions[-1]
        rows = ({**row, over: name} for name in scope.figures.members(lines, over, row))
        added = [lines.ground(scope, at) for at in rows if scope.figures.get(lines.key_at(at))]
        return Node(self.operator, (term, *added)) if added else term

    def may_differ(self, figures: Figures) -> bool:
        return bool(figures.doubts) or figures.has_table(self.lines.table)

    def fields(self) -> Iterator[Field]:
        yield from self.expr.fields()
        yield self.lines


def _valued(
    scope: FigureLookup, options: Iterable[tuple[Expr, Row]]
) -> Iterator[tuple[Term, float]]:
    for option, row in options:
        try:
            term = option.ground(scope, row)
        except MissingInput:
            continue
        if (value := scope.value_of(term)) is not None:
            yield term, value
