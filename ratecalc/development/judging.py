"""Checking filed figures against formulas and ties, with allowance for rounding."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import chain
from typing import NamedTuple, TypeGuard

from ratecalc.core.algebra.expressions import Row
from ratecalc.core.algebra.interval import Interval
from ratecalc.core.algebra.terms import Term, evaluate
from ratecalc.core.fields import Field
from ratecalc.core.figures import Figure, Figures
from ratecalc.core.keys import Key
from ratecalc.development.formulas import FORMULAS
from ratecalc.development.graph import Development
from ratecalc.development.relation import ARITHMETIC, CORROBORATION, Relation
from ratecalc.development.screening import Screen
from ratecalc.development.ties import TIES
from ratecalc.templates import FIELDS, field_of
from ratecalc.templates.conditions import credible
from ratecalc.templates.dimensions import BASIS

FLOATING_POINT = 1e-6

Instance = tuple[Relation, Key, Term]


class Judgement(NamedTuple):
    filed: float
    expected: float
    allowed: Interval
    """The range of filed values that would pass."""

    @property
    def holds(self) -> bool:
        return self.allowed.low <= self.filed <= self.allowed.high


class Check(NamedTuple):
    """The result of one formula or tie for one figure."""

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
    """A quick test that most figures pass, which spares them the interval arithmetic."""
    gap = abs(filed - expected)
    return gap <= precision or gap <= tolerance * abs(filed)


class Checks:
    """The checks of every formula and tie of a filing, each computed when it is asked for."""

    def __init__(self, development: Development, tolerance: float) -> None:
        self._development, self._tolerance = development, tolerance
        self._figures = development.figures
        self.screen = Screen(development)

    def __iter__(self) -> Iterator[Check]:
        return self._judged(self._instances(lambda relation: True))

    def has_any(self, rule: str) -> bool:
        return any(self._judged(self._instances(lambda relation: relation.rule == rule)))

    @cached_property
    def failures(self) -> list[Check]:
        results = {key for name in FORMULAS for key in self._results_to_check(FIELDS[name])}
        subjects = (
            (tie, key)
            for tie in TIES
            for key in self._doubtful(tie, tie.among(self._figures, self.screen.rows(tie.field)))
        )
        doubtful = chain(
            self._steps(figure for figure in self._figures if figure.key in results),
            self._ties(subjects),
        )
        checks = self._judged(filter(self._needs_intervals, doubtful))
        return [check for check in checks if not check.judgement.holds]

    def around_failures(self) -> list[Check]:
        """The failed checks, and all others that use a cell common to two failures."""
        cells_of = self._development.stated_cells
        counts = Counter(cell for each in self.failures for cell in cells_of(each.key, each.term))
        shared = {cell for cell, count in counts.items() if count > 1}
        if not shared:
            return self.failures
        failed = {check[:2] for check in self.failures}
        fields = _with_dependents(self._figures, set(map(field_of, shared)))
        fields |= {check.relation.field for check in self.failures}
        near = (
            each
            for each in self._instances(lambda relation: not fields.isdisjoint(relation.involved))
            if each[:2] in failed or not shared.isdisjoint(cells_of(*each[1:]))
        )
        return list(self._judged(near))

    def _instances(self, is_wanted: Callable[[Relation], bool]) -> Iterator[Instance]:
        if names := {name for name in FORMULAS if any(map(is_wanted, FORMULAS[name]))}:
            steps = self._steps(figure for figure in self._figures if figure.key.field in names)
            yield from (each for each in steps if is_wanted(each[0]))
        ties = filter(is_wanted, TIES)
        yield from self._ties((tie, key) for tie in ties for key in tie.subjects(self._figures))

    def _steps(self, among: Iterable[Figure]) -> Iterator[Instance]:
        for key, step in self._development.stated_steps(among):
            if step.relation.rule == ARITHMETIC or has_credibility(self._figures, key):
                yield step.relation, key, step.term

    def _ties(self, subjects: Iterable[tuple[Relation, Key]]) -> Iterator[Instance]:
        for tie, key in subjects:
            term = self._development.ground(tie.expr, tie.field.row(key))
            if is_stated(term) and self._development.has(key):
                yield tie, key, term

    def _results_to_check(self, field: Field) -> Iterator[Key]:
        """The results in this field that the screen cannot pass.

        Each is screened by the first formula that applies. If that formula lacks inputs, the
        figure is returned, and the full check tries the next formula.
        """
        stated = self._figures.numbered[field]
        rows = [row for row in self.screen.rows(field) if field.place(row) in stated]
        for formula in FORMULAS[field.id]:
            own = formula.among(self._figures, rows)
            yield from self._doubtful(formula, own)
            taken = set(map(id, own))
            rows = [row for row in rows if id(row) not in taken]

    def _doubtful(self, relation: Relation, rows: list[Row]) -> list[Key]:
        return self.screen.doubtful(relation, rows, self._tolerance_for(relation))

    def _needs_intervals(self, instance: Instance) -> bool:
        relation, key, term = instance
        filed, figure = self._development.filed, self._figures.get(key)
        try:
            stated, expected = filed(key), evaluate(term, filed)
        except ArithmeticError:
            return False
        precision = figure.precision if figure else 0.0
        return not plainly_holds(stated, expected, precision, self._tolerance_for(relation))

    def _judged(self, instances: Iterable[Instance]) -> Iterator[Check]:
        for relation, key, term in instances:
            judgement = judge_figure(self._development, key, term, self._tolerance_for(relation))
            if judgement and (judgement.holds or relation.rule != CORROBORATION):
                yield Check(relation, key, term, judgement)

    def _tolerance_for(self, relation: Relation) -> float:
        return 0.0 if relation.rule == ARITHMETIC else self._tolerance


def is_stated(term: Term | None) -> TypeGuard[Term]:
    """A tie needs a second statement. What an absent line counts as in a formula is none."""
    return term is not None and not isinstance(term, float)


def run_checks(development: Development, tolerance: float) -> list[Check]:
    return list(Checks(development, tolerance))


def has_credibility(figures: Figures, key: Key) -> bool:
    """False for the actual or the manual column where its credibility is zero."""
    field = field_of(key)
    return BASIS not in field.dimensions or credible(figures, field.row(key))


def _with_dependents(figures: Figures, fields: set[Field]) -> set[Field]:
    """These, and the fields whose unstated results may be worked out from them."""
    results = map(FIELDS.__getitem__, FORMULAS)
    unstated = {each for each in results if len(figures.numbered[each]) < len(figures.rows(each))}
    while more := {
        each
        for each in unstated - fields
        if any(not fields.isdisjoint(formula.involved) for formula in FORMULAS[each.id])
    }:
        fields = fields | more
    return fields
