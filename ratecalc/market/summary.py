"""Pennsylvania's Rate Change Summary: the only figures of a filing that the public is shown."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ratecalc.estimates.evidence import Evidence
from ratecalc.market.profile import Profile, first_of
from ratecalc.measures.rate_changes import HIGHEST_CHANGE, LOWEST_CHANGE
from ratecalc.templates.dimensions import AREA, EXPERIENCE, TOTAL
from ratecalc.templates.pa_data import T2
from ratecalc.templates.pa_plans import T13
from ratecalc.templates.pa_summary import T15
from ratecalc.templates.urrt import Areas, Experience
from ratecalc.templates.vocabulary import rating_areas


@dataclass(frozen=True, kw_only=True)
class RateSummary:
    """Whatever is added here is published."""

    change: float | None = None
    lowest_change: float | None = None
    highest_change: float | None = None
    people: float | None = None
    areas: list[int] = field(default_factory=list)
    past_year: int | None = None
    past_premium: float | None = None
    """With risk adjustment, as the Department's form has it."""
    past_claims: float | None = None
    past_admin: float | None = None
    past_taxes: float | None = None
    past_gain: float | None = None
    claims_share: float | None = None
    admin_share: float | None = None
    taxes_share: float | None = None
    profit_share: float | None = None
    trend: float | None = None


def rate_summary(evidence: Evidence, profile: Profile, rated_areas: Iterable[int]) -> RateSummary:
    """Past finances come from Table 15; before there was one, from the cells behind it."""
    need, value = evidence.need, evidence.value
    claims, admin, taxes, profit = _shares(evidence, profile)
    return RateSummary(
        change=profile.rate_change,
        lowest_change=LOWEST_CHANGE.of(evidence.development),
        highest_change=HIGHEST_CHANGE.of(evidence.development),
        people=profile.lives,
        areas=sorted(set(rated_areas) or _stated_areas(evidence)),
        past_year=profile.experience_year,
        past_premium=first_of(
            evidence,
            T15.premium.key(),
            lambda: need(T2.premium.key(EXPERIENCE)) + need(T2.risk_adjustment.key(EXPERIENCE)),
            lambda: need(Experience.premium.key()) + need(Experience.risk_adjustment.key()),
        ),
        past_claims=first_of(
            evidence, T15.claims.key(), Experience.incurred.key(), T2.ultimate.key(EXPERIENCE)
        ),
        past_admin=value(T15.admin.key()),
        past_taxes=value(T15.taxes.key()),
        past_gain=value(T15.gain.key()),
        claims_share=claims,
        admin_share=admin,
        taxes_share=taxes,
        profit_share=profit,
        trend=profile.trend,
    )


def _shares(evidence: Evidence, profile: Profile) -> list[float | None]:
    """All four from one place: Table 15 counts the exchange's fee as a fee, and Table 6 not."""
    lines = (T15.claims_share, T15.admin_share, T15.taxes_share, T15.profit_share)
    stated = [evidence.figures.number(line.key()) for line in lines]
    if None not in stated:
        return stated
    admin, taxes, profit = profile.admin, profile.taxes, profile.profit
    if admin is None or taxes is None or profit is None:
        return [None] * len(lines)
    return [1 - admin - taxes - profit, admin, taxes, profit]


def _stated_areas(evidence: Evidence) -> set[int]:
    figures = evidence.figures
    if stated := rating_areas(figures.text(T15.areas.key())):
        return set(stated)
    return {
        int(area)
        for factor in (T13.proposed, Areas.factor)
        for area in figures.members(factor, AREA)
        if area != TOTAL and figures.number(factor.key(area))
    }
