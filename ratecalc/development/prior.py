"""Last year's approved filing, as it is kept."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

from ratecalc.core.figures import Figures
from ratecalc.development.bundle import Bundle, Identity
from ratecalc.development.printed import RATE_FIELDS
from ratecalc.rating.rates import RateSet
from ratecalc.reading import kinds
from ratecalc.templates.conditions import statements


@dataclass(frozen=True)
class PriorFiling:
    """History that was loaded from a Rate PUF has rates and no figures."""

    figures: Figures = field(default_factory=Figures)
    rates: list[RateSet] = field(default_factory=list)

    @classmethod
    def of(cls, bundle: Bundle) -> Self:
        if bundle.rates:
            return cls.confirmed(bundle.figures, bundle.rates.sets)
        return cls.confirmed(bundle.figures, bundle.pa_rates.sets, kinds.PA_RATE_TABLES)

    @classmethod
    def confirmed(
        cls, figures: Figures, rates: Sequence[RateSet] = (), kind: str = kinds.RATES
    ) -> Self:
        """Without the numbers that are in doubt, so that a misread year accuses no later one.

        `kind` is of the document that the rates come from.
        """
        if not (doubts := figures.doubts):
            return cls(figures, list(rates))
        sure = (f for f in figures if not (isinstance(f.value, float) and doubts.about(f.key)))
        in_doubt = doubts.about(RATE_FIELDS[kind].key())
        kept = Figures(sure, figures.withheld, figures.disputed, doubts)
        return cls(kept, [] if in_doubt else list(rates))

    @property
    def plan_year(self) -> int | None:
        stated = (self.figures.date(f.key) for f in statements(self.figures, "effective_date"))
        days = [*filter(None, stated), *sorted(each.effective for each in self.rates)]
        return days[0].year if days else None

    def mismatch(self, own: Identity) -> str:
        """Why this is not the filing that precedes that one, or ''."""
        issuers, markets = statements(self.figures, "issuer_id"), statements(self.figures, "market")
        for theirs, stated in ((issuers, own.issuer_id), (markets, own.market)):
            if stated and theirs and theirs[0].value != stated:
                return "The earlier filing is for another issuer or market."
        year = self.plan_year
        # A small-group refiling follows an approved filing of its own year.
        if year and own.plan_year and own.plan_year - year not in (0, 1):
            return f"It needs the approved filing for {own.plan_year - 1}, not for {year}."
        return ""
