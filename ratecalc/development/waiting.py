"""The checks of a filing that has doubts: those that can be made, and those that wait."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property

from ratecalc.core.doubts import Doubt, InDoubt
from ratecalc.core.fields import Field
from ratecalc.core.figures import Figures
from ratecalc.core.keys import Key
from ratecalc.core.memo import Memo
from ratecalc.development.formulas import FORMULAS
from ratecalc.development.graph import Development
from ratecalc.development.judging import Check, Checks, Instance, has_credibility, is_stated
from ratecalc.development.relation import ARITHMETIC, Relation
from ratecalc.development.ties import TIES


class GuardedChecks(Checks):
    """Figure by figure, so that one in doubt holds up only the checks that use it."""

    def __init__(self, development: Development, tolerance: float) -> None:
        super().__init__(development, tolerance)
        self._waiting: dict[str, dict[Doubt, None]] = defaultdict(dict)
        self._groups = [*FORMULAS.values(), *([tie] for tie in TIES)]
        self._found: Memo[int, list[Instance]] = Memo(lambda at: list(self._of(self._groups[at])))

    @cached_property
    def _possible(self) -> list[Instance]:
        return [each for at in range(len(self._groups)) for each in self._found[at]]

    def waiting(self, rule: str) -> list[Doubt]:
        """The doubts that hold up some check of this rule."""
        return list(self._held_up[rule])

    @cached_property
    def _held_up(self) -> dict[str, dict[Doubt, None]]:
        self.has_any(ARITHMETIC)  # which goes through every relation
        return self._waiting

    def involving(self, fields: set[Field]) -> list[Check]:
        """The checks that have one of these fields on either side."""
        near = (
            instance
            for at, relations in enumerate(self._groups)
            if any(not fields.isdisjoint(relation.involved) for relation in relations)
            for instance in self._found[at]
        )
        return list(self._judged(each for each in near if not fields.isdisjoint(each[0].involved)))

    @cached_property
    def failures(self) -> list[Check]:
        checks = self._judged(filter(self._needs_intervals, self._possible))
        return [check for check in checks if not check.judgement.holds]

    def _instances(self, is_wanted: Callable[[Relation], bool]) -> Iterator[Instance]:
        return (each for each in self._possible if is_wanted(each[0]))

    def _of(self, relations: list[Relation]) -> Iterator[Instance]:
        """Of a field's formulas, the first that applies is the one that is checked."""
        field = relations[0].field
        is_formula = relations is FORMULAS.get(field.id)
        rows = Figures.rows(self._figures, field) if self._has_rows(relations) else []
        for key in (field.key(*members) for members in rows):
            for relation in relations:
                try:
                    instance = self._instance(relation, key, is_formula)
                except InDoubt as stop:
                    self._waiting[relation.rule][stop.doubt] = None
                    break
                if instance:
                    yield instance
                    break

    def _has_rows(self, relations: list[Relation]) -> bool:
        field = relations[0].field
        found = Figures.has_table(self._figures, field.table)
        for members, doubt in self._figures.doubts.within(field.id).items():
            if len(members) < len(field.dimensions):
                for relation in relations:
                    self._waiting[relation.rule][doubt] = None
        return found

    def _instance(self, relation: Relation, key: Key, is_formula: bool) -> Instance | None:
        figures, row = self._figures, relation.field.row(key)
        if (is_formula and key in figures.withheld) or not relation.applies(figures, row):
            return None
        if is_formula and not figures.doubts.about(key):
            figure = figures.get(key)
            if not figure or figure.blank or key not in figures.numbers:
                return None
        term = self._development.ground(relation.expr, row)
        if term is None or not (is_formula or is_stated(term)) or not self._development.has(key):
            return None
        if is_formula and relation.rule != ARITHMETIC and not has_credibility(figures, key):
            return None
        relation.guard(figures)
        return relation, key, term
