"""Questions on how plans are priced against one another."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from math import prod

from ratecalc.core.labels import fold
from ratecalc.core.rounding import decimal, percent
from ratecalc.core.wording import counted
from ratecalc.measures.plan_mix import premium_shares
from ratecalc.measures.stated import (
    by_plan,
    exceeds,
    first_stated,
    leading,
    plan_mean,
    weightings,
)
from ratecalc.rating.designs import plan_benefits
from ratecalc.rating.eligibility import may_be_expanded_bronze
from ratecalc.rating.plans import Plan
from ratecalc.rules.authorities import SINGLE_RISK_POOL
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.law.plan_design import (
    BRONZE,
    CATASTROPHIC,
    CATASTROPHIC_ADJUSTMENT,
    SILVER,
    metal_avs,
)
from ratecalc.rules.law.prescribed import CSR_LOAD
from ratecalc.rules.registry import rule
from ratecalc.rules.review.spread import rate_spread as rate_spread
from ratecalc.rules.standards import is_individual, required
from ratecalc.rules.stated import dispute, plan_listing
from ratecalc.templates.benefits import BenefitPlans
from ratecalc.templates.dimensions import TOTAL
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.pa_rate_tables import PlanDesign
from ratecalc.templates.urrt import PlanRates
from ratecalc.templates.vocabulary import METALS


@rule(
    "review.normalization",
    Severity.QUESTION,
    title="Benefit richness and network factors average 1",
    authority=SINGLE_RISK_POOL,
    request="Please normalize the factors, or show the membership on which they average 1.",
)
def normalization(review: Review) -> Iterator[Finding | NotRun]:
    richness = by_plan(review, T10.richness)
    network = leading(review, T10.network, PlanRates.network)
    if not richness and not network:
        raise NotRun("It needs Table 10, or the plan factors of URRT version 5 on.")
    if not richness and review.in_pennsylvania:
        yield NotRun("Benefit richness was not checked: that needs Table 10.")
    for name, field, factors in (
        ("benefit richness", T10.richness, richness),
        ("network", T10.network, network),
    ):
        if not any(stated.differs_from(1) for stated in factors.values()):
            continue
        total = field.key(TOTAL)
        found = {"covered lives": review.development.recomputed(total)}
        found |= {basis: plan_mean(factors, each) for basis, each in weightings(review).items()}
        means = {basis: mean for basis, mean in found.items() if mean is not None}
        if not means:
            yield NotRun(f"The {name} factors were not averaged: no plan has members.")
        # Issuers may normalize on current or on projected membership.
        elif all(exceeds(abs(m - 1), review.parameters.normalization_gap) for m in means.values()):
            basis, mean = next(iter(means.items()))
            cited = first_stated(review, total) or next(iter(factors.values()))
            yield dispute(
                review,
                cited._replace(value=mean),
                f"{name} normalization",
                f"The {name} factors are not normalized",
                f"The {name} factors of {cited.table} average {decimal(mean, 3)}, weighted by "
                f"{basis}. "
                "They should average 1, so that they move cost between plans without "
                f"{'raising' if mean > 1 else 'lowering'} the rate level of the pool.",
                expected=1,
                beside=list(factors.values()),
                effect=1 / mean - 1 if mean > 0 else None,
                basis="Normalized",
                cause=review.cause_among(stated.key for stated in factors.values()),
            )


@rule(
    "review.catastrophic",
    Severity.QUESTION,
    title="No catastrophic adjustment needs support",
    authority=SINGLE_RISK_POOL,
    request="Please derive the factor from the expected claims of those eligible for a "
    "catastrophic plan against the whole pool's, net of what the age curve already reflects.",
)
def catastrophic(review: Review) -> Iterator[Finding]:
    factors = leading(review, *CATASTROPHIC_ADJUSTMENT)
    if not factors:
        raise NotRun("It needs Table 10, or the plan factors of URRT version 5 on.")
    applied = [(p, s) for p, s in factors.items() if p.metal == CATASTROPHIC and s.differs_from(1)]
    if applied:
        stated = applied[0][1]
        shares = premium_shares(review)
        relief = (shares[p] * abs(1 / s.value - 1) for p, s in applied if s.value > 0)
        moves = (
            f"{'lowers' if stated.value < 1 else 'raises'} "
            f"{'its rate' if len(applied) == 1 else 'their rates'} by "
            f"{percent(abs(stated.value - 1), 1)}"
        )
        yield dispute(
            review,
            stated,
            "catastrophic adjustment",
            "The catastrophic adjustment needs support",
            f"{stated.table} applies a catastrophic adjustment to {plan_listing(applied)}."
            + f" That {moves}." * (len({each.shown for _, each in applied}) == 1),
            beside=[each for _, each in applied],
            basis="Over the whole pool that is",
            at_stake=sum(relief) if shares else None,
        )


@rule(
    "review.expanded-bronze",
    Severity.NOTE,
    title="Every bronze plan in the expanded range is shown to qualify for it",
    authority="45 CFR 156.140(c) (the expanded bronze range)",
    request="Please show for each such plan which of the two conditions it meets.",
)
def expanded_bronze(review: Review) -> Iterator[Finding]:
    values, usual = metal_avs(review), required(review, "av_bronze_high").value
    most = required(review, "av_expanded_bronze_high").value
    # One above the expanded range as well is an error of its own.
    expanded = [
        (plan, stated)
        for plan, stated in values
        if plan.metal == BRONZE and usual < stated.value - stated.precision <= most
    ]
    designs = plan_benefits(review.figures)
    eligible = {
        plan: may_be_expanded_bronze(review.figures, standard)
        for plan in dict(expanded)
        if plan.id in designs and (standard := designs[plan.id].standard)
    }
    if barred := [(plan, stated) for plan, stated in expanded if eligible.get(plan) is False]:
        yield dispute(
            review,
            barred[-1][1],
            "expanded bronze not eligible",
            "A bronze plan does not qualify for the expanded range",
            f"The actuarial value is above {decimal(usual, 3)} for bronze {plan_listing(barred)}. "
            "By the Plans & Benefits Template it neither qualifies for a health savings account "
            "nor pays for a major service before the deductible.",
            expected=usual,
            beside=[each for _, each in barred],
            severity=Severity.QUESTION,
        )
    if expanded := [(plan, stated) for plan, stated in expanded if eligible.get(plan) is None]:
        yield dispute(
            review,
            expanded[0][1],
            "expanded bronze",
            "A bronze plan relies on the expanded range",
            f"The actuarial value is above {decimal(usual, 3)} for bronze "
            f"{plan_listing(expanded)}. That "
            "is allowed only for a plan that pays for a major service, other than preventive care, "
            "before the deductible, or that is a high deductible health plan.",
            expected=usual,
            beside=[each for _, each in expanded],
        )


@rule(
    "review.metal-order",
    Severity.QUESTION,
    title="A richer plan costs more than a leaner one in the same network and area",
    authority=SINGLE_RISK_POOL,
    request="Please explain the order of these rates, and confirm that the pricing AVs do not "
    "reflect the morbidity of each plan's members.",
)
def metal_order(review: Review) -> Iterator[Finding | NotRun]:
    rates = leading(review, T10.calibrated, PlanRates.calibrated)
    if not rates:
        raise NotRun("It needs Table 10, or the plan rates of URRT version 5 on.")
    csr, non_ehb = leading(review, *CSR_LOAD), leading(review, T10.non_ehb, PlanRates.non_ehb)
    areas = defaultdict(set)
    for each in review.bundle.rates.sets:
        areas[each.plan].add(each.area)

    @cache
    def bare(plan: Plan) -> float:
        loads = (each[plan].value if plan in each else 1 for each in (csr, non_ehb))
        return rates[plan].value / (prod(loads) or 1)

    @cache
    def hides_load(plan: Plan) -> bool:
        # Pennsylvania loads only on-exchange silver; other states may load all silver.
        unloaded = plan in csr or (review.in_pennsylvania and plan.on_exchange is False)
        return plan.metal == SILVER and is_individual(review) and not unloaded

    plans = [p for p in rates if p.metal not in ("", CATASTROPHIC) and rates[p].value > 0]
    if any(map(hides_load, plans)):
        yield NotRun("Silver was not compared with richer plans: its CSR load is not stated apart.")
    inverted = [
        (rich, lean)
        for rich, lean in _out_of_order({p: rates[p].value for p in plans}, _networks(review))
        if not hides_load(lean)
        and (not areas or areas[rich.id] & areas[lean.id])
        and bare(rich) < bare(lean)
    ]
    if inverted:
        rich, lean = min(inverted, key=lambda pair: bare(pair[0]) / bare(pair[1]))
        others = len({plan for plan, _ in inverted}) - 1
        shares = premium_shares(review)
        # The gap closes at least cost by moving whichever of the two plans has less premium.
        gaps = {
            r: min(shares.get(r, 0), shares.get(p, 0)) * (bare(p) / bare(r) - 1)
            for r, p in reversed(inverted)
        }
        more = f" The same holds for {counted(others, 'other plan')}." if others else ""
        yield dispute(
            review,
            rates[rich],
            "order of the metal levels",
            "A richer plan is cheaper than a leaner one",
            f"In {rates[rich].table}, {rich.metal.lower()} plan {rich.id} has a calibrated rate of "
            f"{rates[rich].shown}, below the {rates[lean].shown} of {lean.metal.lower()} plan "
            f"{lean.id}, although the filing shows no difference in their networks.{more}",
            beside=[rates[lean], *(rates[plan] for plan, _ in inverted)],
            at_stake=sum(gaps.values()) if shares else None,
        )


def _out_of_order(
    rates: dict[Plan, float], networks: dict[Plan, tuple[object, ...]]
) -> Iterator[tuple[Plan, Plan]]:
    """Pairs of plans in one network where the leaner plan costs more."""
    dearest_first = defaultdict(list)
    for plan in sorted(rates, key=lambda each: -rates[each]):
        dearest_first[networks[plan], plan.metal].append(plan)
    for rich, rate in rates.items():
        for metal in METALS[: METALS.index(rich.metal)]:
            for lean in dearest_first[networks[rich], metal]:
                if rates[lean] <= rate:
                    break
                yield rich, lean


def _networks(review: Review) -> dict[Plan, tuple[object, ...]]:
    """Equal for plans that nothing in the filing tells apart by network."""
    factors = leading(review, T10.network, PlanRates.network)

    def network(plan: Plan) -> tuple[object, ...]:
        names = (
            review.figures.text(f.key(plan.id)) for f in (BenefitPlans.network, PlanDesign.network)
        )
        product = plan.id[:10]
        factor = factors[plan].value if plan in factors else None
        return fold(next(filter(None, names), product)), fold(plan.plan_type), factor

    return {plan: network(plan) for plan in review.bundle.plans}
