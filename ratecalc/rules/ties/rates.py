"""Whether the filed rates are the ones that the development gives."""

from collections import defaultdict
from collections.abc import Iterator
from operator import attrgetter
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from ratecalc.core.algebra.terms import Term, in_words, inputs
from ratecalc.core.units import PMPM
from ratecalc.core.wording import listing
from ratecalc.development.judging import judge, plainly_holds
from ratecalc.development.member_rates import EXHIBITS, URRT, RateBasis, rate_row
from ratecalc.development.screening import around
from ratecalc.rating.rates import Rates
from ratecalc.rules.authorities import SINGLE_RISK_POOL
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.rate_groups import BASE_RATES, MOST_CELLS, extent, place, spread
from ratecalc.rules.registry import rule
from ratecalc.rules.relations import broken_relations
from ratecalc.rules.ties.rate_copies import RULE, against_pa_tables, against_table_11
from ratecalc.templates import field_of
from ratecalc.templates.conditions import later_quarter, small_group
from ratecalc.templates.dimensions import QUARTER


class _Tied(NamedTuple):
    rate: Any
    term: Term
    filed: float
    expected: float
    holds: bool


@rule(
    RULE,
    Severity.ERROR,
    title="Age-21 rates are the calibrated rate × the area factor, in every document",
    authority=SINGLE_RISK_POOL,
    request="Please correct the rates or the development, so that all documents give one premium.",
)
def rates(review: Review) -> Iterator[Finding | NotRun]:
    in_exhibits = list(broken_relations(review, RULE))
    yield from in_exhibits
    bundle = review.bundle
    table = bundle.rates or bundle.pa_rates
    if not table:
        missing = NotRun("It needs the federal Rates Table.")
        if not review.relations.has_any(RULE):
            raise missing
        yield missing
        return
    found, reported, tied = [], set[int](), set[int]()
    for basis in (EXHIBITS, URRT):
        if cleared := _cleared_rates(review, table, basis):
            tied |= cleared
            continue
        results = [r for r in _tie_to(review, table, basis) if r.rate.Index not in reported]
        tied |= {each.rate.Index for each in results}
        if off := [each for each in results if not each.holds]:
            reported |= {each.rate.Index for each in off}
            found.append(_off_development(review, table, basis, off, results))
    # Table 11 and the rates may both be off for one wrong input, which is then reported once.
    told = {finding.cause for finding in in_exhibits}
    yield from (finding for finding in found if finding.cause not in told)
    yield from against_table_11(review, table, reported)
    if bundle.rates and bundle.pa_rates:
        yield from against_pa_tables(review, found)
    elif review.in_pennsylvania:
        absent = "PA Rate Tables are" if bundle.rates else "federal Rates Table is"
        yield NotRun(f"The two tables of rates were not compared: the {absent} missing.")
    if tied:
        yield from _untied(review, table, tied)
        return
    missing = NotRun("It needs calibrated rates and area factors, from Table 10 or the URRT.")
    if not (bundle.rates and bundle.pa_rates):
        raise missing
    yield missing


def _cleared_rates(review: Review, table: Rates, basis: RateBasis) -> set[int]:
    """The age-21 rates of the plans that this basis prices, unless any needs the full check."""
    plans = basis.rows(review.figures)
    rates = [rate for rate in table.base_rates if plans.get(rate.plan)]
    rows = [rate_row(plans[rate.plan], rate.area, rate.quarter) for rate in rates]
    filed = np.array([rate.non_tobacco for rate in rates]) / 100
    bounds, tolerance = around(filed, PMPM.usual_precision), review.parameters.tie_tolerance
    cleared = review.relations.screen.clears(basis.age_21_rate, rows, bounds, tolerance)
    # A zero that follows from a zero has been tied to nothing.
    return {rate.Index for rate in rates} if cleared.all() and filed.all() else set()


def _tie_to(review: Review, table: Rates, basis: RateBasis) -> Iterator[_Tied]:
    rows, graph = basis.rows(review.figures), review.development
    tolerance, precision = review.parameters.tie_tolerance, PMPM.usual_precision
    for rate in table.base_rates:
        row = rows.get(rate.plan)
        term = basis.age_21_term(graph, row, rate.area, rate.quarter) if row else None
        if term is None or not (expected := graph.value_of(term)):
            continue
        filed = rate.non_tobacco / 100
        if plainly_holds(filed, expected, precision, tolerance):
            yield _Tied(rate, term, filed, expected, True)
        elif judgement := judge(graph, term, filed, precision, tolerance):
            yield _Tied(rate, term, filed, expected, judgement.holds)


def _off_development(
    review: Review, table: Rates, basis: RateBasis, off: list[_Tied], tied: list[_Tied]
) -> Finding:
    def gap(each: _Tied) -> float:
        return each.filed / each.expected - 1

    graph = review.development
    worst = max(off, key=lambda each: abs(gap(each)))
    filed, expected = worst.filed, worst.expected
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
        effect=_effect(review, tied),
        cause=review.cause_among(inputs(worst.term)) or BASE_RATES,
    )


def _effect(review: Review, tied: list[_Tied]) -> float:
    """How far the rates would move to meet the development, with plans weighted by lives.

    Rates just inside the tolerance count too: they would move with the rest.
    """
    sums: dict[str, list[_Tied]] = defaultdict(list)
    for each in tied:
        sums[each.rate.plan].append(each)
    lives = {plan.id: review.development.value_of(plan.lives) for plan in review.bundle.plans}
    weights = [max(lives.get(plan) or 0, 0) for plan in sums]
    filed, expected = (
        fmean(
            [fmean(map(side, plan)) for plan in sums.values()],
            weights if any(weights) else None,
        )
        for side in (attrgetter("filed"), attrgetter("expected"))
    )
    return expected / filed - 1 if filed else 0.0


def _untied(review: Review, table: Rates, tied: set[int]) -> Iterator[NotRun]:
    rates = [rate for rate in table.base_rates if rate.Index not in tied]
    later = [rate for rate in rates if later_quarter(review.figures, {QUARTER: rate.quarter})]
    if later:
        quarters = listing(sorted({rate.quarter for rate in later}))
        yield NotRun(f"The rates for {quarters} were not tied: that needs Table 5A's factors.")
    if len(rates) > len(later):
        others = [r for r in rates if not later_quarter(review.figures, {QUARTER: r.quarter})]
        yield NotRun(
            f"No calibrated rate or area factor was found for {extent(others, 'age-21 rate')}."
        )
