"""The plans' rates, priced independently of the templates' formulas."""

from ratecalc.core.keys import Key
from ratecalc.core.rounding import decimal, percent
from ratecalc.core.units import COUNT, FACTOR, PMPM, TEXT
from ratecalc.core.wording import listing
from ratecalc.estimates.display import ValueTable, bars_of
from ratecalc.estimates.evidence import Evidence
from ratecalc.estimates.plan_table import AGE_CALIBRATION, AREA_CALIBRATION, PlanTable, mean_factor
from ratecalc.estimates.registry import Estimate, topic
from ratecalc.methods import TooThin
from ratecalc.methods.pricing import (
    claim_cost,
    paid_to_allowed,
    premium,
    projected_paid,
    trend_factor,
)
from ratecalc.templates.dimensions import PLAN
from ratecalc.templates.pa_development import T5
from ratecalc.templates.supporting import COVERAGE, ITEM, ClaimCost, Coverages, Retention


@topic(
    "paid-to-allowed",
    "Paid-to-allowed ratio",
    FACTOR,
    method="Each coverage's completed paid PMPM × trend × benefit mix × morbidity, with capitation "
    "and less rebates, summed and divided by the index rate.",
    limits="The projection factors are the issuer's. Past paid claims reflect the members who were "
    "there. For the effect, every plan's pricing AV is moved in proportion.",
    request="Please reconcile the paid-to-allowed ratio with the projected paid claims.",
    filed=(T5.paid_to_allowed.key(),),
    sheet=Coverages,
    overlaps=("review.paid-to-allowed",),
)
def from_paid_claims(evidence: Evidence) -> Estimate:
    key = T5.paid_to_allowed.key()
    filed, index_rate = evidence.need(key), evidence.need(T5.index_rate.key())
    names = evidence.figures.members(Coverages.completed, COVERAGE)
    rows = [_coverage(evidence, name) for name in names]
    ours = paid_to_allowed((row[-1] for row in rows), index_rate)
    plans = PlanTable.of(evidence)
    table = ValueTable(
        {"Coverage": TEXT, "Completed PMPM": PMPM}
        | dict.fromkeys(("Trend", "Benefit mix", "Morbidity"), FACTOR)
        | {"Projected PMPM": PMPM},
        rows,
    )
    return Estimate(
        ours=ours,
        summary=f"The paid-to-allowed ratio is {decimal(filed, 3)}. Projected paid claims of "
        f"{PMPM.show(ours * index_rate)} PMPM, over the index rate of {PMPM.show(index_rate)}, "
        f"give {decimal(ours, 3)}.",
        overrides=evidence.scaled(ours / filed, key, *map(plans.columns.av.key, plans.lives)),
        table=table,
        chart=bars_of("Paid claims by coverage", table, "Completed PMPM", "Projected PMPM"),
    )


def _coverage(evidence: Evidence, name: str) -> tuple[str, float, float, float, float, float]:
    need, optional = evidence.need, evidence.optional
    pmpm = need(Coverages.completed.key(name)) / need(Coverages.member_months.key(name))
    trend = trend_factor(need(Coverages.trend.key(name)), need(Coverages.months.key(name)))
    past, new = Coverages.past_benefits.key(name), Coverages.new_benefits.key(name)
    mix = need(new) / need(past) if evidence.first(past, new) else 1.0
    morbidity = optional(Coverages.morbidity.key(name), 1.0)
    amounts = (optional(field.key(name)) for field in (Coverages.capitation, Coverages.rebates))
    return name, pmpm, trend, mix, morbidity, projected_paid(pmpm, trend, mix, morbidity, *amounts)


