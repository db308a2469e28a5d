"""The market-wide adjustments: state reinsurance and risk adjustment."""

from collections import defaultdict

from ratecalc.core.rounding import percent
from ratecalc.core.units import COARSE_PERCENT, COUNT, DOLLARS, FACTOR, PMPM, TEXT
from ratecalc.core.wording import listing
from ratecalc.estimates.display import ValueTable, bars_of, side_by_side
from ratecalc.estimates.evidence import Evidence
from ratecalc.estimates.registry import Estimate, topic
from ratecalc.methods import TooThin
from ratecalc.methods.factors import weighted_mean
from ratecalc.methods.reinsurance import ReinsuranceTerms, recovery
from ratecalc.methods.risk_transfer import (
    CATASTROPHIC,
    METAL_AV,
    METAL_DEMAND,
    Pool,
    Segment,
    transfer,
)
from ratecalc.templates.conditions import small_group
from ratecalc.templates.dimensions import CLAIM_RANGE, PERIOD, TOTAL
from ratecalc.templates.pa_development import T5
from ratecalc.templates.pa_summary import Continuance
from ratecalc.templates.supporting import Risk
from ratecalc.templates.urrt import PROJECTION, PlanClaims, Projection

_REINSURANCE = (T5.reinsurance.key(), Projection.reinsurance.key())
_RISK_ADJUSTMENT = (T5.risk_adjustment.key(), Projection.risk_adjustment.key())
_POOLS = {
    False: (Risk.premium, Risk.market_risk, Risk.market_rating),
    True: (Risk.catastrophic_premium, Risk.catastrophic_risk, Risk.catastrophic_rating),
}


@topic(
    "reinsurance",
    "State reinsurance recoveries PMPM",
    PMPM,
    method="For each range of the projected continuance table, the coinsurance on its members' "
    "claims between the attachment point and the cap. That share of claims is applied to the "
    "claims priced.",
    limits="The issuer's projection of large claims is taken as it is, and the members of a range "
    "are given its mean.",
    request="Please reconcile the recoveries priced in with the continuance table.",
    filed=_REINSURANCE,
)
def reinsurance(evidence: Evidence) -> Estimate | None:
    settings = [
        evidence.parameters.setting(f"reinsurance_{name}") for name in ReinsuranceTerms._fields
    ]
    if not evidence.figures.has_table(Continuance):
        if small_group(evidence.figures, {}) or not all(settings):
            return None
        raise TooThin("It needs the reinsurance continuance tables of the PA exhibits.")
    fields = (Continuance.attachment, Continuance.cap, Continuance.coinsurance)
    stated = [evidence.value(field.key(PROJECTION)) for field in fields]
    terms = ReinsuranceTerms(
        *(
            setting.value if setting and setting.confirmed else evidence.need(f.key(PROJECTION))
            for setting, f in zip(settings, fields, strict=True)
        )
    )
    totals = {
        period: _recoveries(evidence, period, terms)
        for period in evidence.figures.members(Continuance.claims, PERIOD)
    }
    claims, recovered = totals.get(PROJECTION, (0, 0))
    if claims <= 0:
        raise TooThin("The projected continuance table has no claims.")
    # Table 5 states recoveries against paid claims, and the URRT against allowed claims.
    federal = evidence.first(*_REINSURANCE) == Projection.reinsurance.key()
    key = _REINSURANCE[federal]
    priced = evidence.need((Projection.index_rate if federal else T5.paid).key())
    filed, ours = evidence.optional(key), priced * recovered / claims
    return Estimate(
        key=key,
        filed=filed,
        ours=ours,
        summary=f"Recoveries of {PMPM.show(filed)} PMPM are priced in. At "
        f"{percent(terms.coinsurance)} "
        f"of claims from {DOLLARS.show(terms.attachment)} to {DOLLARS.show(terms.cap)}, the "
        f"continuance table recovers {percent(recovered / claims, 1)} of claims, or "
        f"{PMPM.show(ours)}.",
        overrides={key: ours},
        table=ValueTable(
            {"Period": TEXT, "Claims": DOLLARS, "After reinsurance": DOLLARS}
            | {"Our impact": COARSE_PERCENT, "Filed impact": COARSE_PERCENT},
            [
                (
                    period.capitalize(),
                    *(gross, gross - back, -back / gross),
                    evidence.value(Continuance.impact.key(period)),
                )
                for period, (gross, back) in totals.items()
                if gross
            ],
        ),
        chart=side_by_side("Recoveries PMPM", PMPM, [("Reinsurance", filed, ours)]),
        support=[Continuance.claims.key(PROJECTION, TOTAL), *(f.key(PROJECTION) for f in fields)],
        overlaps=() if stated == list(terms) else ("law.prescribed-factor",),
    )


