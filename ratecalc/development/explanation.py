"""Where a number comes from, one step at a time. Each input can be explained in its turn."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from ratecalc.core.algebra.interval import Interval
from ratecalc.core.algebra.terms import MULTIPLY, ROUND, Node, Term, in_words, inputs
from ratecalc.core.fields import Field
from ratecalc.core.figures import Source
from ratecalc.core.keys import Key
from ratecalc.core.memo import Memo
from ratecalc.core.units import PMPM, Unit, Value
from ratecalc.development.drivers import Driver, driver_of
from ratecalc.development.formulas import FORMULAS
from ratecalc.development.graph import Development, attempt
from ratecalc.development.judging import Judgement, judge, judge_figure
from ratecalc.development.member_rates import EXHIBITS, URRT, band_key
from ratecalc.development.relation import ARITHMETIC
from ratecalc.rating.age_curve import federal_curve
from ratecalc.rating.rates import RateSet
from ratecalc.templates import FIELDS, describe, field_of, qualifier, table_name
from ratecalc.templates.dimensions import quarter_of
from ratecalc.templates.pa_plans import T12
from ratecalc.templates.rates import RatesTable


@dataclass(frozen=True)
class Line:
    """A figure, as another's explanation mentions it."""

    key: Key
    label: str
    unit: Unit
    value: Value | None
    """As filed; or, where it is not stated, as the cells one step back imply."""
    source: Source | None
    computed: bool
    """It has a formula of its own."""

    @property
    def shown(self) -> str:
        return self.unit.show(self.value)


@dataclass(frozen=True)
class Explanation:
    key: Key
    label: str
    unit: Unit
    filed: Value | None
    source: Source | None
    driver: Driver | None = None
    formula: str = ""
    """In the filers' words. Empty for a typed input."""
    arithmetic: str = ""
    """The same with the filed numbers. Empty for a sum over many rows."""
    inputs: tuple[Line, ...] = ()
    expected: float | None = None
    """What the formula gives from those inputs as filed."""
    allowed: Interval | None = None
    """The filed values that rounding allows; for a typed input, those that it could stand for."""
    tolerance: float = 0.0
    """The Department's, where `allowed` takes that in as well."""
    holds: bool | None = None
    """None where there is no filed value and formula to compare."""
    recomputed: float | None = None
    """From the typed inputs alone."""
    dependents: tuple[Line, ...] = ()
    """The figures that are computed directly from this one."""
    note: str = ""


