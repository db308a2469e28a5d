"""The design that a catastrophic plan must have. These are parts of `law.catastrophic`."""

from collections.abc import Iterator

from ratecalc.core.units import COUNT, DOLLARS
from ratecalc.core.wording import listing
from ratecalc.rating.designs import PlanVariant
from ratecalc.rating.eligibility import PRIMARY_CARE_VISITS, early_visits, paid_before_deductible
from ratecalc.rating.schedules import PRIMARY_CARE, schedule
from ratecalc.rules.context import Review
from ratecalc.rules.designs import also_in, filed_designs, stated_keys
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.standards import plan_year, required, resting_on
from ratecalc.templates.benefits import Variants

_DEDUCTIBLES = Variants.deductible, Variants.medical_deductible, Variants.drug_deductible
_REQUEST = "Please correct the plan's design, and file the Plans & Benefits Template again."


def _variants(review: Review) -> list[PlanVariant]:
    try:
        designs = filed_designs(review)
    except NotRun:
        raise NotRun(
            "Catastrophic plans' designs were not checked: that needs Plans & Benefits."
        ) from None
    return [v for plan in designs if plan.metal == "Catastrophic" for v in plan.variants.values()]


def catastrophic_deductible(review: Review) -> Iterator[Finding | NotRun]:
    variants, limit = _variants(review), required(review, "out_of_pocket_maximum")
    if unstated := [each.id for each in variants if each.deductible is None]:
        yield NotRun(f"No deductible is stated for {listing(unstated)}.")
    totals = {
        each: each.deductible + (each.drug_deductible or 0)
        for each in variants
        if each.deductible is not None
    }
    if off := [each for each, total in totals.items() if total != limit.value]:
        keys = [key for each in off for key in stated_keys(review, each, _DEDUCTIBLES)]
        finding = Finding(
            subject="catastrophic deductible",
            title="A catastrophic plan's deductible is not the year's limit",
            message=f"The deductible of catastrophic plan {off[0].id} is "
            f"{DOLLARS.show(totals[off[0]])}. It must equal the out-of-pocket limit for "
            f"{plan_year(review)}, {DOLLARS.show(limit.value)}." + also_in(v.id for v in off[1:]),
            cells=tuple(review.figures.sources(keys)),
            filed=totals[off[0]],
            expected=limit.value,
            unit=DOLLARS,
            key=keys[0],
            request=_REQUEST,
        )
        yield resting_on(finding, limit)


def catastrophic_visits(review: Review) -> Iterator[Finding | NotRun]:
    figures, off, cells = review.figures, [], []
    for variant in _variants(review):
        services = paid_before_deductible(figures, variant)
        line = next((each for each in services if PRIMARY_CARE.matches(each.name)), None)
        visits, row = early_visits(figures, variant), schedule(figures, variant.plan, variant.code)
        if (visits or 0) >= PRIMARY_CARE_VISITS or (line and services[line]):
            continue
        if not (line and row):
            yield NotRun(f"No cost sharing for primary care was read for {variant.id}.")
            continue
        off.append((variant, visits))
        counts = Variants.free_visits, Variants.copay_visits
        cells += figures.sources(field.key(variant.plan, variant.code) for field in counts)
        cells.append(row.cell(line.id, "deductible" not in row.terms[line.id][0]))
    if off:
        variant, visits = off[0]
        yield Finding(
            subject="catastrophic primary care",
            title="A catastrophic plan covers too few visits before its deductible",
            message=f"Catastrophic plan {variant.id} shows {COUNT.show(visits) or 'no'} primary "
            f"care visit{'s' * (visits != 1)} before the deductible. It must cover at least "
            f"{PRIMARY_CARE_VISITS}." + also_in(each.id for each, _ in off[1:]),
            cells=tuple(cells),
            filed=visits or 0.0,
            expected=float(PRIMARY_CARE_VISITS),
            unit=COUNT,
            # An issuer may have left the count empty, and described the visits in words.
            severity=None if any(count for _, count in off) else Severity.QUESTION,
            request=_REQUEST,
        )
