"""A figure from whichever document states it: the PA exhibits, else the URRT."""

from typing import NamedTuple, Protocol

from ratecalc.core.fields import Field
from ratecalc.core.figures import Figures
from ratecalc.core.keys import Key, new
from ratecalc.development.graph import Development
from ratecalc.development.plans import offered_plans
from ratecalc.methods.factors import weighted_mean
from ratecalc.rating.plans import Plan, offered_in_exhibits
from ratecalc.templates import describe, field_of, table_name
from ratecalc.templates.dimensions import TOTAL
from ratecalc.templates.pa_data import T1
from ratecalc.templates.pa_development import T5, T6
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PROJECTION, PlanClaims, PlanRates, Plans, Projection
from ratecalc.templates.urrt_legacy import Premium

PROJECTED_MONTHS = (
    T1.projected.key(TOTAL),
    Projection.member_months.key(),
    Premium.member_months.key(),
)


class Submitted(Protocol):
    """Whatever holds one submission's figures: a review, a bundle, a side of a comparison."""

    @property
    def figures(self) -> Figures: ...

    @property
    def development(self) -> Development: ...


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


def first_stated(review: Submitted, *keys: Key) -> Stated | None:
    """As filed. A result that was saved without its value is what its inputs give."""
    for key in keys:
        figure = review.figures.get(key)
        if figure and isinstance(figure.value, float):
            return new(Stated, (key, figure.value, figure.precision))
        if (value := review.development.value_of(key)) is not None:
            return Stated(key, value)
    return None


def by_plan(review: Submitted, field: Field) -> dict[Plan, Stated]:
    """One field of Table 10 or the URRT, for each plan that will be sold and states it."""
    rows = offered_in_exhibits(review.figures) if field.table is T10 else {}
    found = (
        (plan, first_stated(review, field.key(rows.get(plan.id, plan.id))))
        for plan in offered_plans(review.development, [])
    )
    return {plan: stated for plan, stated in found if stated}


def leading(review: Submitted, *fields: Field) -> dict[Plan, Stated]:
    """From the first of these fields that any plan states."""
    return next(filter(None, (by_plan(review, field) for field in fields)), {})


def weightings(review: Submitted) -> dict[str, dict[str, float]]:
    """The memberships by which plans may fairly be averaged, each by plan id."""
    figures = review.figures
    ids = [plan.id for plan in offered_plans(review.development, [])]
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


def urrt_mean(review: Submitted, field: Field) -> Stated | None:
    """A line of Worksheet 2 averaged over the plans, under the key of the largest plan."""
    values, weights = by_plan(review, field), next(iter(weightings(review).values()), None)
    if not weights or (mean := plan_mean(values, weights)) is None:
        return None
    return values[max(values, key=lambda plan: weights[plan.id])]._replace(value=mean)


def load(review: Submitted, name: str) -> Stated | None:
    """The filing's 'admin', 'taxes' or 'profit', as a share of premium."""
    whole = first_stated(review, getattr(T6, name).key(), getattr(Premium, name).key())
    return whole or urrt_mean(review, getattr(PlanRates, name))


def average_premium(review: Submitted) -> float | None:
    """The premium PMPM of which retention is a share."""
    keys = (T6.required_revenue.key(), PlanClaims.premium_pmpm.key(PROJECTION, TOTAL))
    stated = first_stated(review, *keys) or urrt_mean(review, PlanRates.plan_adjusted)
    return stated.value if stated and stated.value > 0 else None


def projected_member_months(review: Submitted) -> Stated | None:
    return first_stated(review, *PROJECTED_MONTHS)


def exchange_fee_share(review: Submitted) -> tuple[Stated, float] | None:
    """The exchange user fee as filed, and as a share of all premium."""
    stated, premium = first_stated(review, T5.exchange_fee.key()), average_premium(review)
    if stated and premium:
        return stated, stated.value / premium
    stated = first_stated(review, Projection.exchange_fee.key())
    loads = [load(review, name) for name in ("admin", "taxes", "profit")]
    if stated is None or None in loads:
        return None
    # The URRT's is a share of the market adjusted index rate, which has no retention in it.
    return stated, stated.value * (1 - sum(each.value for each in loads if each))
