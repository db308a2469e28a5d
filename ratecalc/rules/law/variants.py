"""The cost-sharing variants: that each is filed, and is as generous as the law requires."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from ratecalc.core.figures import Source
from ratecalc.core.rounding import half_away
from ratecalc.core.units import DOLLARS, PERCENT
from ratecalc.core.wording import counted, listing, points, quoted
from ratecalc.measures.stated import exceeds
from ratecalc.rating.charges import dearer_part, higher_limit, parse_charge
from ratecalc.rating.designs import PlanBenefits, PlanVariant
from ratecalc.rating.schedules import ESSENTIAL, LIMIT, TIER_2, LineId, Schedule, schedule
from ratecalc.reading import kinds
from ratecalc.rules.context import Review
from ratecalc.rules.designs import also_in, filed_designs, maximums_over, over_limit
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import each_part, plan_year, required, resting_on
from ratecalc.templates.benefits import (
    LIMITED,
    SILVER_VARIANTS,
    VARIANT_NAMES,
    ZERO,
    BenefitPlans,
    PackedCharges,
    Variants,
)
from ratecalc.templates.vocabulary import SMALL_GROUP

_SAME_AV = 0.0005
"""An AV is typed to a tenth of a point or finer."""


class _Fault(NamedTuple):
    variant: PlanVariant
    sentence: str
    cells: tuple[Source, ...]
    filed: str
    expected: str


@rule(
    "law.cost-sharing-variants",
    Severity.ERROR,
    title="Every required cost-sharing variant is filed, and is as generous as the law requires",
    authority="45 CFR 156.420 (plan variations); 45 CFR 156.400 (their de minimis range)",
    request="Please correct the variant, and file the Plans & Benefits Template again.",
)
def cost_sharing_variants(review: Review) -> Iterator[Finding | NotRun]:
    filed_designs(review)
    yield from each_part(review, _missing, _avs, _gap, _maximums, _order, _zero)
    if not review.figures.rows(PackedCharges.row):
        yield NotRun("Copays and coinsurance were not checked: that needs the template itself.")
    if strange := _not_understood(review):
        yield NotRun(f"What was not understood was not checked: {listing(map(quoted, strange))}.")


def _not_understood(review: Review) -> list[str]:
    document = review.bundle.document(kinds.PLANS_AND_BENEFITS)
    return [text for _, text in document.not_understood] if document else []


def _cause(plan: str) -> str:
    return f"variants of {plan}"


def _with_code(review: Review, *codes: str) -> Iterator[tuple[PlanBenefits, PlanVariant]]:
    for plan in filed_designs(review):
        yield from ((plan, plan.variants[code]) for code in codes if code in plan.variants)


def _required_codes(review: Review, plan: PlanBenefits) -> list[str]:
    sold = plan.on_exchange and review.bundle.identity.market != SMALL_GROUP
    if not sold or plan.metal in ("", "Catastrophic"):
        return []
    return ["01", ZERO, LIMITED, *(SILVER_VARIANTS if plan.metal == "Silver" else ())]


def _missing(review: Review) -> Iterator[Finding | NotRun]:
    if not review.bundle.identity.market:
        raise NotRun("Which variants are required depends on the market, which is not stated.")
    # A row whose id was not understood may be the very one.
    unsure = {text.replace(" ", "").upper()[:14] for text in _not_understood(review)}
    lacking = {
        plan.id: (plan, codes)
        for plan in filed_designs(review)
        if (codes := [code for code in _required_codes(review, plan) if code not in plan.variants])
        and plan.id not in unsure
    }
    if not lacking:
        return
    plan, codes = next(iter(lacking.values()))
    names = listing(f"{VARIANT_NAMES[code]} (-{code})" for code in codes)
    keys = [
        key
        for each, _ in lacking.values()
        for key in (
            PackedCharges.row.key(each.id, each.standard.code if each.standard else ""),
            BenefitPlans.plan_id.key(each.id),
        )
    ]
    others = [f"{id}-{code}" for id, (_, more) in list(lacking.items())[1:] for code in more]
    yield Finding(
        subject="missing variants",
        title="A required cost-sharing variant is missing",
        message=f"Plan {plan.id} is an individual {plan.metal.lower()} plan on the exchange, but "
        f"the Plans & Benefits Template lacks its {names} variant{'s' * (len(codes) > 1)}."
        + (f" Also missing: {listing(others)}." if others else ""),
        cells=tuple(review.figures.sources(keys)),
        expected=f"{plan.id}-{codes[0]}",
        cause=_cause(plan.id),
        request="Please add each missing variant, and file the Plans & Benefits Template again.",
    )


def _av(variant: PlanVariant | None) -> float | None:
    """As the template shows it, to a hundredth of a point."""
    return half_away(variant.av, 4) if variant and variant.av is not None else None


def _av_finding(
    review: Review, off: list[tuple[PlanBenefits, PlanVariant]], subject: str, why: str, to: float
) -> Finding:
    plan, variant = off[0]
    keys = [Variants.av.key(each.plan, each.code) for _, each in off]
    keys += [Variants.av.key(plan.id, plan.standard.code)] if plan.standard else []
    return Finding(
        subject=subject,
        title=f"The {variant.name} variant's actuarial value is not as required",
        message=f"Variant {variant.id} has an actuarial value of {PERCENT.show(_av(variant))}. "
        f"{why}{also_in(each.id for _, each in off[1:])}",
        cells=tuple(review.figures.sources(keys)),
        filed=_av(variant),
        expected=round(to, 6),
        unit=PERCENT,
        key=keys[0],
        cause=_cause(plan.id),
    )


def _avs(review: Review) -> Iterator[Finding | NotRun]:
    valued = list(_with_code(review, ZERO, LIMITED, *SILVER_VARIANTS))
    if unvalued := [variant.id for _, variant in valued if variant.av is None]:
        yield NotRun(f"No actuarial value is stated for {listing(unvalued)}.")
    if off := [(p, v) for p, v in _with_code(review, ZERO) if 1 - (v.av or 1) > _SAME_AV]:
        yield _av_finding(review, off, "zero variant AV", "With no cost sharing it is 100%.", 1)
    if off := [
        (plan, variant)
        for plan, variant in _with_code(review, LIMITED)
        if (own := _av(variant)) and exceeds(abs(own - (_av(plan.standard) or own)), _SAME_AV)
    ]:
        usual = _av(off[0][0].standard) or 0
        why = f"It must be that of its standard plan, {PERCENT.show(usual)}."
        yield _av_finding(review, off, "limited variant AV", why, usual)
    for code, level in SILVER_VARIANTS.items():
        if not (pairs := [(p, v) for p, v in _with_code(review, code) if v.av is not None]):
            continue
        below, above = required(review, "variant_av_below"), required(review, "variant_av_above")
        low, high = level / 100 - below.value, level / 100 + above.value
        if off := [
            (p, v) for p, v in pairs if exceeds(low, _av(v) or 0) or exceeds(_av(v) or 0, high)
        ]:
            why = (
                f"In {plan_year(review)} a {level}% variant must have one from "
                f"{PERCENT.show(low)} to {PERCENT.show(high)}."
            )
            nearest = min(max(off[0][1].av or 0, low), high)
            finding = _av_finding(review, off, f"{level}% variant AV", why, nearest)
            yield resting_on(finding, below if nearest == low else above)


def _gap(review: Review) -> Iterator[Finding]:
    gap = required(review, "variant_av_gap")
    if off := [
        (plan, variant)
        for plan, variant in _with_code(review, "04")
        if (own := _av(variant))
        and (usual := _av(plan.standard))
        and exceeds(gap.value, own - usual)
    ]:
        usual = _av(off[0][0].standard) or 0
        why = (
            f"It must be at least {points(gap.value, 0)} above that of its standard plan, "
            f"{PERCENT.show(usual)}."
        )
        yield resting_on(_av_finding(review, off, "73% variant gap", why, usual + gap.value), gap)


def _maximums(review: Review) -> Iterator[Finding]:
    for code, level in SILVER_VARIANTS.items():
        if not (variants := [variant for _, variant in _with_code(review, code)]):
            continue
        limit = required(review, f"out_of_pocket_maximum_{level}")
        for coverage, over in maximums_over(review, variants, limit.value).items():
            why = f"The limit for a {level}% variant in {plan_year(review)}"
            subject = f"{level}% variant {coverage} maximum"
            finding = over_limit(over, coverage, subject, why, _cause(over[0].variant.plan))
            yield resting_on(finding, limit)


def _order(review: Review) -> Iterator[Finding]:
    faults: dict[str, dict[Source, _Fault]] = defaultdict(dict)
    for plan in filed_designs(review):
        standard = [plan.standard] if plan.standard else []
        ladder = [*standard, *filter(None, map(plan.variants.get, SILVER_VARIANTS))]
        # The nearest leaner variant first, as it is the plainest to compare with.
        pairs = [(lean, rich) for rich, lean in combinations(reversed(ladder), 2)][::-1]
        pairs += [(each, plan.variants[LIMITED]) for each in standard if LIMITED in plan.variants]
        for leaner, richer in pairs:
            for label, fault in _rises(review, leaner, richer):
                faults[label][fault.cells[0]] = fault
    for label, found in faults.items():
        yield _finding(
            list(found.values()), f"order of {label}", "Cost sharing rises in a richer variant"
        )


def _rises(
    review: Review, leaner: PlanVariant, richer: PlanVariant
) -> Iterator[tuple[str, _Fault]]:
    old, new = (schedule(review.figures, each.plan, each.code) for each in (leaner, richer))
    if not (old and new):
        return
    has_deductible = bool(richer.deductible or richer.drug_deductible)
    for id in new.differences(old):
        line, before, after = new.lines[id], old.terms[id], new.terms[id]
        if line.kind == LIMIT:
            part = higher_limit(before, after)
        else:
            part = dearer_part(before, after, has_deductible)
        if part is not None:
            was = before[part] or DOLLARS.show(0.0)
            sentence = (
                f"{line.label(part)} is {after[part]} in the {richer.name} variant {richer.id}, "
                f"but {before[part] or 'nothing'} in the {leaner.name} variant. It may not rise as "
                "the variant gets richer."
            )
            cells = new.cell(id, part), old.cell(id, part)
            yield line.label(part), _Fault(richer, sentence, cells, after[part], was)


def _zero(review: Review) -> Iterator[Finding]:
    faults = []
    for _, variant in _with_code(review, ZERO):
        row = schedule(review.figures, variant.plan, variant.code)
        if row and (charged := list(_charged(row))):
            id, part = charged[0]
            sentence = (
                f"{row.lines[id].label(part)} is {row.terms[id][part]} in the zero cost sharing "
                f"variant {variant.id}, which may have none for essential health benefits."
            )
            if more := len(charged) - 1:
                sentence += f" It has cost sharing in {counted(more, 'more cell')}."
            cells = tuple(row.cell(*each) for each in charged)
            faults.append(_Fault(variant, sentence, cells, row.terms[id][part], "$0"))
    if faults:
        yield _finding(faults, "zero variant", "The zero cost sharing variant has cost sharing")


def _charged(row: Schedule) -> Iterator[tuple[LineId, int]]:
    """In network: a closed network need not pay outside it."""
    for id, terms in row.terms.items():
        line = row.lines[id]
        if line.tier <= TIER_2 and line.kind in (LIMIT, ESSENTIAL):
            for part, text in enumerate(terms):
                charge = parse_charge(text, bool(part) and line.kind != LIMIT)
                if charge and charge.amount and charge.person != 0:
                    yield id, part


def _finding(faults: list[_Fault], subject: str, title: str) -> Finding:
    first = faults[0]
    return Finding(
        subject=subject,
        title=title,
        message=first.sentence + also_in(each.variant.id for each in faults[1:]),
        cells=tuple(dict.fromkeys(cell for each in faults for cell in each.cells)),
        filed=first.filed,
        expected=first.expected,
        cause=_cause(first.variant.plan),
    )
