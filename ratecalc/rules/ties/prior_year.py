"""Whether last year's rates and factors, as this filing quotes them, are the approved ones."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ratecalc.core.algebra.terms import MULTIPLY, Node
from ratecalc.core.fields import Field
from ratecalc.core.keys import Key
from ratecalc.core.units import PMPM
from ratecalc.development.graph import Development
from ratecalc.development.judging import judge
from ratecalc.development.prior import PriorFiling
from ratecalc.rules.authorities import EFFECTIVE_REVIEW
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.templates import describe, field_of, same_elsewhere, table_name
from ratecalc.templates.conditions import first_quarter, priced_on_pool
from ratecalc.templates.dimensions import AREA, CURRENT, PLAN, PRIOR, TOTAL, quarter_of
from ratecalc.templates.pa_development import T7, T8, T9
from ratecalc.templates.pa_plans import T10, T11, T13, T14
from ratecalc.templates.urrt import Areas, PlanRates
from ratecalc.templates.vocabulary import BASE_AGE

# What this year quotes, and where last year's filing may have stated it.
_QUOTED: dict[Field, tuple[Field, ...]] = {
    T10.prior_rate: (T10.calibrated, PlanRates.calibrated),
    T13.current: (T13.proposed, Areas.factor),
    T14.current: (T14.proposed,),
}
# Table 8's other lines are computed from these, or weighted by this year's lives.
_LAST_YEARS_COLUMN = (*T7.all, T8.base, *T9.all)


class _Quote(NamedTuple):
    key: Key
    filed: float
    approved: float
    holds: bool
    evidence: str
    """Completes 'X is 1, but ...'."""
    compared: tuple[Key, ...] = ()


@rule(
    "tie.prior-year",
    Severity.ERROR,
    title="Last year's rates and factors are quoted as they were approved",
    authority=EFFECTIVE_REVIEW,
    request="Please quote the approved figures, and restate any rate change that rests on them.",
)
def prior_year(review: Review) -> Iterator[Finding | NotRun]:
    prior = _comparable(review)
    rates = {
        (each.plan, str(each.area), quarter_of(each.effective.month)): each.non_tobacco[at] / 100
        for each in prior.rates
        for at, age in enumerate(each.ages)
        if age == BASE_AGE
    }
    quotes = [*_from_figures(review, prior), *_table_11(review, rates)]
    if not any(quote.key.field == T10.prior_rate.id for quote in quotes):
        quotes += _from_rates(review, rates)
    if not quotes:
        raise NotRun("The exhibits quote nothing that last year's approved filing holds.")
    by_table: dict[str, dict[Key, _Quote]] = defaultdict(dict)
    for quote in quotes:
        if not quote.holds:
            by_table[table_name(quote.key)].setdefault(quote.key, quote)
    for wrong in by_table.values():
        yield _finding(review, list(wrong.values()))
    if not prior.figures:
        yield NotRun("Tables 7 to 9 were not tied: only last year's rates are on record.")
    elif not _start_alike(review, prior):
        yield NotRun("Tables 7 to 9 were not tied: the earlier filing begins in another quarter.")


def _start_alike(review: Review, prior: PriorFiling) -> bool:
    """A small-group filing quotes the rates of its own quarter, twelve months before."""
    return first_quarter(review.figures) == first_quarter(prior.figures)


def _comparable(review: Review) -> PriorFiling:
    if review.prior is None:
        raise NotRun("It needs last year's approved filing.")
    if mismatch := review.prior.mismatch(review.bundle.identity):
        raise NotRun(mismatch)
    return review.prior


def _from_figures(review: Review, prior: PriorFiling) -> Iterator[_Quote]:
    pairs = [(field.key(PRIOR), [field.key(CURRENT)]) for field in _LAST_YEARS_COLUMN]
    quoting = dict(_QUOTED)
    if not _start_alike(review, prior):
        pairs = []
        del quoting[T10.prior_rate]
    for field, sources in quoting.items():
        rows = [row for row in review.figures.rows(field) if TOTAL not in row]
        pairs += [(field.key(*row), [source.key(*row) for source in sources]) for row in rows]
    approved = Development(prior.figures)
    for key, sources_of_key in pairs:
        quoted = review.figures.get(key)
        source = next(filter(approved.has, sources_of_key), None)
        if not (quoted and source and isinstance(quoted.value, float)) or quoted.blank:
            continue
        if not quoted.value and field_of(key) in _QUOTED:
            continue
        tolerance = review.parameters.tie_tolerance
        if judged := judge(approved, source, quoted.value, quoted.precision, tolerance):
            shown = field_of(key).unit.show_apart(quoted.value, judged.expected)[1]
            field = field_of(source)
            evidence = (
                f"last year's approved filing has {shown} in {field.table.name}, {field.label}"
            )
            yield _Quote(key, quoted.value, judged.expected, judged.holds, evidence)


def _table_11(review: Review, rates: dict[tuple[str, str, str], float]) -> Iterator[_Quote]:
    for place, approved in rates.items():
        key = T11.prior_rate.key(*place)
        if quoted := review.figures.number(key):
            # Table 11 works last year's premium out again, so it may be a rounding away.
            allowed = max(approved * review.parameters.tie_tolerance, 2 * PMPM.usual_precision)
            evidence = f"the approved age-21 rate is {PMPM.show(approved)}"
            yield _Quote(key, quoted, approved, abs(quoted - approved) <= allowed, evidence)


def _from_rates(review: Review, rates: dict[tuple[str, str, str], float]) -> Iterator[_Quote]:
    """With rates alone on record, only the product of calibrated rate and area factor is known."""
    figures, graph = review.figures, review.development
    if priced_on_pool(figures, {}):
        return
    judged = {}
    for (plan, area, quarter), approved in rates.items():
        keys = T10.prior_rate.key(plan), T13.current.key(area)
        if quarter == first_quarter(figures) and all(map(figures.number, keys)):
            tolerance = review.parameters.tie_tolerance
            term = Node(MULTIPLY, keys)
            if judgement := judge(graph, term, approved, PMPM.usual_precision, tolerance):
                judged[keys] = judgement
    sound = {key for keys, judgement in judged.items() if judgement.holds for key in keys}
    for (rate, factor), judgement in judged.items():
        # A calibrated rate that holds in some other area is not the one at fault.
        key, other = (factor, rate) if rate in sound else (rate, factor)
        implied = judgement.filed / graph.filed(other)
        place = f"{PLAN.show(*rate.members)} in {AREA.show(*factor.members)}"
        evidence = (
            f"the approved age-21 rate of {place}, {PMPM.show(judgement.filed)}, implies "
            f"{field_of(key).unit.show(implied)}"
        )
        yield _Quote(key, graph.filed(key), implied, judgement.holds, evidence, (other,))


def _finding(review: Review, wrong: list[_Quote]) -> Finding:
    first, *others = wrong
    unit = field_of(first.key).unit
    filed = unit.show_apart(first.filed, first.approved)[0]
    message = f"{describe(first.key)} is {filed}, but {first.evidence}."
    if others:
        message += f" {same_elsewhere(first.key, [other.key for other in others])}"
    keys = [key for quote in wrong for key in (quote.key, *quote.compared)]
    return Finding(
        subject=str(first.key),
        title=f"{describe(first.key)} is not what was approved",
        message=message,
        cells=tuple(review.figures.sources(keys)),
        filed=first.filed,
        expected=first.approved,
        unit=unit,
        key=first.key,
        # Most often last year's first submission is quoted, in place of the one approved.
        cause="last year's approved figures",
    )
