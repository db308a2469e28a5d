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
from ratecalc.rating.designs import FAMILY_MAXIMUMS, MAXIMUMS, PlanVariant, plan_variants
from ratecalc.rating.plans import Plan
from ratecalc.rules.authorities import SINGLE_RISK_POOL
from ratecalc.rules.context import Review
from ratecalc.rules.designs import also_in, maximums_over, over_limit, stated_keys
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.law.catastrophic_design import catastrophic_deductible, catastrophic_visits
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import is_individual, plan_year, required, resting_on
from ratecalc.rules.stated import cause_at, cells_of, dispute, everywhere, plan_listing
from ratecalc.templates.benefits import STANDARD, BenefitPlans, Variants
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.pa_rate_tables import PaRatePlans
from ratecalc.templates.urrt import PlanRates, Plans
from ratecalc.templates.vocabulary import SMALL_GROUP, metal

CATASTROPHIC, BRONZE, SILVER = "Catastrophic", "Bronze", "Silver"
STANDARD_VARIANTS = STANDARD
_MAXIMUM = "out-of-pocket maximum"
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
        both = (first_stated(review, Variants.av.key(plan.id, code)) for code in STANDARD)
        # The calculator gives 15 digits, of which the template shows four.
        found += [(plan, s._replace(precision=max(s.precision, 0.00005))) for s in both if s]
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
    metals = {plan.id: plan.metal for plan in review.bundle.plans}
    variants = [v for v in plan_variants(review.figures) if not metals or v.plan in metals]
    if not any(v.out_of_pocket is not None or v.family_out_of_pocket for v in variants):
        yield from _without_designs(review, metals)
        return
    by_limit = defaultdict(list)
    limits = {metal: _limit(review, metal) for metal in {"", *metals.values()}}
    for variant in variants:
        by_limit[limits[metals.get(variant.plan, "")]].append(variant)
    for limit, bound in by_limit.items():
        which = "" if limit == limits[""] else "bronze "
        for coverage, over in maximums_over(review, bound, limit.value).items():
            subject = f"{which}{coverage} out-of-pocket maximum"
            why = f"The {which}limit for {plan_year(review)}"
            yield resting_on(over_limit(over, coverage, subject, why, _MAXIMUM), limit)
    yield from _family_below_individual(review, variants)


def _limit(review: Review, metal: str) -> Setting:
    own = review.parameters.setting("out_of_pocket_maximum_bronze") if metal == BRONZE else None
    return own or required(review, "out_of_pocket_maximum")


def _family_below_individual(review: Review, variants: list[PlanVariant]) -> Iterator[Finding]:
    if off := [
        each
        for each in variants
        if each.family_out_of_pocket is not None
        and each.family_out_of_pocket < (each.out_of_pocket or 0)
    ]:
        first = off[0]
        fields = FAMILY_MAXIMUMS, MAXIMUMS
        keys = [key for each in off for some in fields for key in stated_keys(review, each, some)]
        yield Finding(
            subject="family maximum below the self-only one",
            title="A family's out-of-pocket maximum is below one person's",
            message=f"The family out-of-pocket maximum of variant {first.id} is "
            f"{DOLLARS.show(first.family_out_of_pocket)}, which is less than its self-only "
            f"maximum of {DOLLARS.show(first.out_of_pocket)}." + also_in(v.id for v in off[1:]),
            cells=tuple(review.figures.sources(keys)),
            filed=first.family_out_of_pocket,
            unit=DOLLARS,
            severity=Severity.QUESTION,
            request="Please confirm both amounts.",
            cause=_MAXIMUM,
        )


def _without_designs(review: Review, metals: dict[str, str]) -> Iterator[Finding | NotRun]:
    if not (headed := list(_above_the_pa_rates(review))):
        raise NotRun("It needs the Plans & Benefits Template or the PA Rate Tables.")
    limits = {each: _limit(review, metals.get(each.key.members[0], "")) for each in headed}
    yield NotRun("Family maximums were not checked: that needs Plans & Benefits.")
    if off := [each for each in headed if exceeds(each.value, limits[each].value)]:
        limit = limits[off[0]]
        plan, *others = dict.fromkeys(each.key.members[0] for each in off)
        finding = dispute(
            review,
            off[0],
            "self-only out-of-pocket maximum",
            "A self-only out-of-pocket maximum is above the limit",
            f"The self-only out-of-pocket maximum of plan {plan} is {DOLLARS.show(off[0].value)}. "
            f"The limit for {plan_year(review)} is {DOLLARS.show(limit.value)}.{also_in(others)}",
            expected=limit.value,
            beside=off,
            unit=DOLLARS,
            cause=_MAXIMUM,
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
    title="Catastrophic plans are individual plans of the set design, and only they take the "
    "catastrophic adjustment",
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
    for part in (catastrophic_deductible, catastrophic_visits) if misplaced else ():
        try:
            yield from part(review)
        except NotRun as gap:
            yield gap.with_traceback(None)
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
