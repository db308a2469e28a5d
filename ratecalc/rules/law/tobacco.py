"""The federal limits on rating by tobacco use."""

from collections.abc import Iterator
from typing import NamedTuple

from ratecalc.core.rounding import decimal
from ratecalc.measures.stated import exceeds
from ratecalc.parameters import Setting
from ratecalc.rating.household import OF_AGE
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
    table_12,
)
from ratecalc.rules.rate_groups import dollars, place
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import plan_year, required, resting_on
from ratecalc.rules.stated import cause_at, dispute
from ratecalc.templates.pa_plans import T12


class Limit(NamedTuple):
    subject: str
    title: str
    ages: range
    most: float
    law: str
    settings: tuple[Setting, ...] = ()
    severity: Severity | None = None
    request: str = ""

    def covers(self, band: str) -> bool:
        """By its oldest age: one rate serves the old 0-20 band, whose oldest may use tobacco."""
        return int(band.split()[0].split("-")[-1]) in self.ages


@rule(
    "law.tobacco",
    Severity.ERROR,
    title="The tobacco load is within the legal ratio, and only at ages of legal use",
    authority="45 CFR 147.102(a)(1)(iv) (the limit on tobacco rating)",
    request="Please correct the tobacco factors, and file corrected rates.",
)
def tobacco(review: Review) -> Iterator[Finding | NotRun]:
    return rates_and_table(review, _of_rates, _of_table)


def _limits(review: Review) -> list[Limit]:
    ratio, legal_age = required(review, "tobacco_ratio"), required(review, "tobacco_age")
    only_if_legal = "A tobacco load may be applied only to those who may legally use tobacco"
    return [
        Limit(
            "tobacco ratio",
            f"The tobacco load is over {ratio.value:g} to 1",
            range(OF_AGE, 200),
            ratio.value,
            f"Rates may vary with tobacco use by at most {ratio.value:g} to 1.",
            (ratio,),
        ),
        Limit(
            "tobacco load on minors",
            f"There is a tobacco load under age {OF_AGE}",
            range(OF_AGE),
            1,
            f"{only_if_legal}, which no one under {OF_AGE} may.",
        ),
        Limit(
            "tobacco load under the legal age",
            f"There is a tobacco load under age {legal_age.value:g}",
            range(OF_AGE, int(legal_age.value)),
            1,
            f"{only_if_legal}, and in {plan_year(review)} the federal minimum age for its sale is "
            f"{legal_age.value:g}.",
            (legal_age,),
            Severity.QUESTION,
            "Please remove the load at these ages, or give the legal basis for it.",
        ),
    ]


def _of_table(review: Review) -> Iterator[Finding]:
    factors = table_12(review, T12.tobacco)
    for limit in _limits(review):
        off = {b: s for b, s in factors.items() if limit.covers(b) and exceeds(s.value, limit.most)}
        if off:
            stated, *others = off.values()
            more = f" The same holds at {ages(list(off)[1:])}." if others else ""
            finding = dispute(
                review,
                stated,
                f"{limit.subject} in Table 12",
                limit.title,
                f"{stated.said}. {limit.law}{more}",
                expected=limit.most,
                beside=others,
                severity=limit.severity,
                request=limit.request,
                cause=cause_at(review, stated.key),
            )
            yield resting_on(finding, *limit.settings)


def _of_rates(review: Review) -> Iterator[Finding]:
    frame = offered_rates(review)
    cents, tobacco = frame["non_tobacco"].to_numpy(), frame["tobacco"].to_numpy()
    for limit in _limits(review):
        most = cents * limit.most
        is_over = tobacco > most + allowed_cents(review)
        is_off = is_over & by_age(review, frame, limit.covers, bool)
        if is_off.any():
            off = frame.assign(expected=most)[is_off]
            rate = first_of(off)
            more = f" This occurs at {ages(off['age'])}." if off["age"].nunique() > 1 else ""
            finding = rate_finding(
                review,
                off,
                limit.subject,
                limit.title,
                f"The tobacco rate at age {rate.age} of {place(rate)} is {dollars(rate.tobacco)}, "
                f"which is {decimal(rate.tobacco / rate.non_tobacco, 3)} times the non-tobacco "
                "rate of "
                f"{dollars(rate.non_tobacco)}. {limit.law}{more}",
                tobacco=True,
                severity=limit.severity,
                request=limit.request,
                cause=shared_cause(review, off, T12.tobacco),
            )
            yield resting_on(finding, *limit.settings)
