"""Whether the plans' rates bring in the revenue that the filing says."""

from collections.abc import Iterator

from ratecalc.core.algebra.choices import First
from ratecalc.core.algebra.expressions import Expr, Mean
from ratecalc.core.algebra.terms import Term
from ratecalc.core.fields import Field
from ratecalc.core.keys import Key
from ratecalc.core.units import DOLLARS, PMPM
from ratecalc.development.judging import Judgement, judge_figure
from ratecalc.measures.plan_mix import premium_shares
from ratecalc.measures.premium import ADDED_REVENUE_FORMULA
from ratecalc.measures.stated import leading
from ratecalc.rules.authorities import EFFECTIVE_REVIEW
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.statements import working
from ratecalc.templates import describe
from ratecalc.templates.conditions import offered
from ratecalc.templates.dimensions import PERIOD, PLAN, TOTAL
from ratecalc.templates.letter import Letter
from ratecalc.templates.pa_development import T6
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PROJECTION, PlanClaims, PlanRates
from ratecalc.templates.urrt_legacy import LegacyPlans, Premium

_REQUIRED = First(T6.required_revenue, Premium.gross_premium)
_AVERAGE_PREMIUM = First(
    PlanClaims.premium_pmpm.at(PLAN, TOTAL),
    Mean(PLAN, PlanRates.plan_adjusted, PlanClaims.member_months, offered),
    LegacyPlans.plan_adjusted.at(PLAN, TOTAL),
    T10.calibrated.at(PLAN, TOTAL) * T10.calibration,
).at(PERIOD, PROJECTION)
# With the cause of the review question on each.
_PLAN_FACTORS: dict[str, tuple[str, *tuple[Field, ...]]] = {
    "catastrophic adjustment": (
        "catastrophic adjustment",
        T10.catastrophic,
        PlanRates.catastrophic,
    ),
    "network factors": ("network normalization", T10.network, PlanRates.network),
    "benefit richness factors": ("benefit richness normalization", T10.richness),
}


@rule(
    "tie.revenue",
    Severity.QUESTION,
    title="The plans' rates give the required revenue, and the added revenue that is stated",
    authority=EFFECTIVE_REVIEW,
    request="Please reconcile the two amounts, or correct the one that is wrong.",
)
def revenue(review: Review) -> Iterator[Finding | NotRun]:
    settings = review.parameters
    required = _judged(review, _REQUIRED, _AVERAGE_PREMIUM, settings.revenue_gap)
    added = _judged(review, Letter.added_revenue, ADDED_REVENUE_FORMULA, settings.added_revenue_gap)
    if not required and not added:
        raise NotRun("It needs Table 6's required revenue, or the cover letter's added revenue.")
    if not required:
        yield NotRun("Required revenue was not tied: that needs Table 6 and the plans' premiums.")
    elif not required[2].holds:
        yield _required_revenue(review, *required)
    if not added:
        if review.in_pennsylvania:
            yield NotRun("Added revenue was not tied: that needs the cover letter's figure.")
    elif not added[2].holds:
        yield _added_revenue(review, *added)


def _judged(
    review: Review, stated: Expr, estimate: Expr, gap: float
) -> tuple[Key, Term, Judgement] | None:
    graph = review.development
    key, term = graph.ground(stated, {}), graph.ground(estimate, {})
    if not isinstance(key, Key) or term is None:
        return None
    judgement = judge_figure(graph, key, term, gap)
    return (key, term, judgement) if judgement and judgement.expected else None


def _required_revenue(review: Review, key: Key, term: Term, judgement: Judgement) -> Finding:
    filed, expected, _ = judgement
    keys = [key, *review.development.stated_inputs(term)]
    cause, why = _plan_factor_behind(review, filed, expected)
    return Finding(
        subject="required revenue",
        title="The plans' rates do not give the required revenue",
        message=(
            f"{describe(key)} is {PMPM.show(filed)}, but the plans' average premium is "
            f"{PMPM.show(expected)}, according to {working(review.development, term)}. "
            f"The rates bring in {PMPM.show(abs(filed - expected))} PMPM "
            f"{'less' if expected < filed else 'more'} than the filing says that it needs.{why}"
        ),
        cells=tuple(review.figures.sources(keys)),
        filed=filed,
        expected=round(expected, 2),
        unit=PMPM,
        key=key,
        effect=filed / expected - 1,
        cause=review.cause_among(keys) or cause,
        request="Please show how the rest of the pool makes up the difference, or revise the "
        "factors so that the rates give the required revenue." * bool(why),
    )


def _plan_factor_behind(review: Review, required: float, premium: float) -> tuple[str, str]:
    """The cause and a sentence, where the gap closes once one plan factor is taken out."""
    shares = premium_shares(review)
    for name, (cause, *fields) in _PLAN_FACTORS.items():
        factors = {p: s.value for p, s in leading(review, *fields).items() if s.value > 0}
        without = premium * sum(share / factors.get(plan, 1) for plan, share in shares.items())
        if without > 0 and abs(required / without - 1) <= review.parameters.revenue_gap:
            return cause, (
                f" The gap comes from the {name}, without which the plans would average "
                f"{PMPM.show(without)}."
            )
    return "", ""


def _added_revenue(review: Review, key: Key, term: Term, judgement: Judgement) -> Finding:
    filed, expected, _ = judgement
    keys = [key, *review.development.stated_inputs(term)]
    return Finding(
        subject="added revenue",
        title="The added revenue does not follow from the rate change",
        message=(
            f"The cover letter puts the added annual revenue at {DOLLARS.show(filed)}, but the "
            f"change in rates over the projected member months gives {DOLLARS.show(expected)}, "
            f"from {working(review.development, term)}."
        ),
        cells=tuple(review.figures.sources(keys)),
        filed=filed,
        expected=float(round(expected)),
        unit=DOLLARS,
        clerical=True,
        key=key,
        cause=review.cause_among(keys),
    )
