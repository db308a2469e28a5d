"""One view of the plans' pricing, from Table 10 or else the URRT."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ratecalc.core.fields import Field
from ratecalc.core.keys import Key
from ratecalc.estimates.evidence import Evidence
from ratecalc.methods import TooThin
from ratecalc.methods.factors import calibration
from ratecalc.rating.plans import offered_in_urrt
from ratecalc.templates.conditions import continuing, priced_as
from ratecalc.templates.dimensions import PLAN
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PlanRates, Plans

AGE_CALIBRATION = (T10.age_calibration.key(), PlanRates.age_calibration.key())
AREA_CALIBRATION = (T10.area_calibration.key(), PlanRates.area_calibration.key())
TOBACCO_CALIBRATION = (T10.tobacco_calibration.key(), PlanRates.tobacco_calibration.key())


class Columns(NamedTuple):
    av: Field
    network: Field
    admin: Field
    taxes: Field
    profit: Field
    calibrated: Field


_STATE = Columns(T10.pricing_av, T10.network, T10.admin, T10.taxes, T10.profit, T10.calibrated)
_FEDERAL = Columns(
    PlanRates.cost_sharing,
    PlanRates.network,
    PlanRates.admin,
    PlanRates.taxes,
    PlanRates.profit,
    PlanRates.calibrated,
)


def restated(key: Key, factor: float) -> float:
    """From a mean factor to the way this cell states it, or back: the URRT has reciprocals."""
    return 1 / factor if key.field.startswith("urrt.") else factor


def mean_factor(evidence: Evidence, places: tuple[Key, Key]) -> float:
    key = evidence.first(*places) or places[0]
    return restated(key, evidence.need(key))


@dataclass(frozen=True)
class PlanTable:
    evidence: Evidence
    columns: Columns
    lives: Mapping[str, float]
    """Of each plan that has a rate, with those of the plans mapped to it."""

    @classmethod
    def of(cls, evidence: Evidence) -> "PlanTable":
        figures = evidence.figures
        lives: dict[str, float] = defaultdict(float)
        for plan in figures.members(T10.plan_id, PLAN):
            if continuing(figures, {PLAN: plan}):
                lives[priced_as(figures, {PLAN: plan})] += evidence.optional(T10.lives.key(plan))
        if lives:
            return cls(evidence, _STATE, dict(lives))
        for plan in offered_in_urrt(figures):
            if evidence.value(PlanRates.calibrated.key(plan)):
                lives[plan] = evidence.optional(Plans.enrollment.key(plan))
        if not lives:
            raise TooThin("It needs the plans' rates from Table 10 or URRT Worksheet 2.")
        return cls(evidence, _FEDERAL, dict(lives))

    def column(self, field: Field) -> dict[str, float]:
        return {plan: self.evidence.need(field.key(plan)) for plan in self.lives}

    def mean(self, values: Mapping[str, float]) -> float:
        return calibration(values, self.lives)

    def largest(self, field: Field, ours: Mapping[str, float]) -> Key:
        """The cell of this column that is furthest from our value."""
        return field.key(
            max(ours, key=lambda plan: abs(self.evidence.need(field.key(plan)) / ours[plan] - 1))
        )

    @property
    def calibration(self) -> float:
        age, area, tobacco = (
            mean_factor(self.evidence, places)
            for places in (AGE_CALIBRATION, AREA_CALIBRATION, TOBACCO_CALIBRATION)
        )
        return age * area * tobacco

    def retention(self, plan: str) -> float:
        loads = (self.columns.admin, self.columns.taxes, self.columns.profit)
        return sum(self.evidence.need(load.key(plan)) for load in loads)

    def premiums(self) -> dict[str, float]:
        """Before calibration: what the plan's average member pays."""
        factor = self.calibration
        return {plan: rate * factor for plan, rate in self.column(self.columns.calibrated).items()}

    def reloaded(self, load: Field, plan: str, ratio: float) -> dict[Key, float]:
        """The override of one load that multiplies a plan's premium by this ratio."""
        key, kept = load.key(plan), 1 - self.retention(plan)
        return {key: self.evidence.need(key) + kept - kept / ratio}
