"""Whether the filed rates are the ones that the development gives."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ratecalc.algebra.terms import ROUND, Term, in_words, inputs
from ratecalc.fields import describe, field_of
from ratecalc.fields.dimensions import QUARTER
from ratecalc.fields.pa_plans import T11
from ratecalc.findings import Finding, NotRun, Severity
from ratecalc.formulas.conditions import later_quarter, small_group
from ratecalc.judging import Judgement, judge
from ratecalc.member_rates import EXHIBITS, URRT, RateBasis
from ratecalc.rules.authorities import SINGLE_RISK_POOL
from ratecalc.rules.rate_groups import BASE_RATES, MOST_CELLS, dollars, extent, place, spread
from ratecalc.rules.registry import rule
from ratecalc.rules.relations import broken_relations
from ratecalc.rules.review import Review
from ratecalc.units import PMPM
from ratecalc.wording import listing

RULE = "tie.rates"


class _Tied(NamedTuple):
    rate: Any
    term: Term
    judgement: Judgement


@rule(
    RULE,
    Severity.ERROR,
    title="Age-21 rates are the calibrated rate × the area factor, in every document",
    authority=SINGLE_RISK_POOL,
    request="Please correct the rates or the development, so that all documents give one premium.",
)
def rates(review: Review) -> Iterator[Finding | NotRun]:
    yield from broken_relations(review, RULE)
    in_exhibits = any(check.relation.rule == RULE for check in review.checks)
    if not review.bundle.rates:
        missing = NotRun("It needs the federal Rates Table.")
        if not in_exhibits:
            raise missing
        yield missing
        return
    reported: set[int] = set()
    tied: set[int] = set()
    for basis in (EXHIBITS, URRT):
        results = list(_tie_to(review, basis))
        tied |= {each.rate.Index for each in results}
        off = [r for r in results if not r.judgement.holds and r.rate.Index not in reported]
        reported |= {each.rate.Index for each in off}
        if off:
            yield _off_development(review, basis, off, len(results))
    yield from _against_table_11(review, reported)
    if not tied:
        raise NotRun("It needs calibrated rates and area factors, from Table 10 or the URRT.")
    yield from _untied(review, tied)


def _tie_to(review: Review, basis: RateBasis) -> Iterator[_Tied]:
    rows, graph = basis.rows(review.figures), review.development
    rate: Any
    for rate in review.bundle.rates.at_base_age.itertuples():
        row = rows.get(rate.plan)
        term = basis.age_21_term(graph, row, rate.area, rate.quarter) if row else None
        if term is not None:
            tolerance = review.parameters.tie_tolerance
            judgement = judge(graph, term, rate.non_tobacco / 100, PMPM.usual_precision, tolerance)
            if judgement and judgement.expected:
                yield _Tied(rate, term, judgement)


def _off_development(review: Review, basis: RateBasis, off: list[_Tied], tied: int) -> Finding:
    def gap(each: _Tied) -> float:
        return each.judgement.filed / each.judgement.expected - 1

    graph, table = review.development, review.bundle.rates
    worst = max(off, key=lambda each: abs(gap(each)))
    filed, expected, _ = worst.judgement
    numbers = in_words(worst.term, lambda key: field_of(key).unit.show(graph.value_of(key)))
    message = (
        f"The age-21 rate of {place(worst.rate, quarterly=small_group(review.figures, {}))} is "
        f"{PMPM.show(filed)}, but the calibrated rate and area factor in {basis.name} give "
        f"{PMPM.show(expected)} ({numbers})."
    )
    if len(off) > 1:
        message += (
            f" In all, {extent([each.rate for each in off], 'age-21 rate')}, lie "
            f"{spread([gap(each) for each in off])} the development."
        )
    keys = [key for each in (worst, *off) for key in inputs(each.term)]
    cells = [
        table.source(worst.rate),
        *review.figures.sources(keys)[:MOST_CELLS],
        *(table.source(each.rate) for each in off[:MOST_CELLS]),
    ]
    return Finding(
        subject=f"rates against {basis.name}",
        title=f"The filed rates are not those that {basis.name} develop{'s' * (basis is URRT)}",
        message=message,
        cells=tuple(dict.fromkeys(cells)),
        filed=filed,
        expected=round(expected, 2),
        unit=PMPM,
        effect=-sum(map(gap, off)) / tied,
        cause=BASE_RATES,
    )


def _against_table_11(review: Review, reported: set[int]) -> Iterator[Finding]:
    """The same premium in two tables must agree to the cent."""
    table, rows = review.bundle.rates, EXHIBITS.rows(review.figures)
    # Where Table 11 is itself off the development, that finding has already been made.
    disputed = {c.key for c in review.checks if c.relation.rule == RULE and not c.judgement.holds}
    off = []
    rate: Any
    for rate in table.at_base_age.itertuples():
        key = T11.rate.key(rows.get(rate.plan, rate.plan), str(rate.area), rate.quarter)
        stated = review.figures.number(key)
        is_new = rate.Index not in reported and key not in disputed
        if stated and is_new and ROUND.apply(stated * 100, 0) != rate.non_tobacco:
            off.append((rate, key, stated))
    if not off:
        return
    rate, key, stated = off[0]
    message = (
        f"The Rates Table has {dollars(rate.non_tobacco)} at age 21, "
        f"but {describe(key)} is {PMPM.show(stated)}."
    )
    if len(off) > 1:
        message += f" The tables differ on {extent([each[0] for each in off], 'age-21 rate')}."
    cells = [
        cell
        for rate, key, _ in off[:MOST_CELLS]
        for cell in (table.source(rate), *review.figures.sources([key]))
    ]
    yield Finding(
        subject="rates against Table 11",
        title="The Rates Table and Table 11 differ",
        message=message,
        cells=tuple(cells),
        filed=off[0][0].non_tobacco / 100,
        expected=stated,
        unit=PMPM,
        cause=BASE_RATES,
    )


def _untied(review: Review, tied: set[int]) -> Iterator[NotRun]:
    rates: list[Any] = [
        r for r in review.bundle.rates.at_base_age.itertuples() if r.Index not in tied
    ]
    later = [rate for rate in rates if later_quarter(review.figures, {QUARTER: rate.quarter})]
    if later:
        quarters = listing(sorted({rate.quarter for rate in later}))
        yield NotRun(f"The rates for {quarters} were not tied: that needs Table 5A's factors.")
    if len(rates) > len(later):
        others = [r for r in rates if not later_quarter(review.figures, {QUARTER: r.quarter})]
        yield NotRun(
            f"No calibrated rate or area factor was found for {extent(others, 'age-21 rate')}."
        )
