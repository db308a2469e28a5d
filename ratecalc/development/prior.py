"""Last year's approved filing, as it is kept."""

from dataclasses import dataclass, field
from typing import Self

from ratecalc.core.figures import Figures
from ratecalc.development.bundle import Bundle
from ratecalc.rating.rates import RateSet
from ratecalc.templates.conditions import statements


@dataclass(frozen=True)
class PriorFiling:
    """History that was loaded from a Rate PUF has rates and no figures."""

    figures: Figures = field(default_factory=Figures)
    rates: list[RateSet] = field(default_factory=list)

    @classmethod
    def of(cls, bundle: Bundle) -> Self:
        return cls(bundle.figures, (bundle.rates or bundle.pa_rates).sets)

    @property
    def plan_year(self) -> int | None:
        stated = (self.figures.date(f.key) for f in statements(self.figures, "effective_date"))
        days = [*filter(None, stated), *sorted(each.effective for each in self.rates)]
        return days[0].year if days else None
