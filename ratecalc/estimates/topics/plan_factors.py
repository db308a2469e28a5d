"""The factors that set one plan's rate apart from another's."""

from ratecalc.core.fields import Field
from ratecalc.core.keys import Key
from ratecalc.core.rounding import decimal
from ratecalc.core.units import COUNT, FACTOR, PERCENT, PMPM, TEXT, Unit
from ratecalc.estimates.display import Pair, ValueTable, bars_of
from ratecalc.estimates.evidence import Evidence
from ratecalc.estimates.plan_table import PlanTable
from ratecalc.estimates.registry import Estimate, topic
from ratecalc.methods import TooThin
from ratecalc.methods.blends import blend, effective_copay
from ratecalc.methods.factors import induced_demand, normalize
from ratecalc.templates.dimensions import PLAN
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.supporting import BENEFIT, SERVICE, TIER, Copays, Tiers

_CURVE_FROM = 2021
_WHOLE_DOLLAR = 0.5
"""A blended copay is often entered to the dollar."""


@topic(
    "induced-demand",
    "Benefit richness",
    FACTOR,
    method="The Department's curve, AV² − AV + 1.24, at each plan's pricing AV × CSR factor, "
    "normalized over covered lives. Shown is the plan that is furthest from it.",
    limits=f"The curve probably dates from the guidance for {_CURVE_FROM}, so no earlier filing "
    "is held to it. An issuer may normalize over projected members.",
    request="Please use the Department's induced demand formula, or support the factors filed.",
    overlaps=("review.normalization",),
)
def richness(evidence: Evidence) -> Estimate:
    plans = PlanTable.of(evidence)
    if plans.columns.av is not T10.pricing_av:
        raise TooThin("It needs Table 10: the URRT does not state benefit richness by itself.")
    curve = {
        plan: induced_demand(av, evidence.optional(T10.csr_load.key(plan), 1.0))
        for plan, av in plans.column(T10.pricing_av).items()
    }
    ours = normalize(curve, plans.lives)
    key = plans.largest(T10.richness, ours)
    plan = key.members[0]
    table = _by_plan(plans, T10.richness, ours)
    return Estimate(
        key=key,
        ours=ours[plan],
        summary=f"Plan {plan} has a benefit richness factor of {decimal(evidence.need(key), 3)}. "
        "The "
        f"Department's induced demand formula, normalized, gives {decimal(ours[plan], 3)}.",
        overrides={T10.richness.key(plan): factor for plan, factor in ours.items()},
        material=None if evidence.year() >= _CURVE_FROM else False,
        table=table,
        chart=bars_of("Benefit richness by plan", table, "Filed", "Ours"),
    )


@topic(
    "normalization",
    "Mean network factor",
    FACTOR,
    method="Each plan's network factor is divided by their mean over covered lives, so that the "
    "factors move premium between plans and add none.",
    limits="The weights are current lives. An issuer may use projected members.",
    request="Please normalize the network factors, or show the members that they average 1 over.",
    left_to="review.normalization",
)
def network(evidence: Evidence) -> Estimate:
    plans = PlanTable.of(evidence)
    field = plans.columns.network
    filed = plans.column(field)
    mean, ours = plans.mean(filed), normalize(filed, plans.lives)
    table = _by_plan(plans, field, ours)
    return Estimate(
        key=field.key(max(filed, key=lambda plan: abs(filed[plan] - 1))),
        filed=mean,
        ours=1.0,
        summary=f"The network factors average {decimal(mean, 3)} over covered lives. Normalized, "
        "they "
        "average 1.",
        overrides={field.key(plan): factor for plan, factor in ours.items()},
        material=abs(mean - 1) > evidence.parameters.normalization_gap,
        table=table,
        chart=bars_of("Network factor by plan", table, "Filed", "Ours"),
    )


def _by_plan(plans: PlanTable, field: Field, ours: dict[str, float]) -> ValueTable:
    filed = plans.column(field)
    return ValueTable(
        {"Plan": TEXT, "Lives": COUNT, "Filed": FACTOR, "Ours": FACTOR},
        [(plan, lives, filed[plan], ours[plan]) for plan, lives in plans.lives.items()],
    )


