"""Questions on how experience is projected: credibility, trend and membership."""

import math
from collections.abc import Iterator

from ratecalc.core.rounding import decimal, percent
from ratecalc.core.units import COARSE_RATIO, PERCENT
from ratecalc.core.wording import listing
from ratecalc.measures.effect import effect_of_claims, effect_on_rate
from ratecalc.measures.projection import ANNUAL_TREND
from ratecalc.measures.stated import Stated, first_stated, projected_member_months, reaches
from ratecalc.methods import TooThin
from ratecalc.methods.credibility import credibility as square_root_rule
from ratecalc.methods.history import History, leading_basis, trend_history
from ratecalc.rules.authorities import EFFECTIVE_REVIEW
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.stated import dispute
from ratecalc.templates.dimensions import EXPERIENCE, MANUAL, TOTAL
from ratecalc.templates.pa_data import T1, T2, T3, T4
from ratecalc.templates.pa_development import T5
from ratecalc.templates.urrt import Experience, Plans, Projection
from ratecalc.templates.urrt_legacy import Claims, Premium


def _experience_months(review: Review) -> Stated | None:
    keys = T2.member_months.key(EXPERIENCE), T1.experience.key(TOTAL)
    return first_stated(review, *keys, Experience.member_months.key())


@rule(
    "review.credibility",
    Severity.QUESTION,
    title="The credibility given to experience is near the square-root rule's",
    authority=f"{EFFECTIVE_REVIEW}; ASOP No. 25 (credibility procedures)",
    request="Please state the credibility method and its standard for full credibility, and show "
    "how it complies with ASOP No. 25.",
)
def credibility(review: Review) -> Iterator[Finding]:
    keys = T5.credibility.key(EXPERIENCE), Projection.credibility.key(), Premium.credibility.key()
    filed, months = first_stated(review, *keys), _experience_months(review)
    if not filed or not months:
        raise NotRun("It needs the credibility and the experience period's member months.")
    parameters = review.parameters
    expected = square_root_rule(months.value, parameters.credibility_standard)
    if not reaches(abs(filed.value - expected), parameters.credibility_gap):
        return
    manuals = T5.adjusted.key(MANUAL), Projection.manual.key(), Claims.manual_total.key()
    owns = T5.adjusted.key(EXPERIENCE), Projection.adjusted.key(), Claims.projected_total.key()
    manual, own = (first_stated(review, each[keys.index(filed.key)]) for each in (manuals, owns))
    effect, compared = None, ""
    if manual and manual.value:
        if own:
            compared = (
                f" The experience projects to {own.shown} PMPM, the manual to {manual.shown}."
            )
        effect = effect_on_rate(review.development, filed.key, filed.value, expected)
    yield dispute(
        review,
        filed,
        "credibility",
        f"Experience is given {'more' if filed.value > expected else 'less'} credibility than "
        "its size suggests",
        f"{filed.table} gives {percent(filed.value)} credibility to experience of {months.shown} "
        "member "
        "months. The square-root rule, with full credibility at "
        f"{decimal(parameters.credibility_standard)} member months, gives {percent(expected)}."
        + compared,
        expected=expected,
        beside=[months],
        effect=effect,
        basis=f"At {percent(expected)}",
        request="Please state the credibility method and its standard for full credibility, and "
        f"show how it gives {percent(filed.value)} under ASOP No. 25."
        + " Please also give the source of the manual rate, and reconcile it to the experience."
        * (filed.value < expected),
    )


@rule(
    "review.trend",
    Severity.QUESTION,
    title="Trend is moderate, and near the filing's own history",
    authority="45 CFR 154.301(a)(4) (medical trend and utilization)",
    request="Please provide the data and calculations behind the cost and utilization trends, "
    "with the history normalized for age, area, benefits and morbidity.",
)
def trend(review: Review) -> Iterator[Finding | NotRun]:
    parameters = review.parameters
    filed, said = _annual_trend(review)
    history = None
    if review.figures.has_table(T4):
        try:
            history = trend_history(review.development)
        except TooThin as reason:
            yield NotRun(f"Trend was not compared with history. {reason}")
    elif review.in_pennsylvania:
        yield NotRun("Trend was not compared with history: that needs Table 4.")
    is_high = reaches(filed.value, parameters.high_trend)
    if not is_high and (not history or _bears_out(review, history, filed.value)):
        return
    message = f"{said}."
    if is_high:
        message += " A trend that high needs support."
    fitted = history.best.annual if history and _measures_trend(history) else None
    expected = parameters.high_trend if is_high and fitted is None else fitted
    yield dispute(
        review,
        filed,
        "trend",
        "Trend is high" if is_high else "Trend is not borne out by the filing's history",
        message + (_against(history) if history and not (is_high and fitted is None) else ""),
        expected=expected,
        beside=history.keys if history else (),
        unit=PERCENT,
        effect=None if expected is None else _trend_effect(review, filed.value, expected),
        basis=f"At {PERCENT.show(expected)}",
        # A high trend that the history exceeds has its support.
        severity=Severity.NOTE
        if expected is None or (is_high and expected > filed.value)
        else None,
        request=f"Please derive the {PERCENT.show(filed.value)} by benefit category, cost apart "
        "from utilization, from monthly claims normalized for age, area, benefits and morbidity.",
    )


