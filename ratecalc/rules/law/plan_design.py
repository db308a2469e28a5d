"""Actuarial value, the out-of-pocket maximum and catastrophic plans."""

import re
from collections import defaultdict
from collections.abc import Iterator

from ratecalc.core.labels import fold
from ratecalc.core.rounding import decimal
from ratecalc.core.units import DOLLARS
from ratecalc.core.wording import counted, listing
from ratecalc.measures.stated import Stated, exceeds, first_stated
from ratecalc.parameters import Setting
from ratecalc.parameters.catalogue import AV_LEVELS
from ratecalc.rating.plans import Plan
from ratecalc.rules.authorities import SINGLE_RISK_POOL
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import is_individual, plan_year, required, resting_on
from ratecalc.rules.stated import cause_at, cells_of, dispute, everywhere, plan_listing
from ratecalc.templates.benefits import BenefitPlans, Variants
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.pa_rate_tables import PaRatePlans
from ratecalc.templates.urrt import PlanRates, Plans
from ratecalc.templates.vocabulary import SMALL_GROUP, metal

CATASTROPHIC, BRONZE, SILVER = "Catastrophic", "Bronze", "Silver"
STANDARD_VARIANTS = ("00", "01")
_AMOUNT = re.compile(r"(?<![0-9.])[0-9]{1,3},?[0-9]{3}(?![0-9])")
CATASTROPHIC_ADJUSTMENT = (T10.catastrophic, PlanRates.catastrophic)


def metal_avs(review: Review) -> list[tuple[Plan, Stated]]:
    """Each plan's metal AV in each document. A row mapped to a plan has the old plan's AV."""
    found = [
        (plan, stated)
        for plan, stated in everywhere(review, T10.metal_av, Plans.metal_av)
        if stated.key.members == (plan.id,)
    ]
    for plan in review.bundle.plans:
        keys = (Variants.av.key(plan.id, variant) for variant in STANDARD_VARIANTS)
        found += [(plan, stated)] if (stated := first_stated(review, *keys)) else []
    if not found:
        raise NotRun("It needs the plans' metal AVs, from Table 10 or the URRT.")
    return found


def is_exchange_silver(review: Review, plan: Plan) -> bool:
    return plan.metal == SILVER and bool(plan.on_exchange) and is_individual(review)


@rule(
    "law.av-range",
    Severity.ERROR,
    title="Each plan's actuarial value is within the range of its metal level",
    authority="45 CFR 156.140 (levels of coverage); 45 CFR 156.200(b)(3) (on-exchange silver)",
    request="Please correct the plan design, its metal level or the stated AV, and file the AV "
    "Calculator's output.",
)
def av_range(review: Review) -> Iterator[Finding | NotRun]:
    values = metal_avs(review)
    valued = {plan for plan, _ in values if plan.metal}
    if unknown := [
        p.id for p in review.bundle.plans if p not in valued and p.metal != CATASTROPHIC
    ]:
        yield NotRun(f"No metal level and AV are stated for {listing(unknown)}.")
    ranges: dict[str, tuple[Setting, Setting]] = {}
    off = defaultdict(list)
    for plan, stated in values:
        if plan.metal in ("", CATASTROPHIC):
            continue
        level = _level(review, plan)
        if level not in ranges:
            ranges[level] = (
                required(review, f"av_{level}_low"),
                required(review, f"av_{level}_high"),
            )
        low, high = ranges[level]
        if stated.differs_from(min(max(stated.value, low.value), high.value)):
            disputed = review.parameters.setting(f"av_{level}_disputed")
            basis = low if stated.value < low.value else high
            # Below the wider range too, it is wrong whichever way the dispute ends.
            if basis is low and disputed and stated.differs_from(max(stated.value, disputed.value)):
                basis = low if low.confirmed else disputed
            off[level, basis.confirmed].append((plan, stated))
    for (level, certain), pairs in off.items():
        (low, high), (plan, stated) = ranges[level], pairs[0]
        metals = {metal(review.figures.text(f.key(plan.id))) for f in (T10.metal, Plans.metal)}
        name = AV_LEVELS[level].lower()
        kind = (
            "bronze plan, even an expanded one," if level == "expanded_bronze" else f"{name} plan"
        )
        finding = dispute(
            review,
            stated,
            f"{name} AV" if certain or (level, True) not in off else f"{name} AV in dispute",
            f"An actuarial value is outside the {name} range",
            f"In {plan_year(review)} {'an' if kind[0] == 'i' else 'a'} {kind} must have an "
            f"actuarial value from {decimal(low.value, 3)} to {decimal(high.value, 3)}. "
            f"{stated.table} states one "
            f"outside that range for {plan_listing(pairs)}.",
            expected=low.value if stated.value < low.value else high.value,
            beside=[*(each for _, each in pairs), T10.metal.key(plan.id), Plans.metal.key(plan.id)],
            # Where the documents differ on the level, the AV may well be right.
            cause=f"metal level of {plan.id}"
            if len(metals - {""}) > 1
            else cause_at(review, stated.key),
        )
        yield finding if certain else resting_on(finding, low, high)


def _level(review: Review, plan: Plan) -> str:
    if is_exchange_silver(review, plan):
        return "exchange_silver"
    # Only Plans & Benefits tells bronze from expanded bronze.
    if (
        plan.metal == BRONZE
        and fold(review.figures.text(BenefitPlans.metal.key(plan.id))) != "bronze"
        and review.parameters.setting("av_expanded_bronze_high")
    ):
        return "expanded_bronze"
    return plan.metal.lower()


