"""Whether a difference is real, or only rounding."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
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

_Instance = tuple[Relation, Key, Term]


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


def plainly_holds(filed: float, expected: float, precision: float, tolerance: float) -> bool:
    """Whatever the rounding of the inputs. Most figures do, and need no intervals worked out."""
    gap = abs(filed - expected)
    return gap <= precision or gap <= tolerance * abs(filed)


class Checks:
    """Every formula, one step at a time, and every tie. Each is judged in full only on demand."""

    def __init__(self, development: Development, tolerance: float) -> None:
        self._development, self._tolerance = development, tolerance
        self._instances: list[_Instance] = []
        self._by_rule: dict[str, list[_Instance]] = defaultdict(list)
        self._doubtful: list[_Instance] = []
        for instance in _instances(development):
            self._instances.append(instance)
            self._by_rule[instance[0].rule].append(instance)
            if self._is_doubtful(*instance):
                self._doubtful.append(instance)

    def __iter__(self) -> Iterator[Check]:
        return self._judged(self._instances)

    def has_any(self, rule: str) -> bool:
        return any(self._judged(self._by_rule[rule]))

    @cached_property
    def failures(self) -> list[Check]:
        return [check for check in self._judged(self._doubtful) if not check.judgement.holds]

    def around_failures(self) -> list[Check]:
        """The failures, with every check that stands on a cell which two of them share."""
        cells_of = self._development.stated_cells
        counts = Counter(cell for each in self.failures for cell in cells_of(each.key, each.term))
        shared = {cell for cell, count in counts.items() if count > 1}
        if not shared:
            return self.failures
        failed = {check[:2] for check in self.failures}
        near = (
            each
            for each in self._instances
            if each[:2] in failed or not shared.isdisjoint(cells_of(*each[1:]))
        )
        return list(self._judged(near))

    def _is_doubtful(self, relation: Relation, key: Key, term: Term) -> bool:
        filed, figure = self._development.filed, self._development.figures.get(key)
        try:
            stated, expected = filed(key), evaluate(term, filed)
        except ArithmeticError:
            return False
        precision = figure.precision if figure else 0.0
        return not plainly_holds(stated, expected, precision, self._allowance(relation))

    def _judged(self, instances: Iterable[_Instance]) -> Iterator[Check]:
        for relation, key, term in instances:
            judgement = judge_figure(self._development, key, term, self._allowance(relation))
            if judgement and (judgement.holds or relation.rule != WITNESS):
                yield Check(relation, key, term, judgement)

    def _allowance(self, relation: Relation) -> float:
        return 0.0 if relation.rule == ARITHMETIC else self._tolerance


def run_checks(development: Development, tolerance: float) -> list[Check]:
    return list(Checks(development, tolerance))


def _instances(development: Development) -> Iterator[_Instance]:
    figures = development.figures
    for key, step in development.stated_steps():
        if step.relation.rule == ARITHMETIC or _carries_weight(figures, key):
            yield step.relation, key, step.term
    for relation in TIES:
        for key, row in relation.rows(figures):
            term = development.ground(relation.expr, row)
            if term is not None and development.has(key):
                yield relation, key, term


def _carries_weight(figures: Figures, key: Key) -> bool:
    field = field_of(key)
    return BASIS not in field.dimensions or credible(figures, field.row(key))
