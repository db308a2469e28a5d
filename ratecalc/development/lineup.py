"""One year's plans, with what is needed to set them beside another year's."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ratecalc.core.fields import Field
from ratecalc.core.figures import Figures, Source
from ratecalc.core.keys import Key
from ratecalc.core.labels import fold
from ratecalc.development.graph import Development
from ratecalc.development.plans import offered_plans
from ratecalc.development.prior import PriorFiling
from ratecalc.pennsylvania.counties import County
from ratecalc.rating.designs import PlanBenefits, plan_benefits
from ratecalc.rating.plans import offered_in_exhibits, on_exchange
from ratecalc.rating.rates import RateSet
from ratecalc.rating.service_areas import service_area
from ratecalc.templates import vocabulary
from ratecalc.templates.benefits import BenefitPlans
from ratecalc.templates.conditions import discontinued, renewing, statements
from ratecalc.templates.dimensions import PLAN, TOTAL
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PlanRates, Plans

_NETWORK_TYPE = re.compile(r"\b(?:HMO|PPO|EPO|POS|INDEMNITY)\b")


@dataclass(frozen=True, eq=False)
class Offering:
    """A plan, as one year's filing describes it. What that does not say is empty."""

    lineup: Lineup
    id: str
    name: str
    metal: str
    plan_type: str
    on_exchange: bool | None
    av: float | None

    @cached_property
    def new_label(self) -> Key | None:
        """The figure that calls it new. The URRT's category decides what the threshold sees."""
        figures = self.lineup.figures
        for field in (Plans.category, T10.status):
            if text := fold(figures.text(field.key(self.id))):
                return field.key(self.id) if text == "n" or text.startswith("new") else None
        return None

    @property
    def is_new(self) -> bool:
        return self.new_label is not None

    @property
    def design(self) -> PlanBenefits | None:
        return plan_benefits(self.lineup.figures).get(self.id)

    @cached_property
    def areas(self) -> frozenset[int]:
        return frozenset(self.lineup.base_rates.get(self.id, ()))

    @cached_property
    def counties(self) -> frozenset[County]:
        return self.lineup.counties_of(self)

    @property
    def calibrated(self) -> float | None:
        row = offered_in_exhibits(self.lineup.figures).get(self.id, self.id)
        keys = T10.calibrated.key(row), PlanRates.calibrated.key(self.id)
        offered = self.id in self.lineup.offered
        values = map(self.lineup.development.value_of, keys if offered else ())
        return next((value for value in values if value and value > 0), None)


class Lineup:
    def __init__(
        self, development: Development, rates: Callable[[], Sequence[RateSet]] = tuple
    ) -> None:
        """`rates` is called only if a plan must be compared by area or by premium."""
        self.development, self.figures, self._rates = development, development.figures, rates
        self._counties: dict[object, frozenset[County]] = {}

    @classmethod
    def of_prior(cls, prior: PriorFiling) -> Lineup:
        return cls(Development(prior.figures), lambda: prior.rates)

    @property
    def plan_year(self) -> int | None:
        days = (self.figures.date(f.key) for f in statements(self.figures, "effective_date"))
        return next((day.year for day in days if day), None)

    @cached_property
    def base_rates(self) -> dict[str, dict[int, int]]:
        """Each plan's first premium of the year at age 21, in cents, by rating area."""
        found: dict[str, dict[int, int]] = defaultdict(dict)
        for each in sorted(self._rates(), key=lambda rates: rates.effective):
            if vocabulary.BASE_AGE in each.ages:
                at = each.ages.index(vocabulary.BASE_AGE)
                found[each.plan].setdefault(each.area, each.non_tobacco[at])
        return dict(found)

    @cached_property
    def offered(self) -> dict[str, None]:
        """Ids alone: an Offering refers to its lineup, and a cycle would outlive the review."""
        plans = offered_plans(self.development, [])
        ids = [plan.id for plan in plans] or list(self.base_rates or plan_benefits(self.figures))
        return dict.fromkeys(ids)

    def offerings(self) -> dict[str, Offering]:
        return {id: self.described(id) for id in self.offered}

    def described(self, plan: str) -> Offering:
        figures = self.figures
        own_row = plan if figures.get(T10.plan_id.key(plan)) else ""
        row = own_row or offered_in_exhibits(figures).get(plan, plan)

        def first(read: Callable[[str], str], federal: Field, design: Field, state: Field) -> str:
            keys = federal.key(plan), design.key(plan), state.key(row)
            return next(filter(None, map(read, map(figures.text, keys))), "")

        avs = map(figures.number, (Plans.metal_av.key(plan), T10.metal_av.key(own_row)))
        return Offering(
            self,
            plan,
            first(str, Plans.plan_name, BenefitPlans.plan_name, T10.plan_name),
            first(vocabulary.metal, Plans.metal, BenefitPlans.metal, T10.metal),
            first(_network_type, Plans.plan_type, BenefitPlans.plan_type, T10.plan_type),
            on_exchange(first(str, Plans.exchange, BenefitPlans.exchange, T10.exchange)),
            next(filter(None, avs), None),
        )

    def former(self, last_year: Lineup | None) -> dict[str, Offering]:
        """Last year's plans: those approved, and those that this filing says have members."""
        # History that was loaded from rates alone describes no plan, so this filing's words serve.
        found = {
            id: plan if plan.metal else replace(self.described(id), lineup=plan.lineup)
            for id, plan in (last_year.offerings() if last_year else {}).items()
        }
        return found | {id: self.described(id) for id in _quoted(self.figures) if id not in found}

    def cell_of(self, plan: str) -> Source | None:
        fields = Plans.plan_id, T10.plan_id, BenefitPlans.plan_id
        return next(iter(self.figures.sources(field.key(plan) for field in fields)), None)

    def counties_of(self, plan: Offering) -> frozenset[County]:
        """Empty where the filing does not say, or is not Pennsylvania's."""
        if plan.id[5:7] != "PA" or not plan.areas:
            return frozenset()
        shared = self.figures.text(BenefitPlans.service_area.key(plan.id)) or plan.id, plan.areas
        if shared not in self._counties:
            served = service_area(self.figures, plan.id, set(plan.areas))
            self._counties[shared] = frozenset(served.counties if served else ())
        return self._counties[shared]


def _network_type(text: str) -> str:
    return found[0] if (found := _NETWORK_TYPE.search(text.upper())) else ""


def _quoted(figures: Figures) -> list[str]:
    """The plans that a filing itself shows to be on sale in the year before its own."""
    exhibits = [
        plan
        for plan in figures.members(T10.plan_id, PLAN)
        if discontinued(figures, {PLAN: plan}) or figures.number(T10.prior_rate.key(plan))
    ]
    urrt = [
        plan
        for plan in figures.members(Plans.plan_id, PLAN)
        if renewing(figures, {PLAN: plan}) or figures.number(Plans.enrollment.key(plan))
    ]
    named = (plan for plan in (*exhibits, *urrt) if plan != TOTAL)
    return [plan for plan in dict.fromkeys(named) if vocabulary.PLAN_ID.fullmatch(plan)]
