"""Questions on the factors that adjust trended claims."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import prod

from ratecalc.core.rounding import decimal, percent
from ratecalc.core.units import FACTOR
from ratecalc.core.wording import listing
from ratecalc.development.graph import Development
from ratecalc.measures.effect import effect_between
from ratecalc.measures.factors import (
    MORBIDITY_FACTOR,
    PROJECTION_FACTORS,
    Applied,
    ProjectionFactor,
)
from ratecalc.measures.filed import Filed
from ratecalc.measures.stated import Stated, first_stated, reaches
from ratecalc.rules.authorities import SINGLE_RISK_POOL
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.review.risk_adjustment import transfer_in_words, transfer_move
from ratecalc.rules.standards import is_individual
from ratecalc.rules.stated import dispute
from ratecalc.templates.dimensions import MANUAL, PRIOR
from ratecalc.templates.pa_development import T9

_REQUESTS = {
    "morbidity": "Please derive the {} from the risk scores or claims of the members expected to "
    "stay, leave and join.",
    "demographics": "Please derive the {} from the age, sex and area mix of the experience and of "
    "the projection.",
    "plan_design": "Please derive the {} from each change in benefits or in the mix of plans, and "
    "the utilization that it induces.",
    "network": "Please derive the {} from the changes in providers and contracts, and show that "
    "none is also in trend.",
    "other": "Please list each item in the {} with its value, and show that none is also in trend "
    "or in another factor.",
}


@rule(
    "review.projection-factor",
    Severity.QUESTION,
    title="Morbidity, demographics, plan design and other factors are near 1, or as prescribed",
    authority=f"45 CFR 154.301(a)(4) (the enrollee risk profile, benefits); {SINGLE_RISK_POOL}",
    request="Please derive each factor from its data, or remove it.",
)
def projection_factor(review: Review) -> Iterator[Finding]:
    filed = Filed(review.development)
    factors = {factor: found for factor in PROJECTION_FACTORS if (found := factor.applied(filed))}
    if not factors:
        raise NotRun("It needs the projection factors of Table 5 or the URRT.")
    small = {}
    for factor, applied in factors.items():
        prescribed = _prescribed(review, factor)
        neutral, before = prescribed or 1.0, None if prescribed else _last_year(review, factor)
        if far := [each for each in applied if _is_far(review, each.stated.value, neutral)]:
            yield _far_from_neutral(review, factor, far, prescribed, before)
            if factor is MORBIDITY_FACTOR and far[0].weight:
                yield from _against_risk_adjustment(review, far[0].stated, neutral)
        elif before and _is_far(review, applied[0].stated.value, before):
            yield _far_from_last_year(review, factor, applied, before)
        elif not prescribed and applied[0].stated.differs_from(1):
            small[factor] = applied
    yield from _together(review, small)


def _is_far(review: Review, value: float, benchmark: float) -> bool:
    return reaches(abs(value / benchmark - 1), review.parameters.projection_factor_gap)


def _prescribed(review: Review, factor: ProjectionFactor) -> float | None:
    if factor is not MORBIDITY_FACTOR or not (review.in_pennsylvania and is_individual(review)):
        return None
    setting = review.parameters.setting("morbidity_factor")
    return setting.value if setting else None


def _last_year(review: Review, factor: ProjectionFactor) -> float | None:
    """As approved, else as Table 9 quotes it. Table 9's other factors are all in one."""
    stated = factor.blended(Filed(Development(review.prior.figures))) if review.prior else None
    if not stated and factor is MORBIDITY_FACTOR:
        stated = first_stated(review, T9.morbidity.key(PRIOR))
    return stated.value if stated and stated.value > 0 else None


def _effect(review: Review, applied: Sequence[Applied], value: float) -> float | None:
    if not any(each.weight for each in applied):
        return 0.0
    cells = {key: filed for each in applied for key, filed in each.cells.items()}
    return effect_between(review.development, cells, dict.fromkeys(cells, value))


def _applies(factor: ProjectionFactor, applied: Applied) -> str:
    stated = applied.stated
    whose = "the manual rate" if MANUAL in stated.key.members else "the experience"
    mean = ", on average over the benefit categories" * (len(set(applied.cells.values())) > 1)
    article = "an" if factor.name.strip("“")[0] in "aeiou" else "a"
    return (
        f"{stated.table} adjusts {whose} by {article} {factor.name} factor of "
        f"{decimal(stated.value, 3)}{mean}"
    )


