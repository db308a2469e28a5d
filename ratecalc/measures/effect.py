"""What a figure does to the average rate."""

from collections.abc import Mapping
from contextlib import suppress

from ratecalc.core.doubts import InDoubt
from ratecalc.core.keys import Key
from ratecalc.development.graph import Development
from ratecalc.templates.dimensions import TOTAL
from ratecalc.templates.pa_development import T5, T6
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PlanRates, Projection
from ratecalc.templates.urrt_legacy import Premium

# Each document's own measure of the average rate.
RATE_LEVELS = (
    T10.calibrated.key(TOTAL),
    PlanRates.average_calibrated.key(),
    Premium.gross_premium.key(),
    T6.required_revenue.key(),
)


def effect_between(
    development: Development, before: Mapping[Key, float], after: Mapping[Key, float]
) -> float | None:
    """By what share the average rate moves between two sets of overrides.

    None where no average rate depends on these figures, or the way to it is in doubt.
    """
    try:
        return _effect_between(development, before, after)
    except InDoubt:
        return None


def _effect_between(
    development: Development, before: Mapping[Key, float], after: Mapping[Key, float]
) -> float | None:
    levels = [level for level in RATE_LEVELS if development.depends_on(level, after)]
    if not levels:
        return None
    was = development.recomputer(before) if before else development.recomputed
    now, effect = development.recomputer(after), None
    for level in levels:
        if was(level) and now(level) is not None:
            effect = float(now(level) / was(level) - 1)
        if effect:
            break
    return effect


def effect_on_rate(development: Development, key: Key, filed: float, other: float) -> float | None:
    """By what share the average rate would move if this figure were `other`, not `filed`."""
    return effect_between(development, {key: filed}, {key: other}) or None


def effect_of_claims(development: Development, ratio: float) -> float | None:
    """By what share the average rate would move if projected claims were `ratio` times as much."""
    with suppress(InDoubt):
        for key in (T5.index_rate.key(), Projection.index_rate.key(), Premium.allowed.key()):
            if claims := development.recomputed(key):
                return effect_between(development, {key: claims}, {key: claims * ratio})
    return None
