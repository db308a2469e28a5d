"""Completion and credibility of the experience."""

from datetime import date
from itertools import accumulate, pairwise

from ratecalc.core.rounding import decimal, percent
from ratecalc.core.units import COARSE_PERCENT, DOLLARS, FACTOR, PMPM, TEXT
from ratecalc.estimates.display import Lines, Series, ValueTable, bars_of
from ratecalc.estimates.evidence import Evidence
from ratecalc.estimates.registry import Estimate, topic
from ratecalc.methods import TooThin
from ratecalc.methods.completion import THRESHOLD, chain_ladder, project_incomplete
from ratecalc.methods.credibility import credibility
from ratecalc.methods.history import month_number
from ratecalc.reading.supporting.layout import MOST_LAGS
from ratecalc.templates import table_name
from ratecalc.templates.dimensions import EXPERIENCE, MANUAL, MONTH
from ratecalc.templates.pa_data import T0, T2
from ratecalc.templates.pa_development import T5
from ratecalc.templates.supporting import Triangle
from ratecalc.templates.urrt import Experience, Projection
from ratecalc.templates.urrt_legacy import Claims, Premium

# Each document's credibility, with its experience rate, its manual rate and their blend.
_BLENDS = {
    T5.credibility.key(EXPERIENCE): (
        T5.adjusted.key(EXPERIENCE),
        T5.adjusted.key(MANUAL),
        T5.index_rate.key(),
    ),
    Projection.credibility.key(): (
        Projection.adjusted.key(),
        Projection.manual.key(),
        Projection.index_rate.key(),
    ),
    Premium.credibility.key(): (
        Claims.projected_total.key(),
        Claims.manual_total.key(),
        Premium.allowed.key(),
    ),
}
_SAME_CLAIMS = 0.005
"""A triangle is Table 2's if their paid claims are this close."""


@topic(
    "credibility",
    "Credibility of the experience",
    COARSE_PERCENT,
    method="The square root of the experience member months over the standard set for "
    "full credibility, at most 100%. The rest of the weight goes to the issuer's manual rate.",
    limits="The manual rate is taken as filed. Risk adjustment is left as it is, although a "
    "different population would also have a different transfer.",
    request="Please support the credibility given to the experience, or revise it.",
    filed=tuple(_BLENDS),
    left_to="review.credibility",
)
def formula_credibility(evidence: Evidence) -> Estimate:
    key = evidence.first(*_BLENDS) or next(iter(_BLENDS))
    filed = evidence.need(key)
    counts = (T2.member_months.key(EXPERIENCE), Experience.member_months.key())
    months, standard = evidence.need_first(*counts), evidence.parameters.credibility_standard
    ours = credibility(months, standard)
    actual, manual, blended = _BLENDS[key]
    summary = (
        f"The experience is given {percent(filed)} credibility. Its {decimal(months)} member "
        "months earn "
        f"{percent(ours, 1 if 0 < ours < 0.1 else 0)} against a standard of {decimal(standard)}."
    )
    priced = (ours == 1 or evidence.value(manual)) and (ours == 0 or evidence.value(actual))
    rate = evidence.development.recomputer({key: ours})(blended) if priced else None
    if rate is None:
        summary += " The filing lacks the rate that would take up the difference in weight."
    else:
        summary += f" The index rate would be {PMPM.show(rate)}."
    material = abs(ours - filed) >= (allowed := evidence.parameters.credibility_gap)
    if not material and round(ours - filed, 3):
        summary += f" A difference of under {allowed * 100:g} points is not questioned."
    table = ValueTable(
        {"Basis": TEXT, "Credibility": COARSE_PERCENT, "Index rate": PMPM},
        [
            ("Experience alone", 1.0, evidence.value(actual) or None),
            ("Filed", filed, evidence.value(blended)),
            ("Ours", ours, rate),
            ("Manual alone", 0.0, evidence.value(manual) or None),
        ],
    )
    return Estimate(
        ours=ours,
        summary=summary,
        overrides={} if rate is None else {key: ours},
        material=material,
        table=table,
        chart=bars_of("Projected allowed claims PMPM", table, "Index rate"),
        support=counts,
    )