@rule(
    "law.out-of-pocket",
    Severity.ERROR,
    title="No plan's out-of-pocket maximum is above the year's limit",
    authority="45 CFR 156.130(a) (the annual limitation on cost sharing)",
    request="Please lower the maximum, and revise the plan's actuarial value and rates to match.",
)
def out_of_pocket(review: Review) -> Iterator[Finding | NotRun]:
    offered = {plan.id for plan in review.bundle.plans}
    rows = [row for row in review.figures.rows(Variants.av) if not offered or row[0] in offered]
    coverages = {
        ("self-only", 1): (
            Variants.out_of_pocket,
            Variants.medical_out_of_pocket,
            Variants.drug_out_of_pocket,
        ),
        ("family", required(review, "family_multiple").value): (
            Variants.family_out_of_pocket,
            Variants.family_medical_out_of_pocket,
            Variants.family_drug_out_of_pocket,
        ),
    }
    amounts = defaultdict(list)
    for coverage, fields in coverages.items():
        for row in rows:
            combined, *separate = (first_stated(review, field.key(*row)) for field in fields)
            if parts := [combined] if combined else list(filter(None, separate)):
                amounts[coverage].append((sum(part.value for part in parts), parts))
    if not amounts and (headed := list(_above_the_pa_rates(review))):
        amounts["self-only", 1] = [(stated.value, [stated]) for stated in headed]
        yield NotRun("Family maximums were not checked: that needs Plans & Benefits.")
    if not amounts:
        raise NotRun("It needs the Plans & Benefits Template or the PA Rate Tables.")
    limit = required(review, "out_of_pocket_maximum")
    for (name, multiple), stated in amounts.items():
        most = limit.value * multiple
        off = [(total, parts) for total, parts in stated if exceeds(total, most)]
        if not off:
            continue
        total, parts = off[0]
        plan, *others = dict.fromkeys(each[0].key.members[0] for _, each in off)
        together = ", medical and drug together" if len(parts) > 1 else ""
        more = f" It is also over the limit for {listing(others)}." if others else ""
        finding = dispute(
            review,
            parts[0]._replace(value=total),
            f"{name} out-of-pocket maximum",
            f"A {name} out-of-pocket maximum is above the limit",
            f"The {name} out-of-pocket maximum of plan {plan} is {DOLLARS.show(total)}{together}. "
            f"The limit for {plan_year(review)} is {DOLLARS.show(most)}.{more}",
            expected=most,
            beside=[part for _, each in off for part in each],
            unit=DOLLARS,
            cause="out-of-pocket maximum",
        )
        yield resting_on(finding, limit)


def _above_the_pa_rates(review: Review) -> Iterator[Stated]:
    """From free text such as "$8,150/$16,300". Its least amount is the self-only one at most."""
    offered = {plan.id for plan in review.bundle.plans}
    for row in review.figures.rows(PaRatePlans.out_of_pocket):
        key = PaRatePlans.out_of_pocket.key(*row)
        text = review.figures.text(key)
        stated = [float(each.replace(",", "")) for each in _AMOUNT.findall(text)]
        family_only = len(stated) == 1 and "fam" in text.lower()
        if stated and not family_only and (not offered or row[0] in offered):
            yield Stated(key, min(stated))


@rule(
    "law.catastrophic",
    Severity.ERROR,
    title="Catastrophic plans are individual plans, and only they take the catastrophic adjustment",
    authority=f"45 CFR 156.155 (catastrophic plans); {SINGLE_RISK_POOL}",
    request="Please remove the adjustment from these plans, and file corrected rates.",
)
def catastrophic(review: Review) -> Iterator[Finding | NotRun]:
    plans = review.bundle.plans
    if not any(plan.metal for plan in plans):
        raise NotRun("It needs the plans' metal levels, from Table 10 or the URRT.")
    misplaced = [plan.id for plan in plans if plan.metal == CATASTROPHIC]
    if misplaced and review.bundle.identity.market == SMALL_GROUP:
        yield Finding(
            subject="catastrophic plans in small group",
            title="A catastrophic plan is offered to small groups",
            message=f"This small group filing offers {counted(len(misplaced), 'catastrophic plan')}"
            f": {listing(misplaced)}. Such a plan may be sold only in the individual market.",
            cells=cells_of(review, (f.key(p) for p in misplaced for f in (Plans.metal, T10.metal))),
            request="Please withdraw the plan, or correct its metal level.",
        )
    factors = everywhere(review, *CATASTROPHIC_ADJUSTMENT)
    if not factors:
        yield NotRun("The adjustment was not checked: that needs Table 10 or URRT version 5 on.")
    off = [(p, s) for p, s in factors if p.metal not in ("", CATASTROPHIC) and s.differs_from(1)]
    if off:
        stated = off[0][1]
        yield dispute(
            review,
            stated,
            "catastrophic adjustment on other plans",
            "The catastrophic adjustment is on a plan that is not catastrophic",
            f"{stated.table} applies a catastrophic adjustment to {plan_listing(off)}. Only a "
            "catastrophic plan may be adjusted for catastrophic eligibility; for any other the "
            "factor is 1.",
            expected=1,
            beside=[each for _, each in off],
            cause=cause_at(review, stated.key),
        )