class Explainer:
    def __init__(self, development: Development, tolerance: float = 0.0) -> None:
        """`tolerance` is the Department's, for a figure carried from one table to another."""
        self._graph, self._figures, self._tolerance = development, development.figures, tolerance
        self._dependents = Memo(self._dependents_on)

    def figure(self, key: Key) -> Explanation | None:
        """None for a key that this filing neither states nor computes."""
        if key.field not in FIELDS or len(key.members) != len(field_of(key).dimensions):
            return None
        graph, figure, step = self._graph, self._figures.get(key), self._graph.step(key)
        if figure is None and step is None:
            return None
        stated = self._figures.number(key) is not None
        explanation = Explanation(
            key,
            describe(key),
            field_of(key).unit,
            figure.value if figure else None,
            figure.source if figure else None,
            driver=driver_of(key) if graph.source_term(key) is None else None,
            allowed=graph.bounds(key) if stated and not step else None,
            recomputed=graph.recomputed(key) if step else None,
            dependents=tuple(map(self._line, self._dependents[field_of(key)][key])),
            note=self._note(key),
        )
        if step is None:
            return explanation
        tolerance = 0.0 if step.relation.rule == ARITHMETIC else self._tolerance
        judgement = judge_figure(graph, key, step.term, tolerance)
        return self._worked(replace(explanation, tolerance=tolerance), step.term, judgement)

    def filed_premium(self, key: Key, rates: Iterable[RateSet]) -> Explanation | None:
        """For a key of the Rates Table. None where the table has no such premium."""
        plan, area, quarter, age = key.members
        tobacco = key.field == RatesTable.tobacco_rate.id
        for each in rates:
            column = each.tobacco if tobacco else each.non_tobacco
            place = each.plan, str(each.area), quarter_of(each.effective.month)
            if place == (plan, area, quarter) and column and age in each.ages:
                cents, year = column[each.ages.index(age)], each.effective.year
                developed = self.member_rate(
                    plan,
                    each.area,
                    quarter,
                    age,
                    plan_year=year,
                    tobacco=tobacco,
                    filed_cents=cents,
                )
                note = "Neither the PA exhibits nor the URRT gives every factor of this premium."
                return developed or Explanation(
                    key, describe(key), PMPM, cents / 100, None, note=note
                )
        return None

    def member_rate(
        self,
        plan: str,
        area: int,
        quarter: str,
        age: str,
        *,
        plan_year: int,
        tobacco: bool = False,
        filed_cents: int | None = None,
    ) -> Explanation | None:
        """One premium of the rates table; `quarter` is 'Q1' to 'Q4'.

        None where no document develops it.
        """
        graph, figures = self._graph, self._figures
        rows = ((basis, basis.rows(figures).get(plan)) for basis in (EXHIBITS, URRT))
        found = (basis.age_21_term(graph, row, area, quarter) for basis, row in rows if row)
        age_21 = next((term for term in found if graph.value_of(term)), None)
        age_key = band_key(figures, T12.age, age)
        factors: list[Term | None] = [age_21, age_key or federal_curve(plan_year).get(age)]
        if tobacco:
            factors.append(band_key(figures, T12.tobacco, age))
        known = tuple(factor for factor in factors if graph.value_of(factor) and factor)
        if len(known) < len(factors):
            return None
        term = Node(ROUND, (Node(MULTIPLY, known), 2.0))
        field = RatesTable.tobacco_rate if tobacco else RatesTable.rate
        key = field.key(plan, str(area), quarter, age)
        filed = None if filed_cents is None else filed_cents / 100
        explanation = Explanation(
            key,
            describe(key),
            PMPM,
            filed,
            None,
            tolerance=self._tolerance,
            recomputed=attempt(term, graph.require),
            note="" if age_key else f"{factors[1]:g} is the federal age factor for age {age}.",
        )
        judgement = judge(graph, term, filed or 0.0, PMPM.usual_precision, self._tolerance)
        return self._worked(explanation, term, judgement)

    def _worked(
        self, explanation: Explanation, term: Term, judgement: Judgement | None
    ) -> Explanation:
        lines = {key: self._line(key) for key in inputs(term)}
        return replace(
            explanation,
            formula=in_words(term, lambda key: _name(key, explanation.key)),
            arithmetic="" if _abridged(term) else in_words(term, lambda key: _operand(lines[key])),
            inputs=tuple(lines.values()),
            expected=self._graph.value_of(term),
            allowed=judgement.allowed if judgement else None,
            holds=judgement.holds if judgement and explanation.filed is not None else None,
        )

    def _line(self, key: Key) -> Line:
        graph, figure = self._graph, self._figures.get(key)
        source, computed = figure.source if figure else None, graph.step(key) is not None
        return Line(key, describe(key), field_of(key).unit, graph.value_of(key), source, computed)

    def _note(self, key: Key) -> str:
        figure, step = self._figures.get(key), self._graph.step(key)
        if doubt := self._graph.doubt_behind(key):
            return f"It was not recomputed in full. {doubt.reason}"
        if figure is None:
            return "The filing does not state this figure. It is computed here."
        if figure.problem:
            return f"The cell {figure.problem.explanation}."
        if figure.blank:
            return f"The cell is empty, which counts as {field_of(key).unit.show(figure.value)}."
        if step and step.relation.cross_check:
            return "This figure is measured. The formula only checks it."
        return self._figures.withheld.get(key, "")

    def _dependents_on(self, field: Field) -> dict[Key, list[Key]]:
        """Only the formulas that name the field are tried: a large filing has 80,000 results."""
        found = defaultdict(list)
        for name, formulas in list(FORMULAS.items()):
            if not any(field in formula.involved for formula in formulas):
                continue
            for members in self._figures.rows(FIELDS[name]):
                term = self._graph.source_term(result := FIELDS[name].key(*members))
                for key in [] if term is None else inputs(term):
                    if key.field == field.id:
                        found[key].append(result)
        return found


def _name(key: Key, subject: Key) -> str:
    """A figure's label, with only as much of its place as differs from the subject's."""
    place = [table_name(key)] if table_name(key) != table_name(subject) else []
    if not set(key.members) <= set(subject.members) and (which := qualifier(key)):
        place.append(which)
    return field_of(key).label + (f" ({', '.join(place)})" if place else "")


def _operand(line: Line) -> str:
    return f"({line.shown})" if line.shown.startswith("-") else line.shown


def _abridged(term: Term) -> bool:
    return isinstance(term, Node) and (bool(term.caption) or any(map(_abridged, term.operands)))