@topic(
    "tier-blend",
    "Actuarial value of tiered plans",
    PERCENT,
    method="The tiers' actuarial values, weighted by their shares of utilization. Shown is the "
    "plan that is furthest from its filed metal AV.",
    limits="The tiers' values and shares are the issuer's. The metal AV sets the level, not the "
    "rate. Cost-sharing variants are blended, but have no filed value here.",
    request="Please reconcile the plan's actuarial value with its tiers.",
    sheet=Tiers,
)
def tiers(evidence: Evidence) -> Estimate:
    blends: list[tuple[str, Key | None, float]] = []
    for plan in evidence.figures.members(Tiers.av, PLAN):
        parts = [
            (evidence.need(Tiers.av.key(plan, tier)), evidence.need(Tiers.share.key(plan, tier)))
            for tier in evidence.figures.members(Tiers.av, TIER, {PLAN: plan})
        ]
        key = evidence.plans[plan].metal_av if plan in evidence.plans else None
        blends.append((f"Plan {plan}", key, _blend(f"Plan {plan}", parts)))
    return _furthest(evidence, blends, PERCENT, "actuarial value", allowance=0)


@topic(
    "copay-blend",
    "Copays entered in the AV Calculator",
    PMPM,
    method="Each service's copay, or its coinsurance × cost per unit, weighted by its share of "
    "utilization. Shown is the blend that is furthest from the copay entered.",
    limits="The shares and costs are the issuer's, and deductibles are left out. The AV "
    "Calculator is not run, so the effect on actuarial value is not known.",
    request="Please correct the input, and run the AV Calculator again.",
    sheet=Copays,
)
def copays(evidence: Evidence) -> Estimate:
    blends: list[tuple[str, Key | None, float]] = []
    for plan, benefit in dict.fromkeys(row[:2] for row in evidence.figures.rows(Copays.share)):
        services = evidence.figures.members(Copays.share, SERVICE, {PLAN: plan, BENEFIT: benefit})
        rows = [(plan, benefit, service) for service in services]
        parts = [(_copay(evidence, row), evidence.need(Copays.share.key(*row))) for row in rows]
        name = f"Plan {plan}, {benefit}"
        entered = evidence.first(*(Copays.entered.key(*row) for row in rows))
        blends.append((name, entered, _blend(name, parts)))
    return _furthest(evidence, blends, PMPM, "copay", allowance=_WHOLE_DOLLAR)


def _copay(evidence: Evidence, row: tuple[str, str, str]) -> float:
    if coinsurance := evidence.optional(Copays.coinsurance.key(*row)):
        cost = evidence.need(Copays.unit_cost.key(*row))
        return effective_copay(evidence.optional(Copays.copay.key(*row)), coinsurance, cost)
    return evidence.need(Copays.copay.key(*row))


def _blend(name: str, parts: list[tuple[float, float]]) -> float:
    try:
        return blend(parts)
    except TooThin as why:
        raise TooThin(f"{name}: {why}") from why


def _furthest(
    evidence: Evidence,
    blends: list[tuple[str, Key | None, float]],
    unit: Unit,
    noun: str,
    allowance: float,
) -> Estimate:
    """No rate depends on these figures, so the threshold applies to the figure itself."""
    compared = [(name, key, evidence.need(key), ours) for name, key, ours in blends if key]
    if not compared:
        raise TooThin(f"None of the blends has a filed {noun} to compare with.")

    def excess(filed: float, ours: float) -> float:
        return abs(filed - ours) - max(allowance, evidence.parameters.second_opinion_gap * ours)

    name, key, filed, ours = max(compared, key=lambda each: excess(*each[2:]))
    pairs: list[Pair] = [(name, evidence.value(key), ours) for name, key, ours in blends]
    table = ValueTable({"Design": TEXT, "Filed": unit, "Ours": unit}, pairs)
    return Estimate(
        key=key,
        ours=ours,
        summary=f"{name}: the filed {noun} is {unit.show(filed)}, and its parts blend to "
        f"{unit.show(ours)}.",
        material=excess(filed, ours) > 0,
        table=table,
        chart=bars_of(f"Blended {noun}", table, "Filed", "Ours"),
    )
