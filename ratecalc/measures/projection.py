"""The assumptions that carry claims to the plan year: trend, morbidity, risk adjustment."""

import math
from functools import partial

from ratecalc.core.fields import Field
from ratecalc.core.units import FINE_FACTOR, PERCENT, PMPM
from ratecalc.measures.filed import Filed
from ratecalc.measures.measure import Measure
from ratecalc.measures.stated import Stated, first_stated
from ratecalc.methods.factors import weighted_mean
from ratecalc.methods.history import leading_basis
from ratecalc.templates.dimensions import CATEGORIES, EXPERIENCE, MANUAL, TOTAL
from ratecalc.templates.pa_data import T3
from ratecalc.templates.pa_development import T5
from ratecalc.templates.pa_summary import T15
from ratecalc.templates.urrt import PROJECTION, PlanClaims, Projection, Trend
from ratecalc.templates.urrt_legacy import Claims, Premium

_LEGACY_TRENDS = (Claims.cost_trend, Claims.utilization_trend)


def urrt_trend(evidence: Filed) -> float:
    """The root of the URRT's two years of trend, which it states by category. Raises TooThin."""
    base, trended = (evidence.value(f.key()) or 0 for f in (Trend.base_total, Trend.trended_total))
    if base > 0 and trended > 0:
        return math.sqrt(trended / base) - 1
    return math.sqrt(over_categories(evidence, *_LEGACY_TRENDS, *_LEGACY_TRENDS)) - 1


def over_categories(evidence: Filed, *factors: Field) -> float:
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


def _blended(field: Field, factors: tuple[Field, ...], filed: Filed) -> Stated:
    """The experience and manual columns, by their credibility."""
    credibility = filed.optional(T5.credibility.key(EXPERIENCE), 1.0)
    value = weighted_mean(
        (
            filed.need(field.key(basis))
            * math.prod(filed.optional(factor.key(basis), 1.0) for factor in factors),
            weight,
        )
        for basis, weight in ((EXPERIENCE, credibility), (MANUAL, 1 - credibility))
        if weight
    )
    return Stated(field.key(leading_basis(filed.development)), value)


def _first_of(filed: Filed, *fields: Field) -> Stated | None:
    return first_stated(filed, *(f.key(*row) for f in fields for row in filed.figures.rows(f)))


def _trend_in_urrt(filed: Filed) -> Stated | None:
    cited = _first_of(filed, Trend.trended_total, Trend.cost_1, Claims.cost_trend)
    return cited and Stated(cited.key, urrt_trend(filed))


def _legacy_morbidity(filed: Filed) -> Stated | None:
    cited = _first_of(filed, Claims.morbidity)
    return cited and Stated(cited.key, over_categories(filed, Claims.morbidity))


def _transfer_in_urrt(filed: Filed) -> Stated:
    """Never Worksheet 1's line, which is on an allowed basis."""
    key = PlanClaims.risk_adjustment.key(PROJECTION, TOTAL)
    months = filed.need(PlanClaims.member_months.key(PROJECTION, TOTAL))
    return Stated(key, filed.need(key) / months)


ANNUAL_TREND = Measure(
    "annual_trend",
    "Annual trend",
    PERCENT,
    "The yearly growth in allowed claims that the rates carry: that of the experience and of the "
    "manual rate, by their credibility.",
    (partial(_blended, T3.annual, ()), _trend_in_urrt, T15.trend.key()),
)
MORBIDITY = Measure(
    "morbidity",
    "Morbidity",
    FINE_FACTOR,
    "The change in the pool's health, with the part that is put down to reinsurance.",
    (
        partial(_blended, T5.morbidity, (T5.reinsurance_morbidity,)),
        Projection.morbidity.key(),
        _legacy_morbidity,
    ),
)
RISK_ADJUSTMENT = Measure(
    "risk_adjustment",
    "Risk adjustment PMPM",
    PMPM,
    "The projected transfer, as paid. It is positive where received.",
    (T5.risk_adjustment.key(), _transfer_in_urrt, Premium.risk_adjustment.key()),
)
