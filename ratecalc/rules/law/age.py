"""The federal limits on rating by age."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ratecalc.core.rounding import decimal
from ratecalc.core.units import FACTOR
from ratecalc.measures.stated import exceeds
from ratecalc.rating.age_curve import federal_curve
from ratecalc.rating.rates import only
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.rate_findings import (
    ages,
    allowed_cents,
    by_age,
    first_of,
    offered_rates,
    rate_finding,
    rates_and_table,
    shared_cause,
    stray_base_rates,
    table_12,
)
from ratecalc.rules.rate_groups import BASE_RATES, dollars, place
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import plan_year, required, resting_on
from ratecalc.rules.stated import cause_at, dispute
from ratecalc.templates.pa_plans import T12
from ratecalc.templates.vocabulary import BASE_AGE, youngest

ADULT = int(BASE_AGE)


@rule(
    "law.age-curve",
    Severity.ERROR,
    title="Rates follow the federal age curve",
    authority="45 CFR 147.102(d) and (e) (uniform age bands and age curve)",
    request="Please rate every age on the federal default curve, and file corrected rates.",
)
def age_curve(review: Review) -> Iterator[Finding | NotRun]:
    applies = required(review, "federal_age_curve")
    if not applies.value:
        raise NotRun("The state has a curve of its own, which is not on file.")
    for result in rates_and_table(review, _curve_of_rates, _curve_of_table):
        yield resting_on(result, applies) if isinstance(result, Finding) else result


def _curve_of_table(review: Review) -> Iterator[Finding]:
    year = plan_year(review)
    by_age = {youngest(band): factor for band, factor in federal_curve(year).items()}
    off = {}
    for band, stated in table_12(review, T12.age).items():
        factor = by_age[max(age for age in by_age if age <= youngest(band))]
        if exceeds(abs(stated.value - factor), FACTOR.usual_precision):
            off[band] = stated, factor
    if off:
        (stated, factor), *others = off.values()
        more = f" It also departs from the curve at {ages(list(off)[1:])}." if others else ""
        yield dispute(
            review,
            stated,
            "age factors of Table 12",
            "Table 12 departs from the federal age curve",
            f"{stated.said}, where the federal age curve for {year} has "
            f"{decimal(factor, 3)}.{more}",
            expected=factor,
            beside=[each for each, _ in others],
            cause=cause_at(review, stated.key),
        )


def _curve_of_rates(review: Review) -> Iterator[Finding]:
    year, frame = plan_year(review), offered_rates(review)
    factors = by_age(review, frame, federal_curve(year).get)
    frame = only(frame.assign(factor=factors), ~np.isnan(factors))
    # The median, so that a wrong age-21 rate is blamed and not the other fifty.
    base = (frame["non_tobacco"] / frame["factor"]).groupby(frame["set"]).transform("median")
    expected = base * frame["factor"]
    is_off = (frame["non_tobacco"] - expected).abs() > allowed_cents(review)
    if is_off.any():
        off = frame.assign(expected=expected)[is_off]
        rate = first_of(off)
        yield rate_finding(
            review,
            off,
            "rates by age",
            "Rates depart from the federal age curve",
            f"The rates depart from the federal age curve for {year} at {ages(off['age'])}. The "
            f"rate at age {rate.age} of {place(rate)} is {dollars(rate.non_tobacco)}, where the "
            f"curve's factor of {decimal(rate.factor, 3)} gives {dollars(rate.expected)}.",
            cause=shared_cause(review, off, T12.age),
        )


@rule(
    "law.age-ratio",
    Severity.ERROR,
    title="Adults' rates vary with age by no more than the legal ratio",
    authority="45 CFR 147.102(a)(1)(iii) (the limit on age rating)",
    request="Please bring the adult rates within the limit, and file corrected rates.",
)
def age_ratio(review: Review) -> Iterator[Finding | NotRun]:
    limit = required(review, "age_ratio")
    for result in rates_and_table(review, _ratio_of_rates, _ratio_of_table):
        yield resting_on(result, limit) if isinstance(result, Finding) else result


def _ratio_of_table(review: Review) -> Iterator[Finding]:
    limit = required(review, "age_ratio").value
    factors = table_12(review, T12.age).items()
    adults = [stated for band, stated in factors if youngest(band) >= ADULT and stated.value > 0]
    if not adults:
        return
    low, high = (pick(adults, key=lambda stated: stated.value) for pick in (min, max))
    if exceeds(high.value, limit * low.value):
        # The curve starts at 1, so a lower factor is the one that is out of place.
        stated, other = (low, high) if exceeds(1, low.value) else (high, low)
        yield dispute(
            review,
            stated,
            "adult age factors of Table 12",
            f"Table 12's adult age factors span more than {limit:g} to 1",
            f"{high.said}, which is {decimal(high.value / low.value, 3)} times the factor of "
            f"{low.shown} "
            f"at age {low.key.members[0]}. Adults' rates may vary by at most {limit:g} to 1.",
            expected=high.value / limit if stated is low else low.value * limit,
            beside=[other],
            cause=cause_at(review, stated.key),
        )


def _ratio_of_rates(review: Review) -> Iterator[Finding]:
    limit, frame = required(review, "age_ratio").value, offered_rates(review)
    cents = frame["non_tobacco"].where(by_age(review, frame, youngest) >= ADULT)
    by_set = cents.groupby(frame["set"])
    most = by_set.transform("min") * limit
    is_off = cents > most + allowed_cents(review)
    if is_off.any():
        off = frame.assign(expected=most)[is_off]
        off = off.loc[(off["expected"] / off["non_tobacco"]).sort_values(kind="stable").index]
        rate = first_of(off)
        low = first_of(frame.loc[[by_set.get_group(rate.set).idxmin()]])
        base = rate.expected / limit
        finding = rate_finding(
            review,
            off,
            "adult rates",
            f"Adult rates span more than {limit:g} to 1",
            f"The rate at age {rate.age} of {place(rate)} is {dollars(rate.non_tobacco)}, which "
            f"is {decimal(rate.non_tobacco / base, 4)} times the rate of {dollars(base)} at age "
            f"{low.age}. Adults' rates may vary by at most {limit:g} to 1, which allows "
            f"{dollars(rate.expected)}.",
            cause=shared_cause(review, off, T12.age),
        )
        cell = review.bundle.rates.source(low)
        if low.Index in stray_base_rates(frame).index:
            # The span is too wide because its lowest rate is too low.
            least = round(rate.non_tobacco / limit / 100, 2)
            cells = (cell, *finding.cells)
            yield replace(finding, cells=cells, filed=base / 100, expected=least, cause=BASE_RATES)
        else:
            yield replace(finding, cells=(*finding.cells, cell))
