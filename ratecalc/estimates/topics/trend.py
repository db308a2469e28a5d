"""Trend, from Table 4's history and from units and costs."""

from collections.abc import Callable
from statistics import geometric_mean

from ratecalc.core.keys import Key
from ratecalc.core.rounding import decimal, percent
from ratecalc.core.units import COARSE_PERCENT, COUNT, FACTOR, PERCENT, PMPM, TEXT
from ratecalc.estimates.display import Band, Lines, Series, ValueTable, bars_of
from ratecalc.estimates.evidence import Evidence
from ratecalc.estimates.registry import Estimate, topic
from ratecalc.methods import TooThin
from ratecalc.methods.factors import calibration
from ratecalc.methods.history import History, leading_basis, trend_history
from ratecalc.methods.pricing import trend_factor
from ratecalc.methods.trend import UnitTrend, Usage, unit_trend
from ratecalc.templates.conditions import small_group
from ratecalc.templates.dimensions import BASIS, CATEGORIES, CATEGORY, EXPERIENCE, MANUAL, QUARTER
from ratecalc.templates.pa_data import T3
from ratecalc.templates.pa_development import T5A
from ratecalc.templates.supporting import CALENDAR_YEAR, Units
from ratecalc.templates.urrt import Trend

_ANNUAL = (T3.annual.key(EXPERIENCE), T3.annual.key(MANUAL))
WIDEST_INTERVAL = 0.20
"""An interval of annual trend that is wider than this says nothing of use."""


@topic(
    "trend-history",
    "Annual trend, against the filing's history",
    PERCENT,
    method="An exponential fit to Table 4's monthly PMPM (Table 4b's where the manual leads) over "
    "24, 36 and 48 months. Ours is the longest window in which membership moved by half or less.",
    limits="History is not adjusted for changes in age, plan mix, morbidity or season, and the "
    "interval takes months as independent, so the true uncertainty is wider.",
    request="Please reconcile the selected trend with this history.",
    filed=_ANNUAL,
    left_to="review.trend",
)
def from_history(evidence: Evidence) -> Estimate:
    history = trend_history(evidence.development)
    key, fit = T3.annual.key(history.basis), history.best
    filed = evidence.need(key)
    interval = f"{percent(fit.low, 1)} to {percent(fit.high, 1)}"
    doubt = fit.warning
    if not doubt and fit.high - fit.low > WIDEST_INTERVAL:
        doubt = f"The {fit.months}-month fit has a 95% interval of {interval}."
    if doubt:
        longer = [each.warning for each in history.fits[1:] if each.warning][-1:]
        summary = " ".join([f"{history.table} is too unsteady to give a trend.", doubt, *longer])
    else:
        summary = (
            f"The filed annual trend is {percent(filed, 2)}. The last {fit.months} months of "
            f"{history.table} give {percent(fit.annual, 2)}, with a 95% interval of {interval}."
        )
    ratio = (1 + fit.annual) / (1 + filed)
    return Estimate(
        key=key,
        ours=None if doubt else fit.annual,
        summary=summary,
        overrides={} if doubt else _retrended(evidence, history.basis, ratio),
        material=not doubt
        and not fit.low <= filed <= fit.high
        and min(abs(each.annual - filed) for each in history.fits if each.stable)
        >= evidence.parameters.trend_gap,
        table=ValueTable(
            {"Measure": TEXT}
            | dict.fromkeys(("Annual trend", "Low", "High", "Membership change"), COARSE_PERCENT)
            | {"Warning": TEXT},
            [
                *(
                    (f"{f.months} months", f.annual, f.low, f.high, f.membership_change, f.warning)
                    for f in history.fits
                ),
                ("Year over year", history.year_over_year, None, None, None, ""),
                ("Filed", filed, None, None, None, ""),
            ],
        ),
        chart=_history_chart(history, filed),
        support=history.keys[-fit.months :][:1],
    )


def _history_chart(history: History, filed: float) -> Lines:
    fit = history.best
    before: list[float | None] = [None] * (len(history.months) - fit.months)
    fitted, low, high = ([*before, *column] for column in zip(*fit.curve, strict=True))
    # Both lines pass through the middle of the window, so that only their slopes differ.
    centre, middle = geometric_mean(band.fitted for band in fit.curve), (fit.months - 1) / 2
    as_filed = [centre * trend_factor(filed, month - middle) for month in range(fit.months)]
    return Lines(
        f"{history.table}, {history.measure.label}",
        PMPM,
        history.months,
        (
            Series("Actual", history.pmpm),
            Series(f"{fit.months}-month fit", fitted),
            Series("Filed trend", [*before, *as_filed]),
        ),
        Band("95% interval of the fit", low, high),
    )


def _retrended(evidence: Evidence, basis: str, ratio: float) -> dict[Key, float]:
    """Table 3's inputs, with every category's annual factor multiplied by this ratio."""
    overrides = {}
    for category in evidence.figures.members(T3.composite, CATEGORY, {BASIS: basis}):
        computed = evidence.development.source_term(T3.composite.key(basis, category))
        key = (T3.cost if computed else T3.composite).key(basis, category)
        if (trend := evidence.value(key)) is not None:
            overrides[key] = (1 + trend) * ratio - 1
    return overrides


