"""The results by which a filing is known. Each is both filed and recomputed."""

from typing import NamedTuple

from ratecalc.core.doubts import Doubt
from ratecalc.core.keys import Key
from ratecalc.core.units import COUNT, PMPM, RATE_CHANGE, Unit
from ratecalc.development.graph import Development
from ratecalc.development.judging import judge_figure
from ratecalc.measures.stated import Stated, Submitted
from ratecalc.templates.dimensions import TOTAL
from ratecalc.templates.pa_data import T1
from ratecalc.templates.pa_development import T5, T6
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.pa_summary import T15
from ratecalc.templates.urrt import Plans, Projection
from ratecalc.templates.urrt_legacy import Premium


class HeadlineFigure(NamedTuple):
    label: str
    unit: Unit
    sources: tuple[Key, ...]
    """The PA exhibits where they hold the figure, else the URRT."""

    def key(self, development: Development) -> Key | None:
        return next((key for key in self.sources if development.recomputed(key) is not None), None)

    def recomputed(self, development: Development) -> float | None:
        """The filed figure, where a doubt stands in the way."""
        if self.doubt(development):
            return self.filed(development)
        key = self.key(development)
        return development.require(key) if key else None

    def doubt(self, development: Development) -> Doubt | None:
        """Why it was not recomputed."""
        key = self.key(development)
        tried = self.sources[: self.sources.index(key) + 1] if key else self.sources
        return next(filter(None, map(development.doubt_behind, tried)), None)

    def filed(self, development: Development) -> float | None:
        key = self.key(development)
        return as_filed(development, key) if key else None

    def stated(self, filing: Submitted) -> Stated | None:
        key, value = self.key(filing.development), self.filed(filing.development)
        return None if key is None or value is None else Stated(key, value)


def as_filed(development: Development, key: Key) -> float | None:
    """A figure as filed, at the best precision that the filing gives it."""
    if key.field == T10.change.id:
        # Table 10 shows a change to a tenth of a point; the rates beside it say more.
        step = development.step(key)
        judgement = step and judge_figure(development, key, step.term)
        if judgement and judgement.holds:
            return judgement.expected
    return development.value_of(key)


HEADLINES = {
    "index_rate": HeadlineFigure(
        "Index rate",
        PMPM,
        (T5.index_rate.key(), Projection.index_rate.key(), Premium.index_rate.key()),
    ),
    "market_adjusted_index_rate": HeadlineFigure(
        "Market adjusted index rate",
        PMPM,
        (T5.market_adjusted.key(), Projection.market_adjusted.key(), T10.market_adjusted.key()),
    ),
    "gross_premium": HeadlineFigure(
        "Required revenue PMPM", PMPM, (T6.required_revenue.key(), Premium.gross_premium.key())
    ),
    "average_rate_change": HeadlineFigure(
        "Average rate change",
        RATE_CHANGE,
        (
            T10.change.key(TOTAL),
            Plans.submission_change.key(),
            T15.revised_change.key(),
            T15.initial_change.key(),
        ),
    ),
    "lives": HeadlineFigure(
        "Covered lives",
        COUNT,
        (T10.lives.key(TOTAL), Plans.enrollment.key(TOTAL), T1.current.key(TOTAL), T15.lives.key()),
    ),
}
