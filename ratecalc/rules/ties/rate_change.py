"""Whether every document asks for the same rate change, for the same people and plans."""

from collections.abc import Iterator

from ratecalc.core.algebra.choices import First
from ratecalc.core.keys import Key
from ratecalc.core.units import COUNT, RATE_CHANGE
from ratecalc.core.wording import counted, listing, points
from ratecalc.development.ties.rate_change import (
    REQUESTED,
    RULE,
)
from ratecalc.measures.headlines import as_filed
from ratecalc.measures.stated import exceeds
from ratecalc.rules.authorities import COMPLETE_JUSTIFICATION
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.relations import broken_relations, untied
from ratecalc.templates import describe, field_of
from ratecalc.templates.conditions import (
    continuing,
    renewing,
)
from ratecalc.templates.dimensions import PLAN
from ratecalc.templates.letter import Letter
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import Plans

_WEIGHTING = "Please explain the difference, with the weights and the rates behind each figure."


@rule(
    RULE,
    Severity.ERROR,
    title="The cover letter and Tables 8, 10, 11 and 15 show one rate change, range and count",
    authority=COMPLETE_JUSTIFICATION,
    request="Please confirm the request, and correct whichever document misstates it.",
)
def rate_change(review: Review) -> Iterator[Finding | NotRun]:
    figures = review.figures
    requested = review.development.ground(First(REQUESTED, Letter.average_change), {})
    federal = Plans.submission_change.key()
    needs = "two of the cover letter, the PA exhibits and the URRT"
    pairs = [
        (Plans.change.key(plan), T10.change.key(plan))
        for plan in figures.members(Plans.plan_id, PLAN)
        if renewing(figures, {PLAN: plan}) and continuing(figures, {PLAN: plan})
    ]
    if isinstance(requested, Key) and review.development.has(federal):
        needs = ""
        listed = figures.members(Plans.plan_id, PLAN)
        # The URRT averages renewing plans only, so it has no change where all are replaced.
        if not listed or any(renewing(figures, {PLAN: plan}) for plan in listed):
            pairs.insert(0, (federal, requested))
    yield from _urrt_question(review, pairs)
    yield from _plan_count(review)
    yield from broken_relations(review, RULE, needs=needs)
    yield from untied(review, Letter, T10)
    wanted = (Letter.average_change, Letter.minimum_change, Letter.lives, Letter.plans)
    absent = [field.key() for field in wanted if figures.number(field.key()) is None]
    yield from (NotRun(figures.disputed[key]) for key in absent if key in figures.disputed)
    unfound = [field_of(key).label for key in absent if key not in figures.disputed]
    if unfound and figures.has_table(Letter):
        yield NotRun(f"The cover letter gave no figure for {listing(unfound, last='or')}.")


def _plan_count(review: Review) -> Iterator[Finding]:
    figures, key, plans = review.figures, Letter.plans.key(), review.bundle.plans
    stated = figures.number(key)
    if stated is None or not plans or stated == len(plans):
        return
    listed = next((f for f in (T10.plan_id, Plans.plan_id) if figures.has_table(f.table)), None)
    ids = [listed.key(plan.id) for plan in plans] if listed else []
    yield Finding(
        subject=str(key),
        title=f"{describe(key)} does not tie",
        message=(
            f"The cover letter says that the filing offers {counted(int(stated), 'plan')}, but "
            f"{listed.table.name if listed else 'the Rates Table'} offers {len(plans):,}."
        ),
        cells=tuple(figures.sources([key, *ids])),
        filed=stated,
        expected=float(len(plans)),
        unit=COUNT,
        key=key,
        omission=True,
    )


def _urrt_question(review: Review, pairs: list[tuple[Key, Key]]) -> Iterator[Finding]:
    """Each pair is a change in the URRT and the same in the PA filing; the average comes first."""
    graph, off = review.development, []
    for federal, state in pairs:
        filed, expected = graph.value_of(federal), as_filed(graph, state)
        if filed is None or expected is None:
            continue
        # A letter's "12%" stands for anything from 11.5% to 12.5%.
        rounding = graph.bounds(state).radius if field_of(state).table is Letter else 0
        if exceeds(abs(filed - expected) - rounding, review.parameters.urrt_change_gap):
            off.append((federal, state, filed, expected))
    if not off:
        return
    federal, state, filed, expected = off[0]
    message = (
        f"{describe(federal)} is {RATE_CHANGE.show(filed)}, but {describe(state)} is "
        f"{RATE_CHANGE.show(expected)}: they are {points(filed - expected)} apart."
    )
    if len(off) == 1 and not federal.members:
        message += " The URRT weights the plans differently, which may explain some of this."
    if others := [each[0].members[0] for each in off[1:]]:
        message += f" They also differ for {counted(len(others), 'plan')}: {listing(others)}."
    keys = [key for each in off for key in each[:2]]
    inputs = [key for each in keys for key in graph.stated_inputs(each)]
    yield Finding(
        subject=str(federal),
        title=f"{describe(federal)} is not the change that the filing requests",
        message=message,
        cells=tuple(review.figures.sources([*keys, *inputs])),
        filed=filed,
        expected=expected,
        unit=RATE_CHANGE,
        key=federal,
        cause=review.cause_among(keys),
        severity=Severity.QUESTION,
        request=_WEIGHTING,
    )
