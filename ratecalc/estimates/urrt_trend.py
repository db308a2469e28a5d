"""One annual trend from a URRT, which states it only by category."""

import math

from ratecalc.core.fields import Field
from ratecalc.estimates.evidence import Evidence
from ratecalc.methods.factors import weighted_mean
from ratecalc.templates.dimensions import CATEGORIES
from ratecalc.templates.urrt import Trend
from ratecalc.templates.urrt_legacy import Claims, Premium

_LEGACY_TRENDS = (Claims.cost_trend, Claims.utilization_trend)


def urrt_trend(evidence: Evidence) -> float:
    """The root of its two years' trend. Raises TooThin."""
    base, trended = (evidence.value(f.key()) or 0 for f in (Trend.base_total, Trend.trended_total))
    if base > 0 and trended > 0:
        return math.sqrt(trended / base) - 1
    return math.sqrt(over_categories(evidence, *_LEGACY_TRENDS, *_LEGACY_TRENDS)) - 1


def over_categories(evidence: Evidence, *factors: Field) -> float:
    """Versions 2 to 4. Weighted by the claims priced on, as thin experience has a freak mix."""
    credibility = evidence.optional(Premium.credibility.key(), 1.0)
    years = evidence.optional(Claims.months.key(), 24) / 12

    def base(name: str) -> float:
        # The manual column is projected, so its trend is taken out again.
        trend = math.prod(evidence.optional(each.key(name), 1.0) for each in _LEGACY_TRENDS)
        manual = evidence.optional(Claims.manual_pmpm.key(name)) / math.pow(trend, years)
        return credibility * evidence.optional(Claims.pmpm.key(name)) + (1 - credibility) * manual

    claims = {name: base(name) for name in CATEGORIES}
    return weighted_mean(
        (math.prod(evidence.need(factor.key(name)) for factor in factors), pmpm)
        for name, pmpm in claims.items()
        if pmpm
    )