@topic(
    "completion",
    "Completion of the experience",
    DOLLARS,
    method="Chain ladder on the paid claims triangle. Months that are less complete than the "
    "threshold take the PMPM of the latest twelve that reach it.",
    limits="It assumes that claims are paid as fast as before and that the oldest month is "
    "complete. It knows of no large open claim. Allowed claims are moved in proportion.",
    request="Please reconcile the completion of the experience with the triangle.",
    filed=(T2.ultimate.key(EXPERIENCE),),
    sheet=Triangle,
)
def completion(evidence: Evidence) -> Estimate:
    triangle = _paid_to_date(evidence)
    average = (evidence.figures.text(Triangle.average.key()) or "volume").lower()
    window = int(evidence.optional(Triangle.window.key())) or None
    completed = project_incomplete(
        chain_ladder(list(triangle.values()), average, window),
        [evidence.optional(Triangle.members.key(month)) for month in triangle],
        evidence.optional(Triangle.threshold.key(), THRESHOLD),
    )
    by_month = dict(zip(triangle, completed, strict=True))
    period = {month: by_month[month] for month in _experience_months(evidence, list(triangle))}
    basis = _basis_of(evidence, sum(month.paid for month in period.values()))
    key = T2.ultimate.key(basis)
    filed, ours = evidence.need(key), sum(month.ultimate for month in period.values())
    moved = (key, T2.cost_sharing.key(basis), T2.allowed.key(basis))
    return Estimate(
        key=key,
        ours=ours,
        summary=f"{table_name(key)} completes the experience to {DOLLARS.show(filed)}. The paid "
        f"claims triangle gives {DOLLARS.show(ours)}, with {average} averages.",
        overrides=evidence.scaled(ours / filed, *moved),
        table=ValueTable(
            {"Month": TEXT, "Paid": DOLLARS, "Completion": FACTOR, "Ultimate": DOLLARS, "By": TEXT},
            [
                (
                    MONTH.show(name),
                    *(month.paid, month.completion, month.ultimate),
                    "Recent PMPM" if month.projected else "Chain ladder",
                )
                for name, month in period.items()
            ],
        ),
        chart=Lines(
            "Claims by month incurred",
            DOLLARS,
            list(by_month),
            (
                Series("Paid", [month.paid for month in completed]),
                Series("Ultimate", [month.ultimate for month in completed]),
            ),
        ),
    )


def _paid_to_date(evidence: Evidence) -> dict[str, list[float]]:
    """Zeros after the last payment of all are months yet to come, not months with nothing paid."""
    payments = {
        (month, int(lag)): amount
        for month, lag in evidence.figures.rows(Triangle.paid)
        if (amount := evidence.value(Triangle.paid.key(month, lag)))
    }
    if not payments:
        raise TooThin("The paid claims triangle has no payments.")
    end = max(month_number(month) + lag for month, lag in payments)
    months = sorted({*evidence.figures.members(Triangle.paid, MONTH)})
    rows = {
        month: [payments.get((month, lag), 0.0) for lag in range(min(lags, MOST_LAGS))]
        for month in months
        if (lags := end - month_number(month) + 1) > 0
    }
    starts = [row[:6] for row in rows.values() if len(row) >= 6]
    rising = [row for row in starts if all(0 < a <= b for a, b in pairwise(row[1:]))]
    if 2 * len(rising) > len(starts):
        raise TooThin(
            "The paid claims triangle seems to hold running totals. It needs what was paid in "
            "each month."
        )
    return {month: list(accumulate(row)) for month, row in rows.items()}


def _experience_months(evidence: Evidence, listed: list[str]) -> list[str]:
    start, end = (evidence.figures.date(f.key()) for f in (T0.experience_start, T0.experience_end))
    if not (isinstance(start, date) and isinstance(end, date)):
        raise TooThin("It needs the base period from Table 0.")
    first, last = f"{start:%Y-%m}", f"{end:%Y-%m}"
    months = [month for month in listed if first <= month <= last]
    if len(months) < max(month_number(last) - month_number(first) + 1, 1):
        raise TooThin("The paid claims triangle lacks some months of the experience period.")
    return months


def _basis_of(evidence: Evidence, paid: float) -> str:
    for basis in (EXPERIENCE, MANUAL):
        stated = evidence.optional(T2.paid.key(basis))
        # Some issuers count capitation in Table 2's paid claims, and no triangle has it.
        capitation = sum(
            evidence.optional(field.key(basis))
            for field in (T2.ehb_capitation, T2.non_ehb_capitation)
        )
        if any(abs(paid - each) <= _SAME_CLAIMS * paid for each in (stated, stated - capitation)):
            return basis
    raise TooThin(
        f"The triangle has {DOLLARS.show(paid)} paid for the experience period, which is neither "
        "Table 2's paid claims nor Table 2b's. It is of other claims, or of another date."
    )
