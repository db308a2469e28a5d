"""The end of the development: the premium for every plan, area, quarter and age."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from ratecalc.core.algebra.expressions import Expr, Row
from ratecalc.core.algebra.terms import ROUND, Term
from ratecalc.core.fields import Field
from ratecalc.core.figures import Figures
from ratecalc.core.keys import Key
from ratecalc.development.formulas import pa_plans, urrt
from ratecalc.development.graph import Development, attempt
from ratecalc.rating.age_curve import federal_curve
from ratecalc.rating.plans import offered_in_exhibits, offered_in_urrt
from ratecalc.templates.conditions import first_quarter, small_group
from ratecalc.templates.dimensions import AGE, AREA, PLAN, QUARTER
from ratecalc.templates.pa_development import T5A
from ratecalc.templates.pa_plans import T10, T12, T13
from ratecalc.templates.urrt import Areas, PlanRates
from ratecalc.templates.vocabulary import youngest


@dataclass(frozen=True)
class RateBasis:
    """A document from which rates can be developed by itself."""

    name: str
    calibrated: Field
    area_factor: Field
    age_21_rate: Expr

    def rows(self, figures: Figures) -> dict[str, str]:
        """Each plan that will be sold, with the row of the document that prices it."""
        return offered_in_exhibits(figures) if self is EXHIBITS else offered_in_urrt(figures)

    def age_21_term(self, graph: Development, row: str, area: int, quarter: str) -> Term | None:
        return graph.ground(self.age_21_rate, rate_row(row, area, quarter))


def rate_row(plan: str, area: int, quarter: str) -> Row:
    return {PLAN: plan, AREA: str(area), QUARTER: quarter}


EXHIBITS = RateBasis("the PA exhibits", T10.calibrated, T13.proposed, pa_plans.AGE_21_RATE)
URRT = RateBasis("the URRT", PlanRates.calibrated, Areas.factor, urrt.AGE_21_RATE)


def band_key(figures: Figures, field: Field, band: str) -> Key | None:
    """Table 12's entry for a band of the rates table; its oldest band covers all above it."""
    bands = figures.members(field, AGE)
    if band in bands:
        return field.key(band)
    covering = [
        stated
        for stated in bands
        if (stated.endswith("over") and youngest(stated) <= youngest(band))
        or (stated.isdigit() and band == f"{stated} and over")
    ]
    return field.key(covering[0]) if covering else None


def member_rates(development: Development, basis: RateBasis, plan_year: int) -> pd.DataFrame:
    """Recomputed premiums in cents, by plan, area, quarter and age.

    The URRT has no age or tobacco factors. Without Table 12 the federal curve applies, and
    the tobacco rates are NaN.
    """
    base = pd.DataFrame(
        _age_21_rates(development, basis), columns=["plan", "area", "quarter", "age_21"]
    )
    frame = base.merge(_consumer_factors(development.figures, plan_year), how="cross")
    unrounded = frame["age_21"].astype(float) * frame["age_factor"]
    frame["non_tobacco"] = ROUND.apply(unrounded * 100, 0)
    frame["tobacco"] = ROUND.apply(unrounded * frame["tobacco_factor"] * 100, 0)
    return frame[["plan", "area", "quarter", "age", "non_tobacco", "tobacco"]]


def _age_21_rates(graph: Development, basis: RateBasis) -> Iterator[tuple[str, int, str, float]]:
    figures = graph.figures
    later = figures.members(T5A.factor, QUARTER) if small_group(figures, {}) else []
    for plan, row in basis.rows(figures).items():
        for area in map(int, figures.members(basis.area_factor, AREA)):
            for quarter in dict.fromkeys([first_quarter(figures), *later]):
                term = basis.age_21_term(graph, row, area, quarter)
                if term is not None and (rate := attempt(term, graph.require)):
                    yield plan, area, quarter, rate


def _consumer_factors(figures: Figures, plan_year: int) -> pd.DataFrame:
    rows = [
        (band, figures.number(T12.age.key(band)), figures.number(T12.tobacco.key(band)))
        for band in sorted(figures.members(T12.age, AGE), key=youngest)
    ] or [(band, factor, None) for band, factor in federal_curve(plan_year).items()]
    frame = pd.DataFrame(rows, columns=["age", "age_factor", "tobacco_factor"])
    return frame.astype({"age_factor": float, "tobacco_factor": float})
