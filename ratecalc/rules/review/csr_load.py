"""Whether the load for cost-sharing reductions fits the members who receive them."""

from collections.abc import Iterator
from typing import NamedTuple

from ratecalc.core.rounding import decimal, percent
from ratecalc.core.units import FACTOR
from ratecalc.measures.plan_mix import premium_shares
from ratecalc.measures.stated import Stated, by_plan, first_stated, leading, reaches
from ratecalc.methods.factors import weighted_mean
from ratecalc.rating.plans import Plan
from ratecalc.rules.authorities import SINGLE_RISK_POOL
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.law.prescribed import CSR_LOAD
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import is_individual
from ratecalc.rules.stated import dispute
from ratecalc.templates.dimensions import EXPERIENCE
from ratecalc.templates.urrt import PlanClaims, PlanRates

RICHEST_VARIANT = 0.94
"""The variant's name, and its AV: 45 CFR 156.420(a)(1)."""


class Load(NamedTuple):
    stated: Stated
    said: str


@rule(
    "review.csr-load",
    Severity.QUESTION,
    title="The CSR load is no more than the enrollment in the silver variants costs",
    authority=f"{SINGLE_RISK_POOL}; 45 CFR 156.420 (plan variations)",
    request="Please give experience and projected member months in the standard silver plans and "
    "in the 73%, 87% and 94% variants, and derive the load from them.",
)
def csr_load(review: Review) -> Iterator[Finding | NotRun]:
    if not is_individual(review):
        return
    shares = premium_shares(review)
    if not shares:
        raise NotRun("It needs the plans' members and rates.")
    silver = {p: share for p, share in shares.items() if p.metal == "Silver" and p.on_exchange}
    if not any(silver.values()):
        return
    load, metal_av = _load(review, silver), _metal_av(review, silver)
    if not load or not metal_av or not 0 < metal_av < RICHEST_VARIANT:
        raise NotRun("It needs the CSR load, or the factors of other plans to infer it from.")
    prescribed = review.parameters.setting("csr_factor") if review.in_pennsylvania else None
    if prescribed and load.stated.value - load.stated.precision <= prescribed.value:
        return
    paid, cells = _paid_share(review, silver)
    if paid is None:
        yield NotRun("The load was not compared with experience: that needs the plans' claims.")
    supported = max((paid or RICHEST_VARIANT) / metal_av, 1)
    if not reaches(load.stated.value - supported, review.parameters.csr_load_gap):
        return

    def in_variant(paid_share: float) -> float:
        return max(paid_share - metal_av, 0) / (RICHEST_VARIANT - metal_av)

    needed = in_variant(load.stated.value * metal_av)
    message = f"{load.said}. On a metal AV of {decimal(metal_av, 3)}, that is " + (
        "more than it would cost to have every member in the 94% variant."
        if needed > 1
        else f"the cost of having {percent(needed)} of their members in the 94% variant."
    )
    if paid:
        message += (
            f" In the experience period these plans paid {percent(paid, 1)} of allowed claims, as "
            f"they would with {percent(min(in_variant(paid), 1))} of their members in it."
        )
    yield dispute(
        review,
        load.stated,
        "CSR load",
        "The CSR load is more than the enrollment supports",
        message,
        expected=supported,
        beside=cells,
        unit=FACTOR,
        effect=sum(silver.values()) * (supported / load.stated.value - 1),
        basis=f"With a load of {decimal(supported, 3)}",
    )


def _mean(values: dict[Plan, float], weights: dict[Plan, float]) -> float | None:
    pairs = [(values[plan], weight) for plan, weight in weights.items() if plan in values]
    return weighted_mean(pairs) if any(weight for _, weight in pairs) else None


def _metal_av(review: Review, plans: dict[Plan, float]) -> float | None:
    found = ((plan, review.development.value_of(plan.metal_av)) for plan in plans)
    return _mean({plan: av for plan, av in found if av}, plans)


def _load(review: Review, silver: dict[Plan, float]) -> Load | None:
    """As stated; else what the silver plans' factors hold beyond those of unloaded plans."""
    stated = leading(review, *CSR_LOAD)
    factors = stated or by_plan(review, PlanRates.cost_sharing)
    mean = _mean({plan: each.value for plan, each in factors.items()}, silver)
    if mean is None:
        return None
    cited = factors[max((p for p in silver if p in factors), key=silver.__getitem__)]
    if stated:
        said = f"{cited.table} loads the exchange's silver plans by {decimal(mean, 3)} for CSRs"
        return Load(cited._replace(value=round(mean, 9)), said)
    metal_av = _metal_av(review, silver)
    unloaded = metal_av and _unloaded(review, factors, metal_av)
    if not unloaded or unloaded[0] <= 0:
        return None
    factor, others = unloaded
    said = (
        f"In {cited.table} the exchange's silver plans have an AV and cost sharing factor of "
        f"{decimal(mean, 3)}, where {others} point to {decimal(factor, 3)}, which implies a CSR "
        f"load of {decimal(mean / factor, 3)}"
    )
    return Load(cited._replace(value=mean / factor), said)


def _unloaded(
    review: Review, factors: dict[Plan, Stated], metal_av: float
) -> tuple[float, str] | None:
    """The factor of a silver plan with no load, and the plans that it is taken from."""

    def level(plans: list[Plan]) -> tuple[float, float] | None:
        alike = dict.fromkeys(plans, 1.0)
        av, factor = _metal_av(review, alike), _mean({p: factors[p].value for p in plans}, alike)
        return (av, factor) if av and factor else None

    if off := level([p for p in factors if p.metal == "Silver" and p.on_exchange is False]):
        return off[1] * metal_av / off[0], "the silver plans off the exchange"
    bronze, gold = (level([p for p in factors if p.metal == each]) for each in ("Bronze", "Gold"))
    if not bronze or not gold or gold[0] <= bronze[0]:
        return None
    way = (metal_av - bronze[0]) / (gold[0] - bronze[0])
    return bronze[1] + way * (gold[1] - bronze[1]), "the bronze and gold plans"


def _paid_share(review: Review, silver: dict[Plan, float]) -> tuple[float | None, list[Stated]]:
    """No template counts members by variant, but the members' share of claims shows the mix."""
    rows = [
        (allowed, shared)
        for plan in silver
        if (allowed := first_stated(review, PlanClaims.allowed.key(EXPERIENCE, plan.id)))
        and (shared := first_stated(review, PlanClaims.cost_sharing.key(EXPERIENCE, plan.id)))
    ]
    total, members = (sum(row[at].value for row in rows) for at in (0, 1))
    if not 0 < members < total:
        return None, []
    return 1 - members / total, [stated for row in rows for stated in row]