@topic(
    "trend-units",
    "Annual trend, against units and costs",
    PERCENT,
    method="The yearly change in cost per unit and in units per member, by category, from the "
    "first year given to the last, combined at the filing's own weights.",
    limits="Past change is not a forecast: new contracts, drugs and shifts in mix are not in it. "
    "Induced demand, and categories without data, stay as filed.",
    request="Please support the difference between the observed and the selected trend.",
    filed=_ANNUAL,
    sheet=Units,
    overlaps=("review.trend",),
)
def from_units(evidence: Evidence) -> Estimate:
    categories = evidence.figures.members(Units.allowed, CATEGORY)
    observed = {category: _observed(evidence, category) for category in categories}
    if not observed:
        raise TooThin("The supporting exhibit has no allowed claims.")
    basis = leading_basis(evidence.development)
    overrides: dict[Key, float] = {}
    if evidence.value(T3.annual.key(basis)) is not None:
        key, filed = T3.annual.key(basis), evidence.need(T3.annual.key(basis))
        for category, trend in observed.items():
            if evidence.development.source_term(T3.composite.key(basis, category)):
                overrides[T3.cost.key(basis, category)] = trend.cost
                overrides[T3.utilization.key(basis, category)] = trend.utilization
            else:
                overrides[T3.composite.key(basis, category)] = trend.combined
        ours = evidence.development.recomputer(overrides)(key)
        by_category = {c: evidence.value(T3.composite.key(basis, c)) for c in observed}
    else:
        key = Trend.trended_total.key()
        for category, trend in observed.items():
            for cost, use in (
                (Trend.cost_1, Trend.utilization_1),
                (Trend.cost_2, Trend.utilization_2),
            ):
                overrides[cost.key(category)] = 1 + trend.cost
                overrides[use.key(category)] = 1 + trend.utilization
        base, after = Trend.base_total.key(), evidence.development.recomputer(overrides)
        if (filed_or_none := _annual(evidence.value, base, key)) is None:
            raise TooThin("It needs the filed trend from Table 3 or URRT Worksheet 1.")
        filed, ours = filed_or_none, _annual(after, base, key)
        by_category = {
            c: _annual(evidence.value, Trend.base.key(c), Trend.trended.key(c)) for c in observed
        }
    if ours is None:
        raise TooThin("The filed trend cannot be recomputed from its categories.")
    table = ValueTable(
        {"Category": TEXT} | dict.fromkeys(("Cost", "Utilization", "Ours", "Filed"), PERCENT),
        [(CATEGORIES[c].text, *t, t.combined, by_category[c]) for c, t in observed.items()],
    )
    return Estimate(
        key=key,
        filed=filed,
        ours=ours,
        summary=f"The filed annual trend is {percent(filed, 2)}. The units and costs in the "
        "supporting "
        f"exhibits give {percent(ours, 2)}.",
        overrides=overrides,
        table=table,
        chart=bars_of("Annual trend by category", table, "Filed", "Ours"),
    )


def _annual(value: Callable[[Key], float | None], base: Key, trended: Key) -> float | None:
    """The URRT trends by two years."""
    before, after = value(base), value(trended)
    return (after / before) ** 0.5 - 1 if before and after and after / before > 0 else None


def _observed(evidence: Evidence, category: str) -> UnitTrend:
    name = CATEGORIES[category].text
    years = sorted(evidence.figures.members(Units.allowed, CALENDAR_YEAR, {CATEGORY: category}))
    if len(years) < 2:
        raise TooThin(f"{name} has one year of units and costs, and a trend needs two.")
    fields = (Units.allowed, Units.units, Units.member_months)
    first, last = (
        Usage(*(evidence.need(field.key(category, year)) for field in fields))
        for year in (years[0], years[-1])
    )
    fewest = min(first.member_months, last.member_months)
    if fewest < (standard := evidence.parameters.credibility_standard):
        raise TooThin(
            f"{name} rests on {decimal(fewest)} member months a year, "
            f"short of the {decimal(standard)} that are credible."
        )
    return unit_trend(first, last, int(years[-1]) - int(years[0]))


@topic(
    "quarterly-rates",
    "Small-group quarterly trend",
    FACTOR,
    method="The first quarter's rate, trended to each later quarter at Table 3's annual trend. "
    "The pool's factor is the mean over renewing member months.",
    limits="Premium may fairly trend faster than allowed claims, as deductibles stay fixed.",
    request="Please support a quarterly trend that differs from the annual trend.",
)
def quarterly(evidence: Evidence) -> Estimate | None:
    if not small_group(evidence.figures, {}):
        return None
    quarters = evidence.figures.members(T5A.factor, QUARTER)
    if not quarters:
        raise TooThin("It needs Table 5A.")
    annual = evidence.need(T3.annual.key(leading_basis(evidence.development)))
    # Quarterly factors are often typed to two decimals, so they are taken from their trend.
    filed = {q: evidence.development.require(T5A.factor.key(q)) for q in quarters}
    ours = {q: trend_factor(annual, evidence.need(T5A.months.key(q))) for q in quarters}
    renewing = {q: evidence.optional(T5A.renewing.key(q)) for q in quarters}
    if not any(renewing.values()):
        renewing = dict.fromkeys(quarters, 1.0)
    before, after = calibration(filed, renewing), calibration(ours, renewing)
    base = evidence.need(T5A.base.key(quarters[0]))
    table = ValueTable(
        {"Quarter": TEXT, "Weight": COUNT, "Filed": FACTOR, "Ours": FACTOR, "Our index rate": PMPM},
        [(q, renewing[q], filed[q], ours[q], base * ours[q]) for q in quarters],
    )
    return Estimate(
        key=T5A.factor.key(quarters[-1]),
        filed=before,
        ours=after,
        summary=f"Table 5A's quarterly factors average {decimal(before, 4)}. At the filed annual "
        "trend "
        f"of {percent(annual, 2)} they would average {decimal(after, 4)}.",
        overrides={T5A.trend.key(q): annual for q in quarters},
        effect=after / before - 1,
        table=table,
        chart=bars_of("Trend factor by quarter", table, "Filed", "Ours"),
        support=[T5A.trend.key(quarters[-1])],
    )
