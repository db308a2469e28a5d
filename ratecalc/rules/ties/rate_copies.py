"""The same premium in two tables must agree to the cent. This is part of `tie.rates`."""

from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

import pandas as pd

from ratecalc.core.algebra.terms import ROUND
from ratecalc.core.figures import Source
from ratecalc.core.units import PMPM
from ratecalc.core.wording import counted
from ratecalc.development.member_rates import EXHIBITS
from ratecalc.rating.rates import Rates
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun
from ratecalc.rules.rate_groups import BASE_RATES, MOST_CELLS, dollars, extent, place
from ratecalc.rules.ties.consumer_factors import rates_off_their_factors
from ratecalc.templates import describe
from ratecalc.templates.conditions import small_group
from ratecalc.templates.pa_plans import T11

RULE = "tie.rates"
_PREMIUM = ["plan", "area", "quarter", "age"]


def against_table_11(review: Review, table: Rates, reported: set[int]) -> Iterator[Finding]:
    rows = EXHIBITS.rows(review.figures)
    # Where Table 11 is itself off the development, that finding has already been made.
    disputed = {check.key for check in review.relations.failures if check.relation.rule == RULE}
    off = []
    for rate in table.base_rates:
        key = T11.rate.key(rows.get(rate.plan, rate.plan), str(rate.area), rate.quarter)
        stated = review.figures.number(key)
        is_new = rate.Index not in reported and key not in disputed
        if stated and is_new and ROUND.apply(stated * 100, 0) != rate.non_tobacco:
            off.append((rate, key, stated))
    if not off:
        return
    rate, key, stated = off[0]
    filed = rate.non_tobacco / 100
    name = "the Rates Table" if table is review.bundle.rates else "the PA Rate Tables"
    message = f"{describe(key)} is {PMPM.show(stated)}, but it is {PMPM.show(filed)} in {name}."
    if len(off) > 1:
        message += f" The tables differ on {extent([each[0] for each in off], 'age-21 rate')}."
    # Table 11 is the one in dispute, unless the PA Rate Tables side with it.
    seconded = review.bundle.pa_rates.at_base_age.set_index(_PREMIUM)["non_tobacco"].to_dict()
    blame_rate = seconded.get((rate.plan, rate.area, rate.quarter, rate.age)) == round(stated * 100)
    cells: list[Source] = []
    for each, each_key, _ in off[:MOST_CELLS]:
        pair = [*review.figures.sources([each_key]), table.source(each)]
        cells += reversed(pair) if blame_rate else pair
    yield Finding(
        subject="rates against Table 11",
        title=f"Table 11 and {name} differ",
        message=message,
        cells=tuple(cells),
        filed=filed if blame_rate else stated,
        expected=stated if blame_rate else filed,
        unit=PMPM,
        cause=BASE_RATES,
    )


def against_pa_tables(review: Review, made: list[Finding]) -> Iterator[Finding | NotRun]:
    """`made` is what has been found already about the federal table's rates."""
    federal, state = review.bundle.rates, review.bundle.pa_rates
    pairs = federal.frame.merge(state.frame, on=_PREMIUM, suffixes=("", "_pa"))
    if unpaired := len(federal) + len(state) - 2 * len(pairs):
        count = counted(abs(unpaired), "rate")
        yield NotRun(f"The two tables of rates were not compared on {count} that only one holds.")
    off = [*_differing(pairs, "non_tobacco"), *_differing(pairs, "tobacco")]
    if not off:
        return
    # The federal table is the one that is served, so it is believed unless it is disputed too.
    causes = {
        cell: finding.cause
        for finding in (*made, *rates_off_their_factors(review))
        for cell in finding.cells
    }

    def cell_of(rate: Any) -> Source:
        return federal.source(rate, tobacco=rate.is_tobacco)

    if {*map(cell_of, off)} <= {finding.cells[0] for finding in made}:
        return  # This rule has disputed that very rate already.
    off.sort(key=lambda rate: cell_of(rate) not in causes)
    first = off[0]
    cause = causes.get(cell_of(first), "")
    cells: list[Source] = []
    for rate in off[:MOST_CELLS]:
        pair = [
            t.source(r, tobacco=rate.is_tobacco) for t, r in ((state, rate.pa), (federal, rate))
        ]
        cells += reversed(pair) if cause else pair
    message = (
        f"The {'tobacco ' * first.is_tobacco}rate at age {first.age} of "
        f"{place(first, quarterly=small_group(review.figures, {}))} is {dollars(first.pa.cents)} "
        f"in the PA Rate Tables, but {dollars(first.cents)} in the federal Rates Table."
    )
    if len(off) > 1:
        message += f" The tables differ on {extent(off)}."
    filed, expected = (first, first.pa) if cause else (first.pa, first)
    yield Finding(
        subject="rates against the PA Rate Tables",
        title="The PA Rate Tables and the federal Rates Table differ",
        message=message,
        cells=tuple(cells),
        filed=filed.cents / 100,
        expected=expected.cents / 100,
        unit=PMPM,
        cause=cause,
    )


def _differing(pairs: pd.DataFrame, column: str) -> Iterator[Any]:
    """Each federal row whose premium differs, with its `cents` and the other table's row, `pa`."""
    is_tobacco = column == "tobacco"
    # Without a tobacco rate, a tobacco user pays the one rate there is.
    federal, state = (
        pairs[column + side].fillna(pairs[f"non_tobacco{side}"]) for side in ("", "_pa")
    )
    differs = federal != state
    if is_tobacco:
        differs &= pairs["tobacco"].notna() | pairs["tobacco_pa"].notna()
    rows: Any = pairs.assign(cents=federal, cents_pa=state)[differs].to_dict("records")
    for row in rows:
        other = {name.removesuffix("_pa"): row[name] for name in row if name.endswith("_pa")}
        yield SimpleNamespace(**row, is_tobacco=is_tobacco, pa=SimpleNamespace(**other))
