"""Whether the actuarial memorandum is this filing's, and states this filing's figures."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ratecalc.core.doubts import InDoubt
from ratecalc.core.fields import Field
from ratecalc.core.keys import Key
from ratecalc.core.units import COARSE_RATE_CHANGE, PMPM, RATE_CHANGE
from ratecalc.core.wording import listing, quoted
from ratecalc.development.ties.rate_change import REQUESTED
from ratecalc.measures.factors import PROJECTION_FACTORS, ProjectionFactor
from ratecalc.measures.filed import Filed
from ratecalc.measures.headlines import HEADLINES, as_filed
from ratecalc.measures.measure import Measure
from ratecalc.measures.mlr import priced_mlr
from ratecalc.measures.projection import ANNUAL_TREND, MORBIDITY
from ratecalc.measures.rate_changes import HIGHEST_CHANGE, LOWEST_CHANGE
from ratecalc.measures.stated import (
    Stated,
    exceeds,
    exchange_fee_share,
    first_stated,
    load,
    reaches,
    urrt_mean,
)
from ratecalc.methods import TooThin
from ratecalc.reading import kinds
from ratecalc.reading.memoranda import QUOTED, Memorandum, MemoStatement
from ratecalc.rules.authorities import COMPLETE_JUSTIFICATION
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.stated import cells_of
from ratecalc.rules.ties.identity import foreign_statements
from ratecalc.templates import field_of
from ratecalc.templates.dimensions import EXPERIENCE, MANUAL
from ratecalc.templates.letter import Letter
from ratecalc.templates.pa_data import T3
from ratecalc.templates.pa_development import T5, T5A, T6
from ratecalc.templates.pa_plans import T11
from ratecalc.templates.pa_summary import T15
from ratecalc.templates.urrt import PlanRates, Plans, Trend
from ratecalc.templates.urrt_legacy import Premium

_REWEIGHTED = 0.0025
"""How far a mean that no cell states may move with the weights that are chosen."""
_MLR_METHOD = 0.01
_UNSEEN_QUALITY = 0.02
_LOADS = ("admin", "taxes", "profit")


class Counterpart(NamedTuple):
    """A figure of the filing that a memorandum may mean. The likeliest is listed first."""

    stated: Stated
    slack: float = 0.0
    """Beyond rounding."""


def _cells(review: Review, *keys: Key) -> Iterator[Counterpart]:
    for key in keys:
        if (stated := first_stated(review, key)) is not None:
            yield Counterpart(stated)


def _measured(review: Review, measure: Measure, slack: float) -> Iterator[Counterpart]:
    if stated := measure.stated(review.development):
        yield Counterpart(stated, slack)


def _average(review: Review) -> Iterator[Counterpart]:
    requested = review.development.ground(REQUESTED, {})
    if isinstance(requested, Key):
        if (closer := as_filed(review.development, requested)) is not None:
            yield Counterpart(Stated(requested, closer))
        yield from _cells(review, requested)
    yield from _cells(review, Letter.average_change.key())
    # The URRT weights the plans differently, so it only stands in for the request.
    is_alone = not isinstance(requested, Key) and not review.figures.has_table(Letter)
    for federal in _cells(review, Plans.submission_change.key()):
        yield federal._replace(slack=review.parameters.urrt_change_gap * is_alone)


def _end(measure: Measure, letter: Field, summary: Field, review: Review) -> Iterator[Counterpart]:
    """A range may be taken over plans, or over plans and rating areas."""
    yield from _cells(review, letter.key())
    for end in _measured(review, measure, 0.0):
        is_federal = end.stated.key.field == Plans.change.id
        yield end._replace(slack=review.parameters.urrt_change_gap * is_federal)
    yield from _cells(review, summary.key())
    by_area = _cells(review, *(T11.change.key(*row) for row in review.figures.rows(T11.change)))
    if ordered := sorted(by_area, key=lambda each: each.stated.value):
        yield ordered[0 if measure is LOWEST_CHANGE else -1]


def _index_rate(review: Review) -> Iterator[Counterpart]:
    """The name is also used for a small group's later quarters, and for the experience period."""
    quarters = (T5A.allowed.key(*row) for row in review.figures.rows(T5A.allowed))
    past = T5.base.key(EXPERIENCE), Trend.base_total.key()
    if projected := list(_cells(review, *HEADLINES["index_rate"].sources)):
        yield from (*projected, *_cells(review, T5A.pool_allowed.key(), *quarters, *past))


