"""Whether two years' plans are one plan, by the tests of uniform modification.

45 CFR 147.106(e) gives no measure for cost sharing, so the measures here are wide: what fails them
is plainly another design, and is still only a question.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ratecalc.core.figures import Source
from ratecalc.core.labels import fold
from ratecalc.core.units import DOLLARS, FACTOR
from ratecalc.core.wording import counted, listing
from ratecalc.development.lineup import Offering
from ratecalc.rating.charges import ServiceCost, service_cost
from ratecalc.rating.schedules import schedule
from ratecalc.templates.benefits import BenefitPlans, Variants
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PlanRates, Plans

_BENEFITS_WORTH = 0.02
"""Of the rate: 45 CFR 147.106(e)(3)(v)."""
_DEDUCTIBLE_SHARE, _DEDUCTIBLE_DOLLARS = 0.5, 1500
"""A deductible that moves by more than both has not merely followed costs."""
_TWIN_SHARE, _TWIN_DOLLARS = 0.2, 500
"""A new plan is an old one only if its deductible and maximum are within one of these."""
_TWIN_AV = 0.01


class Modification(NamedTuple):
    topic: str
    sentence: str
    """Completes 'Plan X renews, but ...'."""
    cells: tuple[Source, ...]


def is_same_plan(old: Offering, new: Offering) -> bool:
    """Alike in metal, network type, area and design, as far as each is known."""
    if not old.metal or old.metal != new.metal:
        return False
    if None not in (old.on_exchange, new.on_exchange) and old.on_exchange != new.on_exchange:
        return False
    return _is_same_design(old, new) and not any(modifications(old, new))


def _is_same_design(old: Offering, new: Offering) -> bool:
    before, after = (plan.design.standard if plan.design else None for plan in (old, new))
    if before and after and None not in (before.out_of_pocket, after.out_of_pocket):
        pairs = (before.deductible, after.deductible), (before.out_of_pocket, after.out_of_pocket)
        return not any(_apart(a, b, _TWIN_SHARE, _TWIN_DOLLARS) for a, b in pairs)
    if not (old.av and new.av):
        return False
    # The AV alone stands for the design. Many plans have much the same, so more must agree.
    gap, same_name = round(abs(old.av - new.av), 6), old.name and fold(old.name) == fold(new.name)
    return gap == 0 or (gap <= _TWIN_AV and bool(same_name or (old.areas and new.areas)))


def _apart(old: float | None, new: float | None, share: float, dollars: float) -> bool:
    return old is not None and new is not None and abs(new - old) > max(share * old, dollars)


def modifications(old: Offering, new: Offering) -> Iterator[Modification]:
    """The changes that go beyond a uniform modification."""
    figures, plan = new.lineup.figures, new.id
    for topic, before, after, fields in (
        ("network type", old.plan_type, new.plan_type, (Plans.plan_type, T10.plan_type)),
        ("metal level", old.metal, new.metal, (Plans.metal, T10.metal)),
    ):
        if before and after and before != after:
            cells = tuple(figures.sources(field.key(plan) for field in fields))
            yield Modification(topic, f"its {topic} changes from {before} to {after}", cells)
    if old.lineup is not new.lineup:
        yield from _of_area(old, new)
        yield from _of_cost_sharing(old, new)
        yield from _of_benefits(old, new)


def _of_area(old: Offering, new: Offering) -> Iterator[Modification]:
    if old.counties and new.counties:
        kept, had = len(old.counties & new.counties), len(old.counties)
        whole = counted(had, "county", "counties")
    else:
        kept, had = len(old.areas & new.areas), len(old.areas) if new.areas else 0
        whole = counted(had, "rating area")
    if had and 2 * kept <= had:
        cells = new.lineup.figures.sources([BenefitPlans.service_area.key(new.id)])
        sentence = f"it keeps only {kept} of the {whole} that it served"
        yield Modification(
            "service area", sentence, tuple(cells or filter(None, [new.lineup.cell_of(new.id)]))
        )


def _form(cost: ServiceCost) -> str:
    forms = ("a copay",) * bool(cost.copay) + ("coinsurance",) * bool(cost.coinsurance)
    return " and ".join(forms)


def _of_cost_sharing(old: Offering, new: Offering) -> Iterator[Modification]:
    before, after = (plan.design.standard if plan.design else None for plan in (old, new))
    if not (before and after):
        return
    figures = new.lineup.figures
    if _apart(before.deductible, after.deductible, _DEDUCTIBLE_SHARE, _DEDUCTIBLE_DOLLARS):
        fields = Variants.deductible, Variants.medical_deductible
        yield Modification(
            "deductible",
            f"its deductible moves from {DOLLARS.show(before.deductible)} to "
            f"{DOLLARS.show(after.deductible)}",
            tuple(figures.sources(field.key(new.id, after.code) for field in fields)),
        )
    was, now = (
        schedule(old.lineup.figures, old.id, before.code),
        schedule(figures, new.id, after.code),
    )
    if not (was and now):
        return
    switched, moved = {}, {}
    for id in now.differences(was):
        line, first, second = (
            now.lines[id],
            service_cost(was.terms[id]),
            service_cost(now.terms[id]),
        )
        if not (first and second and line.is_major):
            continue
        cell = now.cell(id, bool(second.coinsurance) or not now.terms[id][0])
        if {_form(first), _form(second)} == {"a copay", "coinsurance"}:
            switched[f"{line.name} goes from {_form(first)} to {_form(second)}"] = cell
        elif first.after_deductible != second.after_deductible:
            where = "behind" if second.after_deductible else "ahead of"
            moved[f"{line.name} moves {where} the deductible"] = cell
    # One service is often moved to keep a plan in its metal level.
    if changes := switched | (moved if len(moved) > 1 else {}):
        yield Modification("cost-sharing structure", listing(changes, 3), tuple(changes.values()))


def _of_benefits(old: Offering, new: Offering) -> Iterator[Modification]:
    for field in (PlanRates.non_ehb, T10.non_ehb):
        before, after = (each.lineup.figures.number(field.key(each.id)) for each in (old, new))
        if before and after:
            if round(abs(after / before - 1), 6) > _BENEFITS_WORTH:
                yield Modification(
                    "benefits",
                    f"its factor for benefits in addition to EHB moves from {FACTOR.show(before)} "
                    f"to {FACTOR.show(after)}, which is more than two points of its rate",
                    tuple(new.lineup.figures.sources([field.key(new.id)])),
                )
            return
