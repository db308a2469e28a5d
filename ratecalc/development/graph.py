"""The formula graph of one submission: its figures, joined by the formulas that apply to them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property, partial
from math import isfinite
from threading import RLock
from typing import Any, NamedTuple

from ratecalc.core.algebra.expressions import Expr, MissingInput, Row
from ratecalc.core.algebra.interval import Interval
from ratecalc.core.algebra.terms import Term, evaluate, inputs
from ratecalc.core.doubts import Doubt, InDoubt
from ratecalc.core.figures import Figure, Figures
from ratecalc.core.guarded import GuardedFigures
from ratecalc.core.keys import Key, new
from ratecalc.core.memo import Memo
from ratecalc.development.formulas import FORMULAS
from ratecalc.development.relation import Relation
from ratecalc.templates import FIELDS


class Step(NamedTuple):
    relation: Relation
    term: Term


class Development:
    """Each figure has two values. *As filed* is what the cell says, or, where it says nothing,
    what the cells one step back imply. *Recomputed* starts from the typed inputs and believes
    no stated result whose inputs are at hand.
    """

    def __init__(self, figures: Figures) -> None:
        self.figures = figures
        self._steps: dict[Key, Step | None] = {}
        self._sought: set[Key] = set()
        self._searching = RLock()
        self._needs_guard = bool(figures.doubts) and not isinstance(figures, GuardedFigures)
        self._held_up: dict[Key, Doubt] = {}
        filed = Memo(self._filed)
        filed.update(figures.numbers)
        self.filed = filed.__getitem__
        """The value of a key as filed. Raises ArithmeticError where it has none."""
        self.bounds = Memo(self._bounds).__getitem__
        """All that a figure could be before it was rounded. Raises ArithmeticError."""
        self._upstream: Memo[Key, set[Key]] = Memo(self.upstream)
        self.recomputed = self.recomputer({})
        """The recomputed value of a key, or None where it has none."""

    @property
    def guarded(self) -> "Development":
        """The same, but raising InDoubt at a figure that is in doubt."""
        return self._guarded if self._needs_guard else self

    @cached_property
    def _guarded(self) -> "Development":
        return Development(GuardedFigures(self.figures))

    @cached_property
    def as_read(self) -> "Development":
        """As `guarded`, for quoting figures: it raises only at those that were not read."""
        return Development(GuardedFigures(self.figures, trust_read=True))

    def doubt_behind(self, key: Key) -> Doubt | None:
        """What keeps this figure from being recomputed from the typed inputs alone."""
        if not self.figures.doubts:
            return None
        about = self.figures.doubts.about
        found = (about(each) or self._held_up.get(each) for each in sorted(self._upstream[key]))
        return next(filter(None, found), None)

    def step(self, key: Key) -> Step | None:
        """The formula that gives this figure, where the filing has its inputs."""
        if key.field not in FORMULAS:
            return None
        if key in self._steps:
            return self._steps[key]
        # Requests share a development, and must not see one another's search half done.
        with self._searching:
            if key in self._sought:
                return self._steps.get(key)
            self._sought.add(key)
            try:
                step = self._steps[key] = self._find_step(key)
            except InDoubt:
                self._sought.remove(key)
                raise
        return step

    def stated_steps(self, among: Iterable[Figure] | None = None) -> Iterator[tuple[Key, Step]]:
        """As `step` for each figure that states a number. Not kept, as most are wanted once."""
        for key, value, _, _, blank, _ in self.figures if among is None else among:
            if key.field not in FORMULAS or blank or not isinstance(value, float):
                continue
            if step := self._steps.get(key) or self._first_that_applies(key):
                yield key, step

    def has(self, key: Key) -> bool:
        return self.figures.number(key) is not None or self.step(key) is not None

    def is_zero(self, term: Term) -> bool:
        return self.value_of(term) == 0

    def ground(self, expr: Expr, row: Row) -> Term | None:
        try:
            return expr.ground(self, row)
        except MissingInput:
            return None

    def value_of(self, term: Term | None) -> float | None:
        """A key or a term as filed."""
        return None if term is None else attempt(term, self.filed)

    def _filed(self, key: Key) -> float:
        return evaluate(self._term(key), self.filed)

    def _bounds(self, key: Key) -> Interval:
        figure = self.figures.get(key)
        if figure and isinstance(figure.value, float):
            return Interval.around(figure.value, figure.precision)
        return Interval.of(evaluate(self._term(key), self.bounds))

    def recomputer(self, overrides: Mapping[Key, Any]) -> Callable[[Key], Any]:
        """Recomputation with some figures replaced, by numbers or by arrays of scenarios."""

        def recompute(key: Key) -> Any:
            term, stated = self.source_term(key), self.figures.number(key)
            if term is None and stated is not None:
                self._typed[key] = stated
            value = None if term is None else attempt(term, needed)
            return stated if value is None else value

        known = Memo(recompute)
        known.update(overrides)
        # Looked up far more often than worked out, and a second lookup runs no Python.
        values = Memo(partial(required, known.__getitem__))
        values.update(self._typed)  # in one step, as another request may be adding to it
        for key in overrides:
            values.pop(key, None)
        needed = values.__getitem__
        return known.__getitem__

    @cached_property
    def _typed(self) -> dict[Key, float]:
        """The numbers that no formula gives, where every recomputation ends.

        A field may have a formula for its total alone. Its other figures join as they are met.
        """
        return {k: number for k, number in self.figures.numbers.items() if k.field not in FORMULAS}

    def require(self, key: Key) -> float:
        """The recomputed value, as `evaluate` wants it. Raises ArithmeticError."""
        return float(required(self.recomputed, key))

    def source_term(self, key: Key) -> Term | None:
        """What a recomputation derives this figure from; None for a typed input."""
        step = self.step(key)
        if step is None or (step.relation.cross_check and self.figures.number(key) is not None):
            return None
        return step.term

    def stated_inputs(self, term: Term) -> list[Key]:
        """The cells that a term rests on, looking through results that are not stated."""
        found: list[Key] = []
        for key in inputs(term):
            step = self.step(key) if self.figures.number(key) is None else None
            found += self.stated_inputs(step.term) if step else [key]
        return list(dict.fromkeys(found))

    def stated_cells(self, key: Key, term: Term) -> set[Key]:
        """Those that a comparison of a figure with a term rests on."""
        return {*self.stated_inputs(key), *self.stated_inputs(term)}

    def upstream(self, *keys: Key) -> set[Key]:
        """These figures, and all that a recomputation derives any of them from."""
        found, pending = set[Key](), list(keys)
        while pending:
            if (key := pending.pop()) not in found:
                found.add(key)
                if key.field in FORMULAS and (term := self.source_term(key)) is not None:
                    pending += inputs(term)
        return found

    def depends_on(self, result: Key, keys: Iterable[Key]) -> bool:
        """Whether its recomputation uses any of these figures."""
        return not self._upstream[result].isdisjoint(keys)

    @cached_property
    def results(self) -> list[Key]:
        """Every figure that a formula gives, stated or not."""
        return [key for key in self._candidates() if self.step(key)]

    def _candidates(self) -> Iterator[Key]:
        for field in map(FIELDS.__getitem__, list(FORMULAS)):
            yield from (field.key(*members) for members in self.figures.rows(field))

    def _term(self, key: Key) -> Term:
        self.figures.guard(key)
        if step := self.step(key):
            return step.term
        raise ArithmeticError(f"{key} has no value")

    def _find_step(self, key: Key) -> Step | None:
        self.figures.guard(key)
        is_listed = self.figures.has_row(FIELDS[key.field], key.members)
        return self._first_that_applies(key) if is_listed else None

    def _first_that_applies(self, key: Key) -> Step | None:
        """None too where it would use a figure in doubt: then the filed result stands."""
        guarded = self._guarded if self._needs_guard else self
        try:
            guarded.figures.guard(key)
            return guarded._first_formula(key)
        except InDoubt as stop:
            if guarded is self and key not in self.figures.numbers:
                raise
            self._held_up[key] = stop.doubt
            return None

    def _first_formula(self, key: Key) -> Step | None:
        figures, field = self.figures, FIELDS[key.field]
        if figures.withheld and key in figures.withheld:
            return None
        row = field.row(key)
        for relation in FORMULAS[key.field]:
            if relation.applies(figures, row):
                try:
                    term = relation.expr.ground(self, row)
                except MissingInput:
                    continue
                if figures.doubts.by_table:
                    relation.guard(figures)
                return new(Step, (relation, term))
        return None


def attempt(term: Term, lookup: Callable[[Key], Any]) -> Any:
    """A term's value, or None where it divides by zero or overflows."""
    try:
        value = evaluate(term, lookup)
    except ArithmeticError:
        return None
    return None if isinstance(value, float) and not isfinite(value) else value


def required(lookup: Callable[[Key], Any], key: Key) -> Any:
    if (value := lookup(key)) is None:
        raise ArithmeticError(f"{key} has no value")
    return value