@topic(
    "retention",
    "Average premium, from fixed and percentage retention",
    PMPM,
    method="(Each plan's claims + the fixed retention PMPM) ÷ (1 − the percentage retention), "
    "averaged over covered lives.",
    limits="It tests that the loads filed are the retention described, not that the retention is "
    "reasonable. Every plan is given the same items.",
    request="Please reconcile the plans' loads with the items of retention.",
    sheet=Retention,
    overlaps=("tie.retention",),
)
def from_retention(evidence: Evidence) -> Estimate:
    plans = PlanTable.of(evidence)
    fixed, share = _retention(evidence)
    filed = plans.premiums()
    ours = {
        plan: premium(rate * (1 - plans.retention(plan)), fixed, share)
        for plan, rate in filed.items()
    }
    overrides: dict[Key, float] = {}
    for plan in plans.lives:
        overrides |= plans.reloaded(plans.columns.admin, plan, ours[plan] / filed[plan])
    basis = f"Retention of {PMPM.show(fixed)} PMPM and {percent(share, 2)} of premium gives"
    key = plans.columns.admin.key(max(plans.lives, key=plans.lives.__getitem__))
    return _repriced(plans, ours, basis, key, overrides)


@topic(
    "claim-cost",
    "Average premium, from the age-21 claim cost",
    PMPM,
    method="The age-21 silver claim cost × the plan's benefit relativity × the mean age and area "
    "factors, plus riders, loaded for retention and averaged over covered lives.",
    limits="The claim cost and the relativities are the issuer's. Retention is that of the "
    "supporting exhibits, or else the plan's filed loads.",
    request="Please reconcile the plans' rates with their claim costs.",
    sheet=ClaimCost,
)
def from_claim_cost(evidence: Evidence) -> Estimate:
    plans = PlanTable.of(evidence)
    listed = evidence.figures.members(ClaimCost.relativity, PLAN)
    if lacking := [plan for plan, lives in plans.lives.items() if lives and plan not in listed]:
        raise TooThin(f"There is no benefit relativity for {listing(lacking)}.")
    base, filed = evidence.need(ClaimCost.base.key()), plans.premiums()
    age, area = mean_factor(evidence, AGE_CALIBRATION), mean_factor(evidence, AREA_CALIBRATION)
    items = _retention(evidence) if evidence.sheet(Retention) else None
    ours: dict[str, float] = {}
    overrides: dict[Key, float] = {}
    for plan in filter(listed.__contains__, plans.lives):
        relativity = evidence.need(ClaimCost.relativity.key(plan))
        riders = evidence.optional(ClaimCost.riders.key(plan))
        claims = claim_cost(base, relativity, age, area, riders)
        ours[plan] = premium(claims, *(items or (0.0, plans.retention(plan))))
        overrides |= evidence.scaled(ours[plan] / filed[plan], plans.columns.av.key(plan))
    basis = f"An age-21 claim cost of {PMPM.show(base)} gives"
    key = plans.columns.calibrated.key(max(plans.lives, key=plans.lives.__getitem__))
    return _repriced(plans, ours, basis, key, overrides)


def _retention(evidence: Evidence) -> tuple[float, float]:
    items = evidence.figures.members(Retention.fixed, ITEM)
    fixed, share = (
        sum(evidence.optional(field.key(item)) for item in items)
        for field in (Retention.fixed, Retention.share)
    )
    return fixed, share


def _repriced(
    plans: PlanTable, ours: dict[str, float], basis: str, key: Key, overrides: dict[Key, float]
) -> Estimate:
    filed = plans.premiums()
    before, after = plans.mean(filed), plans.mean(ours)
    table = ValueTable(
        {"Plan": TEXT, "Lives": COUNT, "Filed": PMPM, "Ours": PMPM},
        [(plan, plans.lives[plan], filed[plan], rate) for plan, rate in ours.items()],
    )
    return Estimate(
        key=key,
        filed=before,
        ours=after,
        summary=f"The plans' premiums average {PMPM.show(before)} before calibration. {basis} "
        f"{PMPM.show(after)}.",
        overrides=overrides,
        table=table,
        chart=bars_of("Premium PMPM by plan", table, "Filed", "Ours"),
    )
