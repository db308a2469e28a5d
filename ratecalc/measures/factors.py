"""The factors that adjust trended claims: morbidity, demographics, plan design and the rest."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ratecalc.core.fields import Field
from ratecalc.core.keys import Key
from ratecalc.core.units import FACTOR
from ratecalc.measures.filed import Filed
from ratecalc.measures.measure import Measure
from ratecalc.measures.projection import over_categories
from ratecalc.measures.stated import Stated, first_stated
from ratecalc.methods import TooThin
from ratecalc.methods.factors import weighted_mean
from ratecalc.templates.dimensions import CATEGORIES, EXPERIENCE, MANUAL
from ratecalc.templates.pa_development import T5
from ratecalc.templates.urrt import Projection
from ratecalc.templates.urrt_legacy import Claims, Premium


class Applied(NamedTuple):
    """A factor on the experience or on the manual rate."""

    stated: Stated
    weight: float
    """The credibility of what it adjusts."""
    cells: Mapping[Key, float]
    """The inputs that hold it: one, or in an early URRT one for each category."""


@dataclass(frozen=True, eq=False)
class ProjectionFactor:
    id: str
    name: str
    exhibits: Field
    urrt: Field | None = None
    legacy: Field | None = None

    def applied(self, filed: Filed) -> list[Applied]:
        """From Table 5, else the URRT. The one with most weight is first."""
        if first_stated(filed, *(T5.credibility.key(basis) for basis in (EXPERIENCE, MANUAL))):
            columns = (
                (
                    first_stated(filed, self.exhibits.key(basis)),
                    filed.value(T5.credibility.key(basis)),
                )
                for basis in (EXPERIENCE, MANUAL)
            )
            found = [Applied(s, weight, {s.key: s.value}) for s, weight in columns if s and weight]
            return sorted(found, key=lambda each: -each.weight)
        if self.urrt and (stated := first_stated(filed, self.urrt.key())):
            weight = filed.value(Projection.credibility.key())
            return [] if weight is None else [Applied(stated, weight, {stated.key: stated.value})]
        return _by_category(filed, self.legacy) if self.legacy else []

    def blended(self, filed: Filed) -> Stated | None:
        applied = [each for each in self.applied(filed) if each.weight]
        if not applied:
            return None
        mean = weighted_mean((each.stated.value, each.weight) for each in applied)
        return applied[0].stated._replace(value=mean)

    @cached_property
    def measure(self) -> Measure:
        definition = "On the experience and on the manual rate, by their credibility."
        label = f"{self.name.strip('“”').capitalize()} factor"
        return Measure(self.id, label, FACTOR, definition, (self.blended,))


def _by_category(filed: Filed, field: Field) -> list[Applied]:
    cells = list(filter(None, (first_stated(filed, field.key(name)) for name in CATEGORIES)))
    weight = filed.value(Premium.credibility.key())
    if not cells or weight is None:
        return []
    try:
        mean = cells[0]._replace(value=over_categories(filed, field))
    except (TooThin, ArithmeticError, ValueError):
        return []
    if len({each.value for each in cells}) == 1:
        mean = cells[0]
    return [Applied(mean, weight, {each.key: each.value for each in cells})]


MORBIDITY_FACTOR = ProjectionFactor(
    "morbidity", "morbidity", T5.morbidity, Projection.morbidity, Claims.morbidity
)
DEMOGRAPHICS = ProjectionFactor(
    "demographics", "demographic", T5.demographics, Projection.demographics
)
PLAN_DESIGN = ProjectionFactor("plan_design", "plan design", T5.benefits, Projection.plan_design)
NETWORK = ProjectionFactor("network", "network", T5.network)
OTHER = ProjectionFactor("other", "“other”", T5.other, Projection.other, Claims.other)
PROJECTION_FACTORS = (MORBIDITY_FACTOR, DEMOGRAPHICS, PLAN_DESIGN, NETWORK, OTHER)