def _recoveries(evidence: Evidence, period: str, terms: ReinsuranceTerms) -> tuple[float, float]:
    claims = recovered = 0.0
    for floor in evidence.figures.members(Continuance.claims, CLAIM_RANGE, {PERIOD: period}):
        key = Continuance.claims.key(period, floor)
        if floor != TOTAL and evidence.figures.get(key) and (amount := evidence.need(key)):
            members = evidence.need(Continuance.members.key(period, floor))
            claims, recovered = claims + amount, recovered + recovery(members, amount, terms)
    return claims, recovered


@topic(
    "risk-transfer",
    "Risk adjustment PMPM",
    PMPM,
    method="The federal transfer formula on each plan's projected factors and the market's "
    "means, averaged over billable member months. Catastrophic plans are a pool of their own.",
    limits="The risk scores and the market's figures are the issuer's own projections. The "
    "high-cost risk pool and data validation are left out.",
    request="Please reconcile the projected transfer with these factors.",
    filed=_RISK_ADJUSTMENT,
    sheet=Risk,
    overlaps=("review.risk-adjustment",),
)
def risk_transfer(evidence: Evidence) -> Estimate:
    segments: dict[str, list[Segment]] = defaultdict(list)
    rows = evidence.figures.rows(Risk.score)
    for plan, area in rows:
        if area == TOTAL or (plan, TOTAL) not in rows:
            segments[plan].append(_segment(evidence, plan, area))
    enrolled = [plan.id for plan in evidence.plans.values() if evidence.value(plan.lives)]
    if lacking := [plan for plan in enrolled if plan not in segments]:
        raise TooThin(f"There are no risk adjustment factors for {listing(lacking)}.")

    def pmpm(segment: Segment) -> float:
        pool = Pool(*(evidence.need(field.key()) for field in _POOLS[segment.catastrophic]))
        return transfer(segment, pool, evidence.year())

    by_plan = [
        (
            plan,
            months,
            weighted_mean((each.risk_score, each.member_months) for each in parts),
            weighted_mean((pmpm(each), each.member_months) for each in parts),
        )
        for plan, parts in segments.items()
        if (months := sum(each.member_months for each in parts))
    ]
    ours = weighted_mean((amount, months) for _, months, _, amount in by_plan)
    key = evidence.first(*_RISK_ADJUSTMENT) or _RISK_ADJUSTMENT[0]
    filed, basis = evidence.need(key), ""
    if key == Projection.risk_adjustment.key():
        allowed, shared = (
            evidence.need(field.key(PROJECTION, TOTAL))
            for field in (PlanClaims.allowed, PlanClaims.cost_sharing)
        )
        ours, basis = ours / (1 - shared / allowed), " on an allowed basis"
    table = ValueTable(
        {"Plan": TEXT, "Member months": COUNT, "Risk score": FACTOR, "Transfer PMPM": PMPM}, by_plan
    )
    return Estimate(
        ours=ours,
        summary=f"The projected transfer is {PMPM.show(filed)} PMPM{basis}, where a receipt is "
        f"positive. The factors in the supporting exhibits give {PMPM.show(ours)}.",
        overrides={key: ours},
        table=table,
        chart=bars_of("Transfer by plan", table, "Transfer PMPM"),
    )


def _segment(evidence: Evidence, plan: str, area: str) -> Segment:
    metal = evidence.plans[plan].metal if plan in evidence.plans else ""
    if not metal:
        raise TooThin(f"Plan {plan} has risk adjustment factors but no metal level in this filing.")
    return Segment(
        member_months=evidence.need(Risk.member_months.key(plan, area)),
        risk_score=evidence.need(Risk.score.key(plan, area)),
        av=evidence.optional(Risk.av.key(plan, area), METAL_AV[metal]),
        rating_factor=evidence.need(Risk.rating.key(plan, area)),
        induced_demand=evidence.optional(Risk.induced.key(plan, area), METAL_DEMAND[metal]),
        geographic_cost=evidence.optional(Risk.geographic.key(plan, area), 1.0),
        catastrophic=metal == CATASTROPHIC,
    )