def _bears_out(review: Review, history: History, trend: float) -> bool:
    """Any window over a steady membership is support enough."""
    fits = [fit for fit in history.fits if fit.stable] or list(history.fits)
    # Over two years a fit takes the seasons' slope for trend, so it counts only alone.
    fits = [fit for fit in fits if fit is not history.fits[0]] or fits
    return not all(reaches(abs(trend - fit.annual), review.parameters.trend_gap) for fit in fits)


def _measures_trend(history: History) -> bool:
    """Where members came or went, the latest two years alone show who stayed, and not trend."""
    best = history.best
    return best.stable and (best is not history.fits[0] or len(history.fits) == 1)


def _trend_effect(review: Review, filed: float, expected: float) -> float | None:
    keys = T3.months.key(leading_basis(review.development)), Claims.months.key()
    months = first_stated(review, *keys)
    try:
        ratio = math.pow((1 + expected) / (1 + filed), (months.value if months else 24) / 12)
    except (ArithmeticError, ValueError):
        return None
    return effect_of_claims(review.development, ratio)


def _annual_trend(review: Review) -> tuple[Stated, str]:
    if filed := first_stated(review, T3.annual.key(leading_basis(review.development))):
        return filed, f"{filed.table} projects an annual trend of {filed.shown}"
    if not (annual := ANNUAL_TREND.stated(review.development)):
        raise NotRun("It needs the trend, from Table 3 or the URRT.")
    return (
        annual,
        f"The trend factors of {annual.table} come to {PERCENT.show(annual.value)} a year",
    )


def _against(history: History) -> str:
    fits = listing(f"{COARSE_RATIO.show(f.annual)} over {f.months} months" for f in history.fits)
    sentence = (
        f" Exponential fits to the latest {history.measure.label} of {history.table} give annual "
        f"trends of {fits}."
    )
    unsteady = next((fit for fit in history.fits if not fit.stable), None)
    if unsteady:
        moved = "rose" if unsteady.membership_change > 0 else "fell"
        sentence += (
            f" Membership {moved} by {percent(abs(unsteady.membership_change))} within the last "
            f"{unsteady.months} months, so the history also reflects a change of population."
        )
    return sentence


@rule(
    "review.membership",
    Severity.QUESTION,
    title="Projected membership is near past and current membership",
    authority=f"{EFFECTIVE_REVIEW}; 45 CFR 154.301(a)(4) (the enrollee risk profile)",
    request="Please explain the projection, and how the change in membership is reflected in "
    "morbidity, risk adjustment and expenses.",
)
def membership(review: Review) -> Iterator[Finding]:
    projected, past = projected_member_months(review), _experience_months(review)
    current = first_stated(review, T1.current.key(TOTAL), Plans.enrollment.key(TOTAL))
    levels = {}
    is_enrolled = False
    if past and past.value > 0:
        levels[f"the experience period's {past.shown}"] = past.value
    if current and current.value > 0:
        year = current.value * 12
        gap = projected.value / year - 1 if projected else 0
        # A change that current enrollment already shows is a fact, and not an assumption.
        is_enrolled = not reaches(abs(gap), review.parameters.membership_gap)
        levels[f"the {decimal(year)} that {current.shown} current members would give in a year"] = (
            year
        )
    if not projected or not levels:
        raise NotRun("It needs projected member months, and past or current membership.")
    gaps = {name: projected.value / level - 1 for name, level in levels.items()}
    widest = max(gaps, key=lambda name: abs(gaps[name]))
    if reaches(abs(gaps[widest]), review.parameters.membership_gap):
        compared = " and ".join(
            f"{percent(abs(gap))} {'above' if gap > 0 else 'below'} {name}"
            if round(gap, 2)
            else f"level with {name}"
            for name, gap in gaps.items()
        )
        moves = {
            "rise" if gap > 0 else "fall"
            for gap in gaps.values()
            if reaches(abs(gap), review.parameters.membership_gap)
        }
        yield dispute(
            review,
            projected,
            "projected membership",
            "Membership has changed since the experience period"
            if is_enrolled
            else f"Membership is projected to {moves.pop()} markedly"
            if len(moves) == 1
            else "Projected membership is far from both past and current membership",
            f"{projected.table} projects {projected.shown} member months, which is {compared}.",
            expected=levels[widest],
            beside=[past, current],
            severity=Severity.NOTE if is_enrolled else None,
            request=f"Please show how the {projected.shown} was projected from current "
            "enrollment, and how the members who join or leave are reflected in morbidity, risk "
            "adjustment and expenses per member.",
        )
