"""Whether plans are rightly called new or renewing."""

from collections import defaultdict
from collections.abc import Iterator

from ratecalc.core.rounding import percent
from ratecalc.core.units import RATE_CHANGE
from ratecalc.core.wording import counted, listing
from ratecalc.development.likeness import Modification, modifications
from ratecalc.development.lineup import Offering
from ratecalc.measures.renewals import RenewalChange
from ratecalc.measures.stated import reaches
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule

_AUTHORITY = "45 CFR 147.106(e) (uniform modification); 45 CFR 144.103 (the same plan)"
_SPELLED_OUT = 5


@rule(
    "review.new-plan",
    Severity.QUESTION,
    title="No plan that is called new is one of last year's",
    authority=f"{_AUTHORITY}; 45 CFR 154.200 (increases subject to review)",
    request="Please show how each such plan differs beyond a uniform modification. Otherwise file "
    "it as renewing, and restate the average increase and the plans at the review threshold.",
)
def new_plan(review: Review) -> Iterator[Finding | NotRun]:
    renewals = review.renewals
    crosswalk = renewals.crosswalk
    if not any(plan.metal for plan in crosswalk.after.values()):
        raise NotRun("It needs the plans' categories and metal levels, from the URRT or Table 10.")
    if not renewals.last_year and any(plan.is_new for plan in crosswalk.after.values()):
        yield NotRun("Areas and designs were not compared: that needs last year's filing.")
    pairs = [(crosswalk.before[a], crosswalk.after[b]) for a, b in crosswalk.relabelled.items()]
    if not pairs:
        return
    changes = {old: renewals.change(old, new) for old, new in pairs}
    pairs.sort(key=lambda pair: -(changes[pair[0]] or RenewalChange(-1)).value)
    sentences = [_matched(review, old, new, changes[old]) for old, new in pairs[:_SPELLED_OUT]]
    if rest := pairs[_SPELLED_OUT:]:
        sentences.append(f"The same holds for {listing(new.id for _, new in rest)}.")
    labels = [new.new_label for _, new in pairs if new.new_label]
    cells = [*review.figures.sources(labels)]
    cells += [cell for old, _ in pairs if (cell := renewals.this_year.cell_of(old.id))]
    largest = changes[pairs[0][0]]
    yield Finding(
        subject="new plans that renew",
        title="A plan that is called new matches one of last year's",
        message=" ".join(sentences)
        + " A new plan's increase is left out of the URRT's average and of the review threshold.",
        cells=tuple(dict.fromkeys(cells)),
        filed=round(largest.value, 6) if largest else None,
        unit=RATE_CHANGE,
    )


def _matched(review: Review, old: Offering, new: Offering, change: RenewalChange | None) -> str:
    if old.id == new.id:
        match = f"Plan {new.id} is filed as new, but is already on sale under that id."
    else:
        likenesses = ["metal level", *["network type"] * bool(old.plan_type and new.plan_type)]
        likenesses += ["area"] * bool(old.areas and new.areas)
        likenesses.append("cost sharing" if old.design and new.design else "actuarial value")
        match = (
            f"Plan {new.id} is filed as new, but matches discontinued plan {old.id} in "
            f"{listing(likenesses)}."
        )
    if change is None:
        return f"{match} The change in its members' premium is not stated."
    members = review.renewals.members(old.id)
    who = f"Its {counted(round(members), 'member')}" if members else "Its members"
    size = f"{'about ' * change.estimated}{percent(abs(change.value), 1)}"
    seen = f"{who} would see {'a decrease' if change.value < 0 else 'an increase'} of {size}"
    if change.estimated:
        seen += " (estimated from the URRT's current premium)"
    if change.value > 0 and (threshold := review.parameters.setting("review_threshold")):
        verb = "reaches" if reaches(change.value, threshold.value) else "is below"
        seen += f", which {verb} the review threshold of {percent(threshold.value)}"
    return f"{match} {seen}."


@rule(
    "review.uniform-modification",
    Severity.QUESTION,
    title="No renewing plan is changed beyond a uniform modification",
    authority=_AUTHORITY,
    request="Please show that each change is a uniform modification. Otherwise file the plan as "
    "discontinued and replaced, with the notices that this requires.",
)
def uniform_modification(review: Review) -> Iterator[Finding | NotRun]:
    crosswalk = review.renewals.crosswalk
    pairs = [
        (old, new)
        for id, old in crosswalk.before.items()
        if old.lineup is review.renewals.last_year
        and (new := crosswalk.after.get(id))
        and not new.is_new
    ]
    if not review.renewals.last_year:
        raise NotRun("It needs last year's approved filing.")
    if not all(old.design and new.design for old, new in pairs):
        yield NotRun("Cost sharing was not compared: that needs Plans & Benefits for both years.")
    by_topic: dict[str, dict[str, Modification]] = defaultdict(dict)
    for old, new in pairs:
        for change in modifications(old, new):
            by_topic[change.topic][new.id] = change
    for topic, changes in by_topic.items():
        (plan, first), *others = changes.items()
        more = f" The {topic} of {listing(id for id, _ in others)} changes too." if others else ""
        yield Finding(
            subject=f"{topic} of renewing plans",
            title=f"A renewing plan's {topic} {'change' if topic == 'benefits' else 'changes'}",
            message=f"Plan {plan} is filed as renewing, but {first.sentence}.{more}",
            cells=tuple(cell for each in changes.values() for cell in each.cells),
            cause=f"modification of {plan}",
        )
