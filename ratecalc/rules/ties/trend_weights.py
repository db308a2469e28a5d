"""Whether Table 3 weights its trends by the claims that the URRT shows."""

from collections.abc import Iterator

from ratecalc.core.algebra.choices import First
from ratecalc.core.algebra.expressions import Expr
from ratecalc.core.units import PERCENT
from ratecalc.core.wording import listing
from ratecalc.development.formulas.shapes import over_months
from ratecalc.measures.effect import effect_between
from ratecalc.measures.stated import reaches
from ratecalc.rules.authorities import EFFECTIVE_REVIEW
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.templates import table_name
from ratecalc.templates.conditions import credible
from ratecalc.templates.dimensions import BASIS, CATEGORY, EXPERIENCE, MANUAL
from ratecalc.templates.pa_data import T3
from ratecalc.templates.urrt import Trend
from ratecalc.templates.urrt_legacy import Claims, Premium

# The weights are shares of base-period claims, and the URRT's manual is already trended.
_CLAIMS: dict[str, tuple[Expr, str]] = {
    EXPERIENCE: (First(Trend.base, Claims.pmpm), "experience-period claims"),
    MANUAL: (
        Claims.manual_pmpm / over_months(1 + T3.composite, T3.months),
        "manual claims before trend",
    ),
}

_ROUNDING = 0.0005


@rule(
    "tie.trend-weights",
    Severity.QUESTION,
    title="Table 3's weights are the URRT's shares of claims",
    authority=EFFECTIVE_REVIEW,
    request="Please give the source of the weights, or revise them to the URRT's shares.",
)
def trend_weights(review: Review) -> Iterator[Finding | NotRun]:
    shares = {
        basis: _shares(review, basis)
        for basis in review.figures.members(T3.weight, BASIS)
        if credible(review.figures, {BASIS: basis})
    }
    if not any(shares.values()):
        raise NotRun("It needs Table 3, and the URRT's claims by category on a credible basis.")
    for basis, by_category in shares.items():
        if by_category:
            yield from _differences(review, basis, by_category)
        else:
            table = table_name(T3.factor.key(basis))
            yield NotRun(f"{table} was not tied: the URRT does not split its claims by category.")


def _shares(review: Review, basis: str) -> dict[str, tuple[float, float]]:
    """Each category's weight, and its share of the URRT's claims."""
    graph, found = review.development, {}
    for category in review.figures.members(T3.weight, CATEGORY, {BASIS: basis}):
        weight = graph.value_of(T3.weight.key(basis, category))
        claims = graph.value_of(graph.ground(_CLAIMS[basis][0], {BASIS: basis, CATEGORY: category}))
        if weight is None or (weight and claims is None):
            return {}
        found[category] = weight, claims or 0.0
    total = sum(claims for _, claims in found.values())
    return {name: (weight, claims / total) for name, (weight, claims) in found.items() if total}


def _differences(
    review: Review, basis: str, shares: dict[str, tuple[float, float]]
) -> Iterator[Finding]:
    graph, (claims, described) = review.development, _CLAIMS[basis]
    gaps = {name: abs(weight - share) for name, (weight, share) in shares.items()}
    off = [name for name in gaps if gaps[name] > review.parameters.trend_weight_gap + 1e-9]
    if not off:
        return
    off.sort(key=lambda name: -gaps[name])
    weights = [T3.weight.key(basis, name) for name in off]
    terms = (graph.ground(claims, {BASIS: basis, CATEGORY: name}) for name in off)
    keys = [*weights, *(key for term in terms if term for key in graph.stated_inputs(term))]
    table = table_name(weights[0])
    pairs = (
        f"{CATEGORY.show(name)} at {PERCENT.show(shares[name][0])} against "
        f"{PERCENT.show(shares[name][1])}"
        for name in off
    )
    filed = {T3.weight.key(basis, name): weight for name, (weight, _) in shares.items()}
    urrt = {T3.weight.key(basis, name): share for name, (_, share) in shares.items()}
    effect, total = effect_between(graph, filed, urrt), sum(filed.values())
    remarks = f" They add up to {PERCENT.show(total)}, not 100%." * (abs(total - 1) > _ROUNDING)
    if index_gap := _index_gap(review):
        remarks += " The two documents therefore trend the same claims to different totals."
    yield Finding(
        subject=f"weights of {table}",
        title=f"The weights in {table} are not the URRT's shares of claims",
        message=(
            f"The trend weights in {table} differ from the shares of {described} on URRT "
            f"Worksheet 1: {listing(pairs)}.{remarks}"
        ),
        cells=tuple(review.figures.sources(keys)),
        filed=shares[off[0]][0],
        expected=round(shares[off[0]][1], 4),
        unit=PERCENT,
        key=weights[0],
        cause=review.cause_among(keys) or index_gap,
        effect=effect,
        basis="With the URRT's shares",
        clerical=not reaches(abs(effect or 0), review.parameters.materiality),
    )


def _index_gap(review: Review) -> str:
    """Other weights give other projected claims, so a gap in those is one matter with them."""
    return review.cause_among([Trend.trended_total.key(), Premium.allowed.key()])
