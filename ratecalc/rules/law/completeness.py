"""Whether everyone who may buy a plan has exactly one price for it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from typing import Any

from ratecalc.core.figures import Source
from ratecalc.core.units import DATE, PMPM
from ratecalc.core.wording import counted, listing
from ratecalc.rating.age_curve import federal_curve
from ratecalc.rating.rates import RateSet
from ratecalc.rules.authorities import COMPLETE_JUSTIFICATION
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.rate_findings import ages
from ratecalc.rules.rate_groups import MOST_CELLS, dollars, extent, place
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import plan_year
from ratecalc.rules.stated import cells_of
from ratecalc.templates.dimensions import quarter_of
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.rates import RatesTable
from ratecalc.templates.urrt import Plans

DAY = timedelta(days=1)
Fault = tuple[RateSet, str, str | None]
"""A set of rates, what is wrong with it, and the age whose row to cite (else its first)."""


@rule(
    "law.rates-complete",
    Severity.ERROR,
    title="Every offered plan has one positive rate for each age, all year",
    authority=f"45 CFR 147.102(d) (uniform age bands); {COMPLETE_JUSTIFICATION}",
    request="Please file a complete Rates Table.",
)
def rates_complete(review: Review) -> Iterator[Finding]:
    if not review.bundle.rates:
        raise NotRun("It needs the federal Rates Table.")
    yield from _unrated_plans(review)
    yield from _not_positive(review)
    offered = {plan.id for plan in review.bundle.plans}
    sets = [each for each in review.bundle.rates.sets if each.plan in offered]
    tests: dict[str, Callable[[Review, list[RateSet]], Iterator[Fault]]] = {
        "Ages are missing from the Rates Table": _missing_ages,
        "Ages are repeated in the Rates Table": _repeated_ages,
        "The rates do not cover the year exactly once": _periods,
    }
    for title, test in tests.items():
        if faults := list(test(review, sets)):
            others = len({each[:2] for each, _, _ in faults}) - 1
            where = counted(others, "other combination")
            more = f" The same kind of fault is in {where} of plan and area." if others else ""
            yield Finding(
                subject=test.__name__.strip("_").replace("_", " "),
                title=title,
                message=faults[0][1] + more,
                cells=_cells(review, faults[:MOST_CELLS]),
            )


def _unrated_plans(review: Review) -> Iterator[Finding]:
    rated = set(review.bundle.rates.firsts["plan"])
    unrated = [plan.id for plan in review.bundle.plans if plan.id not in rated]
    if unrated:
        keys = [field.key(plan) for plan in unrated for field in (T10.plan_id, Plans.plan_id)]
        yield Finding(
            subject="plans without rates",
            title="An offered plan has no rates",
            message=f"The filing offers {counted(len(unrated), 'plan')} for which the Rates Table "
            f"has no rates: {listing(unrated)}.",
            cells=cells_of(review, keys),
            omission=True,
        )


def _not_positive(review: Review) -> Iterator[Finding]:
    table, frame = review.bundle.rates, review.rates_of_offered_plans
    is_off = (frame["non_tobacco"] <= 0) | (frame["tobacco"] <= 0)
    if is_off.any():
        off: list[Any] = list(frame[is_off].itertuples())
        rate = off[0]
        tobacco = rate.non_tobacco > 0
        cents = rate.tobacco if tobacco else rate.non_tobacco
        yield Finding(
            subject="rates that are not positive",
            title="A rate is not positive",
            message=f"The {'tobacco ' * tobacco}rate at age {rate.age} of {place(rate)} is "
            f"{dollars(cents)}. Every rate must be above zero."
            + (f" It touches {extent(off)}." if len(off) > 1 else ""),
            cells=tuple(table.source(r, tobacco=r.non_tobacco > 0) for r in off[:MOST_CELLS]),
            filed=float(cents) / 100,
            unit=PMPM,
        )


def _missing_ages(review: Review, sets: list[RateSet]) -> Iterator[Fault]:
    year = plan_year(review)
    bands = federal_curve(year)
    complete = list(bands)
    for each in sets:
        if each.ages == complete:
            continue
        where = each.plan, str(each.area), quarter_of(each.effective.month)
        # A rate that is there but cannot be read is reported as that.
        missing = [
            band
            for band in bands.keys() - set(each.ages)
            if not review.figures.get(RatesTable.rate.key(*where, band))
        ]
        foreign = [band for band in each.ages if band not in bands]
        faults = [f"have no rate at {ages(missing)}"] if missing else []
        if foreign:
            faults.append(f"have one at {ages(foreign)}, outside the age bands of {year}")
        if faults:
            yield each, f"The rates of {each} {', and '.join(faults)}.", next(iter(foreign), None)


def _repeated_ages(review: Review, sets: list[RateSet]) -> Iterator[Fault]:
    for each in sets:
        if len(set(each.ages)) < len(each.ages):
            repeated = [band for band, count in Counter(each.ages).items() if count > 1]
            yield each, f"The rates of {each} list {ages(repeated)} more than once.", repeated[0]


def _periods(review: Review, sets: list[RateSet]) -> Iterator[Fault]:
    by_place = defaultdict(list)
    for each in sets:
        by_place[each.plan, each.area].append(each)
    opening = min((each.effective for each in sets), default=date.min)
    for (plan, area), periods in by_place.items():
        subject = f"Plan {plan} in Rating Area {area}"
        # A plan may be introduced later in the year.
        introduced = review.figures.date(Plans.effective_date.key(plan)) or opening
        due = min(max(opening, introduced), periods[0].effective)
        for each in periods:
            if each.effective > due:
                yield each, f"{subject} has no rates {_span(due, each.effective - DAY)}.", None
            elif each.effective < due:
                span = _span(each.effective, min(due - DAY, each.expiration))
                yield each, f"{subject} has two sets of rates {span}.", None
            due = max(due, min(each.expiration, date.max - DAY) + DAY)
        if due <= (last := date(opening.year, 12, 31)):
            yield periods[-1], f"{subject} has no rates {_span(due, last)}.", None


def _span(first: date, last: date) -> str:
    return f"from {DATE.show(first)} to {DATE.show(last)}"


def _cells(review: Review, faults: list[Fault]) -> tuple[Source, ...]:
    table = review.bundle.rates
    rows: dict[tuple[Any, ...], Any] = {}
    for rate in table.frame.itertuples():
        where = (rate.plan, rate.area, rate.effective, rate.expiration)
        rows.setdefault((*where, None), rate)
        rows[*where, rate.age] = rate
    return tuple(dict.fromkeys(table.source(rows[*each[:4], age]) for each, _, age in faults))
