"""The factors and reinsurance terms that the Department prescribes for the individual market."""

from collections.abc import Iterator
from typing import NamedTuple

from ratecalc.core.rounding import decimal
from ratecalc.measures.effect import effect_on_rate
from ratecalc.measures.stated import Stated, first_stated
from ratecalc.parameters import Setting
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.law.plan_design import SILVER, is_exchange_silver
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import (
    each_part,
    in_year,
    is_individual,
    only_in_pennsylvania,
    plan_year,
    required,
    resting_on,
)
from ratecalc.rules.stated import cause_at, dispute, everywhere, plan_listing
from ratecalc.templates.dimensions import EXPERIENCE, MANUAL
from ratecalc.templates.pa_development import T5
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.pa_summary import Continuance
from ratecalc.templates.urrt import PROJECTION, PlanRates, Projection

CSR_LOAD = (T10.csr_load, PlanRates.csr_load)
_TERMS = {
    "reinsurance_attachment": Continuance.attachment,
    "reinsurance_cap": Continuance.cap,
    "reinsurance_coinsurance": Continuance.coinsurance,
}


class PrescribedRange(NamedTuple):
    """Both ends are the same where one factor is prescribed."""

    low: Setting
    high: Setting

    def nearest(self, stated: Stated) -> float:
        return min(max(stated.value, self.low.value), self.high.value)

    def excludes(self, stated: Stated) -> bool:
        return stated.differs_from(self.nearest(stated))

    def __str__(self) -> str:
        return " to ".join(dict.fromkeys(decimal(end.value, 3) for end in self))


def _prescribed(review: Review, name: str) -> PrescribedRange:
    low = required(review, name)
    return PrescribedRange(low, review.parameters.setting(f"{name}_high") or low)


@rule(
    "law.prescribed-factor",
    Severity.ERROR,
    title="Morbidity, the CSR load and reinsurance are as the Department prescribes",
    authority="The Department's rate filing guidance for the plan year",
    request="Please use the prescribed value, and revise the exhibits and rates to match.",
)
def prescribed_factor(review: Review) -> Iterator[Finding | NotRun]:
    only_in_pennsylvania(review)
    if not is_individual(review):
        return each_part(review, _misplaced_csr)
    return each_part(review, _morbidity, _misplaced_csr, _csr, _reinsurance)


def _morbidity(review: Review) -> Iterator[Finding]:
    keys = [
        T5.morbidity.key(basis)
        for basis in (EXPERIENCE, MANUAL)
        if review.figures.number(T5.credibility.key(basis)) != 0
    ]
    # The URRT's factor adjusts only the experience, and may include reinsurance's effect.
    if not review.figures.has_table(T5) and review.figures.number(Projection.credibility.key()):
        keys = [Projection.morbidity.key()]
    factors = list(filter(None, (first_stated(review, key) for key in keys)))
    if not factors:
        raise NotRun("Morbidity was not checked: that needs Table 5.")
    prescribed = _prescribed(review, "morbidity_factor")
    off = sorted(filter(prescribed.excludes, factors), key=lambda s: s.value)
    if off:
        stated = off[0]
        expected = prescribed.nearest(stated)
        higher = stated.value > expected
        side = "above" if higher else "below"
        finding = dispute(
            review,
            stated,
            "morbidity factor",
            f"Morbidity is {side} the prescribed factor",
            f"{stated.said}, which is {side} the factor of {prescribed} that the "
            f"Department prescribes for {plan_year(review)}.",
            expected=expected,
            beside=off,
            effect=effect_on_rate(review.development, stated.key, stated.value, expected),
            severity=Severity.QUESTION if higher else None,
            request="Please give quantitative support for the excess, or remove it." * higher,
            cause=cause_at(review, stated.key),
        )
        yield resting_on(finding, *prescribed)


def _misplaced_csr(review: Review) -> Iterator[Finding]:
    loads = everywhere(review, *CSR_LOAD)
    if not loads:
        raise NotRun("The CSR load was not checked: that needs Table 10.")
    off = [
        (plan, stated)
        for plan, stated in loads
        if stated.differs_from(1)
        and (
            plan.metal not in ("", SILVER) or plan.on_exchange is False or not is_individual(review)
        )
    ]
    if off:
        stated = off[0][1]
        yield dispute(
            review,
            stated,
            "CSR load on other plans",
            "A CSR load is on a plan that is not on-exchange silver",
            f"{stated.table} applies a CSR load to {plan_listing(off)}. The load belongs only on "
            "individual silver plans sold on the exchange; for any other plan the factor is 1.",
            expected=1,
            beside=[each for _, each in off],
            effect=effect_on_rate(review.development, stated.key, stated.value, 1),
            request="Please remove the load from these plans, and file corrected rates.",
            cause=cause_at(review, stated.key),
        )


def _csr(review: Review) -> Iterator[Finding]:
    stated_loads = everywhere(review, *CSR_LOAD)
    if not stated_loads:
        raise NotRun("The CSR load was not checked: that needs Table 10.")
    loads = [(plan, stated) for plan, stated in stated_loads if is_exchange_silver(review, plan)]
    if not loads:
        return
    prescribed = _prescribed(review, "csr_factor")
    if off := [(plan, stated) for plan, stated in loads if prescribed.excludes(stated)]:
        stated = off[0][1]
        expected = prescribed.nearest(stated)
        finding = dispute(
            review,
            stated,
            "CSR factor",
            "The CSR factor is not the prescribed one",
            f"For {plan_year(review)} the Department prescribes a CSR factor of "
            f"{prescribed} on silver plans sold on the exchange. {stated.table} has "
            f"another for {plan_listing(off)}.",
            expected=expected,
            beside=[each for _, each in off],
            effect=effect_on_rate(review.development, stated.key, stated.value, expected),
            cause=cause_at(review, stated.key),
        )
        yield resting_on(finding, *prescribed)


def _reinsurance(review: Review) -> Iterator[Finding]:
    parameters, year = review.parameters, plan_year(review)
    if not review.figures.has_table(Continuance):
        if any(map(parameters.setting, _TERMS)):
            raise NotRun("Reinsurance terms were not checked: that needs the continuance tables.")
        return
    past = in_year(review, -2)
    for name, field in _TERMS.items():
        term, then = required(review, name), past.setting(name)
        projected, experience = (
            first_stated(review, field.key(period)) for period in (PROJECTION, EXPERIENCE)
        )
        # The experience period's table may instead show the terms of its own year.
        if experience and then and not experience.differs_from(then.value):
            experience = None
        if off := [s for s in (projected, experience) if s and s.differs_from(term.value)]:
            label = field.label.lower()
            finding = dispute(
                review,
                off[0],
                label,
                f"The {label} is not the state program's",
                f"{off[0].said}, but under the state reinsurance program for {year} it is "
                f"{field.unit.show(term.value)}.",
                expected=term.value,
                beside=off,
                cause=cause_at(review, off[0].key),
            )
            yield resting_on(finding, term)
