"""The average rate change, and its range over plans."""

from collections.abc import Callable
from functools import partial

from ratecalc.core.figures import Figures, asked_once
from ratecalc.core.keys import Key
from ratecalc.core.units import RATE_CHANGE
from ratecalc.measures.filed import Filed
from ratecalc.measures.headlines import HEADLINES, as_filed
from ratecalc.measures.measure import Measure
from ratecalc.measures.stated import Stated
from ratecalc.templates.conditions import has_prior_rate, renewing
from ratecalc.templates.dimensions import PLAN
from ratecalc.templates.letter import Letter
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.pa_summary import T15
from ratecalc.templates.urrt import Plans


@asked_once
def changes_in_exhibits(figures: Figures) -> list[Key]:
    """Of the plans that had a rate last year and whose members have a plan next year."""
    rows = figures.members(T10.change, PLAN)
    return [T10.change.key(row) for row in rows if has_prior_rate(figures, {PLAN: row})]


@asked_once
def changes_in_urrt(figures: Figures) -> list[Key]:
    """Of the renewing plans. No change from no premium is a new plan under the wrong label."""
    return [
        Plans.change.key(plan)
        for plan in figures.members(Plans.change, PLAN)
        if renewing(figures, {PLAN: plan})
        and (
            figures.number(Plans.change.key(plan))
            or figures.number(Plans.current_premium.key(plan)) != 0
        )
    ]


def _end(pick: Callable[..., Stated | None], filed: Filed) -> Stated | None:
    for keys in (changes_in_exhibits(filed.figures), changes_in_urrt(filed.figures)):
        values = ((key, as_filed(filed.development, key)) for key in keys)
        if changes := [Stated(key, value) for key, value in values if value is not None]:
            return pick(changes, key=lambda change: change.value)
    return None


_AVERAGE = HEADLINES["average_rate_change"]
AVERAGE_CHANGE = Measure(
    "average_change",
    _AVERAGE.label,
    RATE_CHANGE,
    "The change that the filing requests, averaged over its current members.",
    (_AVERAGE.stated, Letter.average_change.key()),
)
LOWEST_CHANGE = Measure(
    "lowest_change",
    "Lowest plan change",
    RATE_CHANGE,
    "The lowest change of a plan that has a rate to change from.",
    (partial(_end, min), T15.minimum_change.key(), Letter.minimum_change.key()),
)
HIGHEST_CHANGE = Measure(
    "highest_change",
    "Highest plan change",
    RATE_CHANGE,
    "The highest change of a plan that has a rate to change from.",
    (partial(_end, max), T15.maximum_change.key(), Letter.maximum_change.key()),
)
