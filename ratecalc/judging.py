"""Whether a difference is real, or only rounding."""

from collections.abc import Iterator
from typing import NamedTuple

from ratecalc.algebra.interval import Interval
from ratecalc.algebra.terms import Term, evaluate
from ratecalc.development import Development
from ratecalc.fields import field_of
from ratecalc.fields.dimensions import BASIS
from ratecalc.figures import Figures
from ratecalc.formulas.conditions import credible
from ratecalc.formulas.relation import ARITHMETIC, TIES, WITNESS, Relation
from ratecalc.keys import Key

FLOATING_POINT = 1e-6


class Judgement(NamedTuple):
    filed: float
    expected: float
    allowed: Interval
    """The filed values that would hold."""

    @property
    def holds(self) -> bool:
        return self.allowed.low <= self.filed <= self.allowed.high


class Check(NamedTuple):
    """One relation, judged at one figure."""

    relation: Relation
    key: Key
    term: Term
    judgement: Judgement


def judge(
    development: Development, term: Term, filed: float, precision: float, tolerance: float = 0.0
) -> Judgement | None:
    """A figure holds if some values within its inputs' precision give it, or within the
    tolerance (a share of the figure) if that is wider. None where the term has no value.
    """
    try:
        expected = evaluate(term, development.filed)
        bounds = Interval.of(evaluate(term, development.bounds))
    except ArithmeticError:
        return None
    size = max(abs(filed), abs(expected))
    slack = precision + FLOATING_POINT * size + 1e-9
    allowed = Interval(
        min(bounds.low - slack, expected - tolerance * size),
        max(bounds.high + slack, expected + tolerance * size),
    )
    return Judgement(filed, expected, allowed)


def judge_figure(
    development: Development, key: Key, term: Term, tolerance: float = 0.0
) -> Judgement | None:
    try:
        filed, precision = development.filed(key), development.bounds(key).radius
    except ArithmeticError:
        return None
    if filed == 0:
        # A zero is exact as an input, but as a result it may be a small amount rounded away.
        precision = max(precision, field_of(key).unit.usual_precision)
    return judge(development, term, filed, precision, tolerance)


def run_checks(development: Development, tolerance: float) -> list[Check]:
    """Every formula, one step at a time, and every tie."""
    checks = []
    for relation, key, term in _instances(development):
        allowance = 0.0 if relation.rule == ARITHMETIC else tolerance
        judgement = judge_figure(development, key, term, allowance)
        if judgement and (judgement.holds or relation.rule != WITNESS):
            checks.append(Check(relation, key, term, judgement))
    return checks


def _instances(development: Development) -> Iterator[tuple[Relation, Key, Term]]:
    figures = development.figures
    for figure in figures:
        stated = isinstance(figure.value, float) and not figure.blank
        step = development.step(figure.key) if stated else None
        if step and (step.relation.rule == ARITHMETIC or _carries_weight(figures, figure.key)):
            yield step.relation, figure.key, step.term
    for relation in TIES:
        for key in relation.subjects(figures):
            term = development.ground(relation.expr, relation.field.row(key))
            if term is not None and development.has(key):
                yield relation, key, term


def _carries_weight(figures: Figures, key: Key) -> bool:
    field = field_of(key)
    return BASIS not in field.dimensions or credible(figures, field.row(key))
