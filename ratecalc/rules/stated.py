"""The figures that a rule judges, from whichever document states them, and a finding on one."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ratecalc.core.algebra.terms import inputs
from ratecalc.core.fields import Field
from ratecalc.core.figures import Source
from ratecalc.core.keys import Key, new
from ratecalc.core.units import Unit
from ratecalc.core.wording import listing
from ratecalc.development.relation import ARITHMETIC
from ratecalc.methods.factors import weighted_mean
from ratecalc.rating.plans import Plan, offered_in_exhibits
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, Severity
from ratecalc.templates import describe, field_of, table_name
from ratecalc.templates.dimensions import TOTAL
from ratecalc.templates.pa_data import T1
from ratecalc.templates.pa_development import T6
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PROJECTION, PlanClaims, PlanRates, Plans, Projection
from ratecalc.templates.urrt_legacy import Premium


class Stated(NamedTuple):
    key: Key
    value: float
    precision: float = 0.0

    @property
    def shown(self) -> str:
        return field_of(self.key).unit.show(self.value)

    @property
    def table(self) -> str:
        return table_name(self.key)

    @property
    def said(self) -> str:
        """'Table 5, Projected Paid to Allowed Ratio is 0.704'."""
        return f"{describe(self.key)} is {self.shown}"

    def differs_from(self, value: float) -> bool:
        """By more than rounding."""
        return exceeds(abs(self.value - value), self.precision)


def exceeds(value: float, limit: float) -> bool:
    """Binary noise never carries a value over a limit, nor keeps it from reaching one."""
    return value - limit > 1e-9


def reaches(value: float, limit: float) -> bool:
    return not exceeds(limit, value)


def first_stated(review: Review, *keys: Key) -> Stated | None:
    """As filed. A result that was saved without its value is what its inputs give."""
    for key in keys:
        figure = review.figures.get(key)
        if figure and isinstance(figure.value, float):
            return new(Stated, (key, figure.value, figure.precision))
        if (value := review.development.value_of(key)) is not None:
            return Stated(key, value)
    return None


def by_plan(review: Review, field: Field) -> dict[Plan, Stated]:
    """One field of Table 10 or the URRT, for each plan that will be sold and states it."""
    rows = offered_in_exhibits(review.figures) if field.table is T10 else {}
    found = (
        (plan, first_stated(review, field.key(rows.get(plan.id, plan.id))))
        for plan in review.bundle.plans
    )
    return {plan: stated for plan, stated in found if stated}


def leading(review: Review, *fields: Field) -> dict[Plan, Stated]:
    """From the first of these fields that any plan states."""
    return next(filter(None, (by_plan(review, field) for field in fields)), {})


def everywhere(review: Review, *fields: Field) -> list[tuple[Plan, Stated]]:
    """From every document, since the law binds each of them."""
    return [pair for field in fields for pair in by_plan(review, field).items()]


def plan_listing(pairs: Iterable[tuple[Plan, Stated]]) -> str:
    """'plan 53789PA0100004 (0.660)', each plan once."""
    shown: dict[str, str] = {}
    for plan, stated in pairs:
        shown.setdefault(plan.id, f"{plan.id} ({stated.shown})")
    return f"plan{'s' * (len(shown) > 1)} {listing(shown.values())}"


def weightings(review: Review) -> dict[str, dict[str, float]]:
    """The memberships by which plans may fairly be averaged, each by plan id."""
    figures = review.figures
    ids = [plan.id for plan in review.bundle.plans]
    found = {
        "projected member months": {
            plan: figures.number(PlanClaims.member_months.key(PROJECTION, plan)) or 0.0
            for plan in ids
        },
        "current enrollment": {
            plan: figures.number(Plans.enrollment.key(plan)) or 0.0 for plan in ids
        },
    }
    return {name: weights for name, weights in found.items() if sum(weights.values()) > 0}


def plan_mean(values: dict[Plan, Stated], weights: dict[str, float]) -> float | None:
    pairs = [(stated.value, weights[plan.id]) for plan, stated in values.items()]
    return weighted_mean(pairs) if sum(weight for _, weight in pairs) > 0 else None


def urrt_mean(review: Review, field: Field) -> Stated | None:
    """A line of Worksheet 2 averaged over the plans, under the key of the largest plan."""
    values, weights = by_plan(review, field), next(iter(weightings(review).values()), None)
    if not weights or (mean := plan_mean(values, weights)) is None:
        return None
    return values[max(values, key=lambda plan: weights[plan.id])]._replace(value=mean)


def load(review: Review, name: str) -> Stated | None:
    """The filing's 'admin', 'taxes' or 'profit', as a share of premium."""
    whole = first_stated(review, getattr(T6, name).key(), getattr(Premium, name).key())
    return whole or urrt_mean(review, getattr(PlanRates, name))


def average_premium(review: Review) -> float | None:
    keys = (T6.required_revenue.key(), PlanClaims.premium_pmpm.key(PROJECTION, TOTAL))
    stated = first_stated(review, *keys) or urrt_mean(review, PlanRates.plan_adjusted)
    return stated.value if stated and stated.value > 0 else None


def projected_member_months(review: Review) -> Stated | None:
    keys = (T1.projected.key(TOTAL), Projection.member_months.key(), Premium.member_months.key())
    return first_stated(review, *keys)


def cells_of(review: Review, figures: Iterable[Stated | Key | None]) -> tuple[Source, ...]:
    keys = (each.key if isinstance(each, Stated) else each for each in figures if each)
    cited = (each for key in keys for each in review.development.stated_inputs(key))
    return tuple(review.figures.sources(cited))


def cause_at(review: Review, key: Key) -> str:
    """For a figure that is itself wrong: the cause that a broken formula or tie on it has."""
    ties = (each for each in review.discrepancies if each.rule != ARITHMETIC)
    resting_on_it = (str(tie.cause) for tie in ties if key in inputs(tie.checks[0].term))
    return review.cause_among([key]) or next(resting_on_it, str(key))


def dispute(
    review: Review,
    stated: Stated,
    subject: str,
    title: str,
    message: str,
    *,
    expected: float | None = None,
    beside: Sequence[Stated | Key | None] = (),
    unit: Unit | None = None,
    effect: float | None = None,
    severity: Severity | None = None,
    request: str = "",
    cause: str = "",
) -> Finding:
    """By default its cause is its own: asking for support is apart from a fault in the cell."""
    return Finding(
        subject=subject,
        title=title,
        message=message,
        cells=cells_of(review, [stated, *beside]),
        filed=round(stated.value, 6),
        expected=None if expected is None else round(expected, 6),
        unit=unit or field_of(stated.key).unit,
        # A mean or a ratio is cited at a cell, but is not that cell's figure.
        key=stated.key if review.figures.number(stated.key) == stated.value else None,
        effect=effect,
        severity=severity,
        request=request,
        cause=cause or subject,
    )
