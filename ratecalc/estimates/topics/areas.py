"""Area factors, from each area's loss ratio."""

from typing import NamedTuple

from ratecalc.core.fields import Field
from ratecalc.core.rounding import decimal
from ratecalc.core.units import COARSE_PERCENT, FACTOR, TEXT
from ratecalc.core.wording import listing
from ratecalc.estimates.display import ValueTable, bars_of
from ratecalc.estimates.evidence import Evidence
from ratecalc.estimates.registry import Estimate, topic
from ratecalc.methods import TooThin
from ratecalc.methods.areas import area_factors, loss_ratio
from ratecalc.methods.credibility import credibility
from ratecalc.methods.factors import calibration
from ratecalc.templates.dimensions import AREA, TOTAL
from ratecalc.templates.pa_plans import T10, T13
from ratecalc.templates.supporting import COUNTY, AreaClaims, AreaTargets


class _Year(NamedTuple):
    member_months: float
    premium: float
    incurred: float
    rebates: float
    risk_adjustment: float

    @property
    def loss_ratio(self) -> float:
        return loss_ratio(
            incurred=self.incurred,
            rebates=self.rebates,
            premium=self.premium,
            risk_adjustment=self.risk_adjustment,
        )


@topic(
    "area-factors",
    "Geographic factors",
    FACTOR,
    method="Each current factor × the area's projected loss ratio ÷ its target, rebased to one "
    "area. Without a projection, the area's experience net of rebates and risk adjustment is set "
    "against that of all areas, as far as it is credible. Shown is the area furthest from ours.",
    limits="Area factors may reflect only the cost of care, and risk adjustment removes only part "
    "of the differences in health. They move premium between areas and leave the average as it is.",
    request="Please support the proposed geographic factors.",
    overlaps=("review.geographic",),
)
def geographic(evidence: Evidence) -> Estimate:
    targeted = bool(evidence.sheet(AreaTargets))
    if not targeted:
        evidence.need_sheet(AreaClaims)
    areas = evidence.figures.members(T13.proposed, AREA)
    filed = {area: factor for area in areas if (factor := evidence.value(T13.proposed.key(area)))}
    years = _experience(evidence)
    rated = evidence.figures.members(AreaTargets.projected, AREA) if targeted else list(years)
    # A new area has no current factor and no experience.
    current = {a: factor for a in filed if (factor := evidence.value(T13.current.key(a)))}
    if len(current) < 2:
        raise TooThin("It needs two areas with a current and a proposed factor in Table 13.")
    if lacking := [AREA.show(area) for area in current if area not in rated]:
        raise TooThin(f"The supporting exhibits have nothing for {listing(lacking)}.")
    if targeted:
        projected, target = (
            {area: evidence.need(field.key(area)) for area in current}
            for field in (AreaTargets.projected, AreaTargets.target)
        )
    else:
        projected, target = _against_all(evidence, {area: years[area] for area in current})

    base = min(current, key=lambda area: abs(filed[area] - 1))
    ours = {a: f * filed[base] for a, f in area_factors(current, projected, target, base).items()}
    lives = {area: evidence.optional(T10.area_lives.key(TOTAL, area)) for area in current}
    lives = lives if any(lives.values()) else dict.fromkeys(current, 1.0)
    level = calibration({a: filed[a] for a in current}, lives) / calibration(ours, lives)
    widest = max(current, key=lambda area: abs(ours[area] / filed[area] - 1))
    table = ValueTable(
        {"Area": TEXT}
        | dict.fromkeys(("Experience loss ratio", "Projected", "Target"), COARSE_PERCENT)
        | dict.fromkeys(("Current", "Filed", "Ours"), FACTOR),
        [
            (
                AREA.show(area),
                years[area].loss_ratio if area in years else None,
                *(column[area] for column in (projected, target, current, filed, ours)),
            )
            for area in current
        ],
    )
    # Factors are commonly filed to two decimals.
    gap = (abs(ours[widest] - filed[widest]) - 0.005) / filed[widest]
    return Estimate(
        key=T13.proposed.key(widest),
        ours=ours[widest],
        summary=f"{AREA.show(widest)} has a proposed factor of {decimal(filed[widest], 3)}. Its "
        "loss ratio "
        f"supports {decimal(ours[widest], 3)}, with {AREA.show(base)} at "
        f"{decimal(filed[base], 3)}.",
        overrides={T13.proposed.key(area): factor * level for area, factor in ours.items()},
        effect=0.0,
        material=gap >= evidence.parameters.second_opinion_gap,
        table=table,
        chart=bars_of("Geographic factors", table, "Current", "Filed", "Ours"),
        support=[AreaTargets.projected.key(widest), AreaClaims.incurred.key(widest, TOTAL)],
    )


def _experience(evidence: Evidence) -> dict[str, _Year]:
    evidence.sheet(AreaClaims)

    def year(area: str) -> _Year:
        counties = evidence.figures.members(AreaClaims.premium, COUNTY, {AREA: area})
        rows = [(area, county) for county in ([TOTAL] if TOTAL in counties else counties)]

        def needed(field: Field) -> float:
            return sum(evidence.need(field.key(*row)) for row in rows)

        return _Year(
            needed(AreaClaims.member_months),
            needed(AreaClaims.premium),
            needed(AreaClaims.incurred),
            sum(abs(evidence.optional(AreaClaims.rebates.key(*row))) for row in rows),
            sum(evidence.optional(AreaClaims.risk_adjustment.key(*row)) for row in rows),
        )

    return {area: year(area) for area in evidence.figures.members(AreaClaims.premium, AREA)}


def _against_all(
    evidence: Evidence, years: dict[str, _Year]
) -> tuple[dict[str, float], dict[str, float]]:
    overall = _Year(*map(sum, zip(*years.values(), strict=True))).loss_ratio
    standard = evidence.parameters.credibility_standard
    believed = {
        area: overall + credibility(year.member_months, standard) * (year.loss_ratio - overall)
        for area, year in years.items()
    }
    return believed, dict.fromkeys(years, overall)
