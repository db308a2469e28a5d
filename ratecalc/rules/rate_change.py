"""Whether every document asks for the same rate change, for the same people and plans."""

from collections.abc import Iterator

from ratecalc.algebra.choices import Extreme, First, Nearest
from ratecalc.algebra.expressions import Expr, Mean, Row, When
from ratecalc.fields import describe, field_of
from ratecalc.fields.dimensions import AGE, AREA, CURRENT, PLAN, PRIOR, QUARTER, TOTAL, YEAR
from ratecalc.fields.letter import Letter
from ratecalc.fields.pa_data import T1
from ratecalc.fields.pa_development import T8
from ratecalc.fields.pa_plans import T10, T11, T13
from ratecalc.fields.pa_summary import T15
from ratecalc.fields.urrt import Plans
from ratecalc.figures import Figures
from ratecalc.findings import Finding, NotRun, Severity
from ratecalc.formulas.conditions import (
    continuing,
    first_quarter,
    has_prior_rate,
    renewing,
    small_group,
)
from ratecalc.formulas.relation import WITNESS, tie
from ratecalc.formulas.shapes import both, detail
from ratecalc.headlines import as_filed
from ratecalc.keys import Key
from ratecalc.rules.authorities import COMPLETE_JUSTIFICATION
from ratecalc.rules.registry import rule
from ratecalc.rules.relations import broken_relations, untied
from ratecalc.rules.review import Review
from ratecalc.rules.stated import exceeds
from ratecalc.units import COUNT, RATE_CHANGE
from ratecalc.wording import counted, listing, points

RULE = "tie.rate-change"
_REQUEST = "requested change"
_WEIGHTING = "Please explain the difference, with the weights and the rates behind each figure."


def _all_plans(expr: Expr) -> Expr:
    return expr.at(PLAN, TOTAL)


def _revised(figures: Figures, row: Row) -> bool:
    """The template shows a zero until a revision is entered."""
    return bool(figures.number(T15.revised_change.key()))


def _in_first_quarter(figures: Figures, row: Row) -> bool:
    return row[QUARTER] == first_quarter(figures)


def _areas_changed(figures: Figures, row: Row) -> bool:
    return any(
        figures.number(T13.current.key(area)) != figures.number(T13.proposed.key(area))
        for area in figures.members(T13.proposed, AREA)
    )


_AVERAGE = _all_plans(T10.change)
_REQUESTED = First(_AVERAGE, When(_revised, T15.revised_change, T15.initial_change))
tie(RULE, Letter.average_change, _REQUESTED, matter=_REQUEST)
tie(RULE, T15.revised_change, _AVERAGE, where=_revised, matter=_REQUEST)
tie(RULE, T15.initial_change, _AVERAGE, where=lambda f, row: not _revised(f, row), matter=_REQUEST)
tie(WITNESS, Plans.change, T10.change, where=both(renewing, continuing))

# A range may be taken over plans, or over plans and rating areas.
_COMPARABLE = both(has_prior_rate, _in_first_quarter)
for pick, letter, summary in (
    (min, Letter.minimum_change, T15.minimum_change),
    (max, Letter.maximum_change, T15.maximum_change),
):
    ends = (
        Extreme(pick, T10.change, has_prior_rate),
        Extreme(pick, T11.change, _COMPARABLE),
    )
    tie(RULE, letter, First(Nearest(letter, *ends), summary), matter=_REQUEST)
    tie(RULE, summary, Nearest(summary, *ends), matter=_REQUEST)

_MAPPED = First(_all_plans(T10.lives), T15.lives)
# Members of plans that end with no successor are current, but not mapped.
_CURRENT = First(T1.current.at(AGE, TOTAL), _all_plans(Plans.enrollment))
tie(RULE, Letter.lives, Nearest(Letter.lives, _MAPPED, _CURRENT))
tie(RULE, Letter.policyholders, _all_plans(T10.policyholders))
tie(RULE, T15.lives, _all_plans(T10.lives))
tie(RULE, T10.area_lives.at(AREA, TOTAL), T10.lives)

tie(RULE, T8.calibrated.at(YEAR, PRIOR), _all_plans(T10.prior_rate))
tie(RULE, T8.calibrated.at(YEAR, CURRENT), _all_plans(T10.calibrated))

tie(
    RULE,
    T11.prior_rate,
    T10.prior_rate * T13.current,
    where=lambda figures, row: (
        has_prior_rate(figures, row)
        and detail(AREA)(figures, row)
        and not small_group(figures, row)
    ),
)
# Table 11's average includes any change in the area factors, and Table 10's does not.
_THIS_YEAR, _LAST_YEAR = (
    Mean(PLAN, rate, T10.lives, has_prior_rate) for rate in (T11.rate, T11.prior_rate)
)
_BY_AREA = _THIS_YEAR / _LAST_YEAR - 1
tie(
    RULE,
    T11.change.at(AREA, TOTAL).at(PLAN, TOTAL),
    When(_areas_changed, _BY_AREA, Nearest(T11.change, _AVERAGE, _BY_AREA)),
    where=_in_first_quarter,
)


@rule(
    RULE,
    Severity.ERROR,
    title="The cover letter and Tables 8, 10, 11 and 15 show one rate change, range and count",
    authority=COMPLETE_JUSTIFICATION,
    request="Please confirm the request, and correct whichever document misstates it.",
)
def rate_change(review: Review) -> Iterator[Finding | NotRun]:
    figures = review.figures
    requested = review.development.ground(First(_REQUESTED, Letter.average_change), {})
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