def _market_adjusted(review: Review) -> Iterator[Counterpart]:
    return _cells(review, *HEADLINES["market_adjusted_index_rate"].sources)


def _trend(review: Review) -> Iterator[Counterpart]:
    is_stated = review.figures.has_table(T3)
    yield from _measured(review, ANNUAL_TREND, 0.0005 if is_stated else _REWEIGHTED)
    yield from _cells(review, T3.annual.key(EXPERIENCE), T3.annual.key(MANUAL), T15.trend.key())


def _factor(factor: ProjectionFactor, review: Review) -> Iterator[Counterpart]:
    """The URRT's factors adjust the experience alone: a manual rate has its own, unseen."""
    applied = factor.applied(Filed(review.development))
    in_exhibits = review.figures.has_table(T5)
    if not applied or not (in_exhibits or applied[0].weight == 1):
        return
    yield from (Counterpart(each.stated) for each in applied)
    yield from _measured(review, factor.measure, 0.0)
    if factor.urrt:
        yield from _cells(review, factor.urrt.key())
    if factor.id == MORBIDITY.name:
        yield from _measured(review, MORBIDITY, 0.0)


def _paid_to_allowed(review: Review) -> Iterator[Counterpart]:
    return _cells(review, T5.paid_to_allowed.key(), Premium.paid_to_allowed.key())


def _shares(names: Sequence[str], review: Review) -> Iterator[Counterpart]:
    """Issuers count the exchange's fee, quality expense and tax on profit in or out."""
    parts = [stated for name in names if (stated := load(review, name))]
    if len(parts) < len(names):
        return
    cited = (len(parts) > 1 and first_stated(review, T6.total.key())) or parts[0]
    whole = Stated(cited.key, sum(p.value for p in parts), sum(p.precision for p in parts))
    slack = _REWEIGHTED if cited.key.members else 0.0
    yield Counterpart(whole, slack)
    quality, commissions, income_tax = (
        review.figures.number(line.key()) or 0.0
        for line in (T6.quality, T6.commissions, T6.income_tax)
    )
    _, fee = exchange_fee_share(review) or (None, 0.0)
    apart = {
        "admin": (-quality, -commissions, -quality - commissions),
        "taxes": (fee, -income_tax, fee - income_tax),
        "profit": (income_tax,),
    }
    for amount in filter(None, apart[names[0]] if len(names) == 1 else (fee,)):
        yield Counterpart(whole._replace(value=whole.value + amount), slack + 0.0005)
    if len(names) == 1:
        yield from _cells(review, getattr(Premium, names[0]).key())
        if federal := urrt_mean(review, getattr(PlanRates, names[0])):
            yield Counterpart(federal, slack)


def _mlr(review: Review) -> Iterator[Counterpart]:
    """With the credibility adjustment or without, or claims over premium."""
    try:
        priced = priced_mlr(review)
    except TooThin:
        return
    slack = _MLR_METHOD + (0 if priced.quality else _UNSEEN_QUALITY)
    for ratio in (priced.ratio.unadjusted, priced.ratio.adjusted, priced.claims):
        yield Counterpart(Stated(priced.cited[0].key, ratio), slack)


_COUNTERPARTS: dict[str, Callable[[Review], Iterator[Counterpart]]] = {
    "average_change": _average,
    "lowest_change": partial(_end, LOWEST_CHANGE, Letter.minimum_change, T15.minimum_change),
    "highest_change": partial(_end, HIGHEST_CHANGE, Letter.maximum_change, T15.maximum_change),
    "index_rate": _index_rate,
    "market_adjusted_index_rate": _market_adjusted,
    "annual_trend": _trend,
    **{factor.id: partial(_factor, factor) for factor in PROJECTION_FACTORS},
    "paid_to_allowed": _paid_to_allowed,
    **{name: partial(_shares, [name]) for name in _LOADS},
    "retention": partial(_shares, _LOADS),
    "federal_mlr": _mlr,
}