def _question(
    review: Review,
    factor: ProjectionFactor,
    applied: Sequence[Applied],
    expected: float,
    title: str,
    message: str,
) -> Finding:
    stated = applied[0].stated
    if not applied[0].weight:
        message += " The experience has no credibility, so this cell does not move the rate."
    return dispute(
        review,
        stated,
        f"{factor.id} factor",
        f"The {factor.name} factor {title}",
        message,
        expected=expected,
        beside=[key for each in applied for key in each.cells],
        effect=_effect(review, applied, expected),
        basis=f"At {decimal(expected, 3)}",
        request=_REQUESTS[factor.id].format(decimal(stated.value, 3)),
    )


def _far_from_neutral(
    review: Review,
    factor: ProjectionFactor,
    far: Sequence[Applied],
    prescribed: float | None,
    before: float | None,
) -> Finding:
    neutral = prescribed or 1.0
    move = far[0].stated.value / neutral - 1
    message = f"{_applies(factor, far[0])}."
    title = f"{'raises' if move > 0 else 'lowers'} claims by {percent(abs(move), 1)}"
    if prescribed:
        message += f" The Department prescribes {decimal(prescribed, 3)}."
        title = f"is {percent(abs(move), 1)} {'above' if move > 0 else 'below'} the prescribed one"
    if before:
        message += f" Last year's was {decimal(before, 3)}."
    return _question(review, factor, far, neutral, title, message)


def _far_from_last_year(
    review: Review, factor: ProjectionFactor, applied: Sequence[Applied], before: float
) -> Finding:
    message = f"{_applies(factor, applied[0])}. Last year's was {decimal(before, 3)}."
    finding = _question(review, factor, applied, before, "is far from last year's", message)
    # An adjustment that has been dropped leaves nothing to derive.
    return (
        finding if applied[0].stated.differs_from(1) else replace(finding, severity=Severity.NOTE)
    )


def _together(review: Review, small: dict[ProjectionFactor, list[Applied]]) -> Iterator[Finding]:
    """Factors that each stay under the threshold, and together reach twice that."""
    leading = {factor: applied[0].stated for factor, applied in small.items()}
    product = prod(stated.value for stated in leading.values())
    if not reaches(abs(product - 1), 2 * review.parameters.projection_factor_gap) or not leading:
        return
    largest = max(leading.values(), key=lambda stated: abs(stated.value - 1))
    named = listing(f"{factor.name} ({decimal(s.value, 3)})" for factor, s in leading.items())
    yield dispute(
        review,
        largest._replace(value=product),
        "small factors together",
        f"Small factors together move claims by {percent(product - 1, 1, signed=True)}",
        f"The {named} factors of {largest.table} come to {decimal(product, 3)}.",
        expected=1,
        beside=list(leading.values()),
        unit=FACTOR,
        effect=_effect(review, [each for applied in small.values() for each in applied], 1.0),
        basis="Without them",
    )


def _against_risk_adjustment(
    review: Review, morbidity: Stated, neutral: float
) -> Iterator[Finding]:
    """A pool that grows sicker than the market's receives more, and a healthier one pays more."""
    move = transfer_move(review)
    is_sicker = morbidity.value > neutral
    if not move or not move.is_far or is_sicker == (move.projected.value > move.carried):
        return
    yield dispute(
        review,
        morbidity,
        "morbidity against risk adjustment",
        "Morbidity and risk adjustment point opposite ways",
        f"Morbidity of {decimal(morbidity.value, 3)} says that the members will be "
        f"{'sicker' if is_sicker else 'healthier'}, while the move in risk adjustment from "
        f"{transfer_in_words(move.past.value)} to {transfer_in_words(move.projected.value)} says "
        f"that they will be {'healthier' if is_sicker else 'sicker'} against the market. Both "
        f"{'raise' if is_sicker else 'lower'} the rate.",
        beside=[move.projected, move.past],
        request="Please state the change in statewide morbidity that reconciles the two.",
        cause=f"{MORBIDITY_FACTOR.id} factor",
    )
