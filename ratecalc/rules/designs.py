"""What the rules on plan design share: the designs under review, and their maximums."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import inf
from typing import NamedTuple

from ratecalc.core.fields import Field
from ratecalc.core.figures import Source
from ratecalc.core.keys import Key
from ratecalc.core.units import DOLLARS
from ratecalc.core.wording import listing
from ratecalc.measures.stated import exceeds
from ratecalc.rating.charges import parse_charge
from ratecalc.rating.designs import (
    FAMILY_MAXIMUMS,
    MAXIMUMS,
    PlanBenefits,
    PlanVariant,
    plan_benefits,
)
from ratecalc.rating.schedules import MAXIMUM_LINES, TIER_1, TIER_2, Schedule, schedule
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun
from ratecalc.rules.standards import required

SELF_ONLY, FAMILY, EACH_PERSON = "self-only", "family", "per-person family"
_EMBEDDED_FROM = 2016
"""Since then the self-only limit binds each member of a family too."""


class StatedMaximum(NamedTuple):
    variant: PlanVariant
    amount: float
    cells: tuple[Source, ...]
    """Two where the medical and drug maximums are separate."""
    key: Key | None = None
    limit: float = inf


def filed_designs(review: Review) -> list[PlanBenefits]:
    """Of the plans that will be sold. Raises NotRun without them."""
    designs = plan_benefits(review.figures)
    if not any(plan.variants for plan in designs.values()):
        raise NotRun("It needs the Plans & Benefits Template, with its cost share variances.")
    offered = {plan.id for plan in review.bundle.plans}
    if found := [plan for id, plan in designs.items() if not offered or id in offered]:
        return found
    raise NotRun("The Plans & Benefits Template lists none of this filing's plans.")


def also_in(others: Iterable[str]) -> str:
    return f" The same fault is in {named}." if (named := listing(others)) else ""


def maximums_over(
    review: Review, variants: Iterable[PlanVariant], limit: float
) -> dict[str, list[StatedMaximum]]:
    """The in-network maximums above a self-only limit or its family multiple, by coverage."""
    limits = {SELF_ONLY: limit, FAMILY: limit * required(review, "family_multiple").value}
    if (review.bundle.identity.plan_year or 0) >= _EMBEDDED_FROM:
        limits[EACH_PERSON] = limit
    over = defaultdict(list)
    for variant in variants:
        found = dict(_over(review, variant, limits))
        # Each person's amount mostly repeats the self-only one, and so does its fault.
        for coverage in found.keys() - ({EACH_PERSON} if SELF_ONLY in found else set()):
            over[coverage].append(found[coverage]._replace(limit=limits[coverage]))
    return {coverage: over[coverage] for coverage in limits if coverage in over}


def _over(
    review: Review, variant: PlanVariant, limits: dict[str, float]
) -> Iterator[tuple[str, StatedMaximum]]:
    if row := schedule(review.figures, variant.plan, variant.code):
        for coverage, tier, amount, names in _in_schedule(row):
            if exceeds(amount, limits.get(coverage, inf)):
                cells = tuple(row.cell((name, tier), coverage != SELF_ONLY) for name in names)
                yield coverage, StatedMaximum(variant, amount, cells)
    for coverage, stated, fields in (
        (SELF_ONLY, variant.out_of_pocket, MAXIMUMS),
        (FAMILY, variant.family_out_of_pocket, FAMILY_MAXIMUMS),
    ):
        if stated and exceeds(stated, limits[coverage]):
            keys = stated_keys(review, variant, fields)
            cells = tuple(review.figures.sources(keys))
            yield coverage, StatedMaximum(variant, stated, cells, None if keys[1:] else keys[0])


def stated_keys(review: Review, variant: PlanVariant, fields: Iterable[Field]) -> list[Key]:
    """The combined amount, or else the medical and drug ones."""
    combined, *separate = (field.key(variant.plan, variant.code) for field in fields)
    if combined in review.figures.numbers:
        return [combined]
    return [key for key in separate if key in review.figures.numbers]


def _in_schedule(row: Schedule) -> Iterator[tuple[str, int, float, list[str]]]:
    """What has no figure of its own: each family member's maximum, and the second tier's."""
    for coverage, tier in (
        *((EACH_PERSON, TIER_2), (EACH_PERSON, TIER_1)),
        *((SELF_ONLY, TIER_2), (FAMILY, TIER_2)),
    ):
        amounts = {}
        for name in MAXIMUM_LINES:
            text = row.terms.get((name, tier), ("", ""))[coverage != SELF_ONLY]
            if text and (charge := parse_charge(text)):
                # A family's amount alone says nothing of what each member pays.
                each = (charge.person or 0) if coverage == EACH_PERSON else inf
                amounts[name] = min(each, charge.amount)
                if name == MAXIMUM_LINES[0]:
                    break
        if amounts and (total := sum(amounts.values())) < inf:
            yield coverage, tier, total, list(amounts)


def over_limit(
    over: list[StatedMaximum], coverage: str, subject: str, limit_is: str, cause: str
) -> Finding:
    first = over[0]
    amount, variant = DOLLARS.show(first.amount), first.variant
    together = ", medical and drug together" if len(first.cells) > 1 else ""
    stated = (
        f"In variant {variant.id}, one member of a family may pay {amount} out of pocket"
        if coverage == EACH_PERSON
        else f"The {coverage} out-of-pocket maximum of variant {variant.id} is {amount}"
    )
    return Finding(
        subject=subject,
        title=f"A {coverage} out-of-pocket maximum is above the limit",
        message=f"{stated}{together}. {limit_is} is {DOLLARS.show(first.limit)}"
        f"{' for one person' * (coverage == EACH_PERSON)}."
        + also_in(each.variant.id for each in over[1:]),
        cells=tuple(cell for each in over for cell in each.cells),
        filed=first.amount,
        expected=first.limit,
        unit=DOLLARS,
        key=first.key,
        cause=cause,
    )