@rule(
    "tie.memorandum",
    Severity.QUESTION,
    title="The memorandum states the figures of the exhibits, the URRT and the cover letter",
    authority=f"{COMPLETE_JUSTIFICATION}; 45 CFR 154.215(f) (the actuarial memorandum)",
    request="Please confirm which is right, and correct the other.",
)
def memorandum(review: Review) -> Iterator[Finding | NotRun]:
    if not review.bundle.documents_of(kinds.MEMORANDUM):
        raise NotRun("It needs the actuarial memorandum.")
    own = [each for each in review.bundle.memoranda if not foreign_statements(review, each)]
    if review.bundle.memoranda and not own:
        raise NotRun("The memorandum names another issuer, market or year.")
    names = [name for name in QUOTED if any(each.stating(name) for each in own)]
    if not names:
        raise NotRun("No sentence of the memorandum surely states one of this filing's figures.")
    untied = []
    for name in names:
        try:
            counterparts = list(_COUNTERPARTS[name](review))
        except InDoubt as stop:
            review.waiting[stop.doubt].add("tie.memorandum")
            yield NotRun(stop.doubt.reason)
            continue
        if not counterparts:
            untied.append(QUOTED[name][0])
        elif differing := _differing(review, own, name, counterparts):
            yield _finding(review, name, differing, counterparts[0].stated)
    if untied:
        gap = NotRun(f"No other document gives the {listing(untied, most=20, last='or')}.")
        if len(untied) == len(names):
            raise gap
        yield gap


def _differing(
    review: Review, memoranda: list[Memorandum], name: str, counterparts: list[Counterpart]
) -> list[MemoStatement]:
    """Less those of an earlier edition, filed beside one that has the figure right."""

    def ties(said: MemoStatement) -> bool:
        value = float(str(said.value))
        share = review.parameters.tie_tolerance if QUOTED[name][1] is PMPM else 0.0
        return any(
            not exceeds(
                abs(value - stated.value),
                max(said.precision + stated.precision + slack, share * abs(stated.value)),
            )
            for stated, slack in counterparts
        )

    verdicts = [(each, [s for s in each.stating(name) if not ties(s)]) for each in memoranda]
    revised = {each.version for each, off in verdicts if each.stating(name) and not off}
    return [said for each, off in verdicts if each.version not in revised for said in off]


def _finding(review: Review, name: str, differing: list[MemoStatement], other: Stated) -> Finding:
    label, unit = QUOTED[name]
    first, expected = differing[0], round(other.value, 6)
    is_coarse = unit is RATE_CHANGE and reaches(other.precision, COARSE_RATE_CHANGE.usual_precision)
    shown = (COARSE_RATE_CHANGE if is_coarse else unit).show(expected)
    if field_of(other.key).table is Letter:
        against = f"The cover letter gives {shown}"
    elif name == "federal_mlr":
        against = f"The retention in {other.table} leaves a federal MLR of {shown}"
    else:
        against = f"{other.table} gives {shown}"
    again = [str(each.source) for each in differing[1:] if each.source != first.source]
    return Finding(
        subject=name,
        title=f"The memorandum differs on the {label}",
        message=f"For the {label}, {first.source.cell} of the memorandum says "
        f"{quoted(first.sentence, 300)}{'' if first.sentence.endswith('.') else '.'} {against}."
        + (f" The memorandum also differs at {listing(again)}." if again else ""),
        cells=(*dict.fromkeys(each.source for each in differing), *cells_of(review, [other])),
        filed=first.value,
        expected=expected,
        unit=unit,
        cause=review.cause_among([other.key]) or "the memorandum's figures",
    )
