"""Whether every plan is rated with the same area, tobacco and calibration factors."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from statistics import median_low
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ratecalc.core.rounding import decimal
from ratecalc.core.units import FACTOR
from ratecalc.core.wording import counted
from ratecalc.measures.stated import by_plan, first_stated, leading
from ratecalc.rating.rates import Codes
from ratecalc.rules.authorities import FAIR_PREMIUMS, SINGLE_RISK_POOL
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.rate_findings import (
    allowed_cents,
    by_age,
    first_of,
    offered_rates,
    rate_finding,
    shared_cause,
    stray_base_rates,
)
from ratecalc.rules.rate_groups import AREAS_BY_PLAN, place
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import each_part
from ratecalc.rules.stated import cause_at, dispute
from ratecalc.templates.pa_plans import T10, T12, T13
from ratecalc.templates.urrt import Areas, PlanRates
from ratecalc.templates.vocabulary import BASE_AGE


@rule(
    "law.uniform-factors",
    Severity.ERROR,
    title="Area, tobacco and calibration factors are the same for every plan",
    authority=f"{FAIR_PREMIUMS}; {SINGLE_RISK_POOL}",
    request="Please apply one set of factors to all plans, and file corrected rates.",
)
def uniform_factors(review: Review) -> Iterator[Finding | NotRun]:
    parts = [_areas, _tobacco]
    # Only the later URRT shows each plan's rate on both sides of calibration.
    if review.figures.has_table(PlanRates):
        parts.append(_calibration)
    return each_part(review, *parts)


def _areas(review: Review) -> Iterator[Finding]:
    frame = offered_rates(review)
    # One wrong premium is no area factor.
    frame = frame[by_age(review, frame, BASE_AGE.__eq__, bool)].drop(stray_base_rates(frame).index)
    periods = [period for _, period in frame.groupby("effective")]
    for test in (_between_areas, _against_calibrated):
        if off := [each for period in periods for each in test(review, period)]:
            off.sort(key=lambda each: -abs(each["ratio"] / each["usual"] - 1))
            rates = pd.DataFrame(off)
            rate = first_of(rates)
            yield rate_finding(
                review,
                rates,
                AREAS_BY_PLAN,
                "The area factors that the rates imply differ by plan",
                "No one set of area factors leads from the plans' calibrated rates to the filed "
                f"rates. The age-21 rate of {place(rate)} is {decimal(rate.ratio, 4)} times its "
                f"{rate.base}, while for plan {rate.model} that ratio is {decimal(rate.usual, 4)}.",
                noun="age-21 rate",
                cause=AREAS_BY_PLAN,
            )
            return


def _stated_factors(review: Review, period: pd.DataFrame) -> dict[int, float]:
    stated = {
        int(area): first_stated(review, T13.proposed.key(str(area)), Areas.factor.key(str(area)))
        for area in period["area"].unique()
    }
    return {area: each.value for area, each in stated.items() if each and each.value > 0}


def _against_calibrated(review: Review, period: pd.DataFrame) -> Iterator[dict[Any, Any]]:
    """A plan sold in one area shows its area factor only against its calibrated rate."""
    calibrated = leading(review, T10.calibrated, PlanRates.calibrated)
    cents = {plan.id: stated.value * 100 for plan, stated in calibrated.items() if stated.value > 0}
    table, factors = review.bundle.rates, _stated_factors(review, period)
    ratio = period["non_tobacco"] / table.by_value("plan", cents.get)[period.index]
    level = ratio / table.by_value("area", factors.get)[period.index]
    own = level.groupby(table.groups("plan")[period.index]).transform("median")
    tolerance = review.parameters.tie_tolerance + 2 * FACTOR.usual_precision
    is_off = (level / own - 1).abs() > tolerance
    if not is_off.any():
        return
    frame = period.assign(ratio=ratio)[level.notna()]
    # Where every plan in an area is off alike, the stated factor is wrong, but it is one factor.
    ratios = {area: rows.set_index("plan")["ratio"] for area, rows in frame.groupby("area")}
    for row in frame.loc[is_off[is_off].index].to_dict("records"):
        model = (ratios[row["area"]] - row["ratio"]).abs().idxmax()
        usual = ratios[row["area"]][model]
        if abs(row["ratio"] / usual - 1) > tolerance:
            yield row | {
                "usual": usual,
                "expected": cents[row["plan"]] * usual,
                "base": "calibrated plan adjusted index rate",
                "model": model,
            }


def _between_areas(review: Review, period: pd.DataFrame) -> Iterator[dict[Any, Any]]:
    """Compares areas in pairs, since a plan need not cover every area."""
    by_area: dict[int, dict[str, int]] = {}
    columns = (period[name].tolist() for name in ("plan", "area", "non_tobacco"))
    for plan, area, cents in zip(*columns, strict=True):
        by_area.setdefault(area, {})[plan] = cents
    tolerance, factors = review.parameters.tie_tolerance, _stated_factors(review, period)
    conflicts = []
    for a, b in combinations(sorted(by_area), 2):
        ratios = {p: by_area[b][p] / cents for p, cents in by_area[a].items() if p in by_area[b]}
        if len(ratios) < 2 or max(ratios.values()) / min(ratios.values()) - 1 <= tolerance:
            continue
        # The plan that follows the stated factors sets the standard; else the middle one.
        aim = median_low(ratios.values())
        if a in factors and b in factors:
            aim = factors[b] / factors[a]
        model = min((abs(ratio - aim), plan) for plan, ratio in ratios.items())[1]
        for plan, ratio in ratios.items():
            gap = abs(ratio / ratios[model] - 1)
            rounding = (0.5 / by_area[area][p] for area in (a, b) for p in (plan, model))
            if gap > tolerance and gap > sum(rounding):
                conflicts.append((plan, a, b, model))
    if not conflicts:
        return
    rows: dict[Any, Any] = {(row["plan"], row["area"]): row for row in period.to_dict("records")}
    # A wrong rate conflicts with each of the plan's other areas, and they only with it.
    blame = Counter((plan, area) for plan, a, b, _ in conflicts for area in (a, b))
    found = {}
    for plan, a, b, model in conflicts:
        area, other = (a, b) if blame[plan, a] > blame[plan, b] else (b, a)
        usual = by_area[area][model] / by_area[other][model]
        found[plan, area] = rows[plan, area] | {
            "ratio": by_area[area][plan] / by_area[other][plan],
            "usual": usual,
            "expected": by_area[other][plan] * usual,
            "base": f"rate in Rating Area {other}",
            "model": model,
        }
    yield from found.values()


def _tobacco(review: Review) -> Iterator[Finding]:
    table, frame = review.bundle.rates, offered_rates(review)
    tobacco = frame["tobacco"].fillna(frame["non_tobacco"])
    ratio = tobacco / frame["non_tobacco"]
    bands = table.groups("effective", "age")[frame.index]
    if _are_alike(ratio.to_numpy(), bands, review.parameters.tie_tolerance):
        return
    # A plan's own factor is its median over areas, so that one wrong rate is not called a factor.
    own = ratio.groupby(table.groups("effective", "age", "plan")[frame.index]).transform("median")
    usual = own.groupby(bands).transform("quantile", 0.5, interpolation="lower")
    expected = frame["non_tobacco"] * usual
    allowed = np.maximum(expected * review.parameters.tie_tolerance, allowed_cents(review))
    is_off = (own - usual).abs() * frame["non_tobacco"] > allowed
    if is_off.any():
        off = frame.assign(tobacco=tobacco, ratio=ratio, usual=usual, expected=expected)[is_off]
        rate = first_of(off)
        model = frame[(own == rate.usual) & (frame["age"] == rate.age)]["plan"].iloc[0]
        yield rate_finding(
            review,
            off,
            "tobacco factors by plan",
            "Tobacco factors differ by plan",
            f"The plans are not rated with one set of tobacco factors. At age {rate.age}, the "
            f"tobacco rate of {place(rate)} is {decimal(rate.ratio, 3)} times its non-tobacco "
            "rate; for "
            f"plan {model} the factor is {decimal(rate.usual, 3)}.",
            tobacco=True,
            cause=shared_cause(review, off, T12.tobacco),
        )


def _are_alike(ratios: NDArray[Any], groups: Codes, tolerance: float) -> bool:
    """Within each group, as they nearly always are. No median need then be found."""
    least = np.full(groups.max() + 1, np.inf)
    np.minimum.at(least, groups, ratios)
    return bool((ratios <= least[groups] * (1 + tolerance)).all())


def _calibration(review: Review) -> Iterator[Finding]:
    before = by_plan(review, PlanRates.plan_adjusted)
    after = by_plan(review, PlanRates.calibrated)
    ratios = {p: after[p].value / before[p].value for p in after if p in before and before[p].value}
    if len(ratios) < 2:
        return
    factors = (PlanRates.age_calibration, PlanRates.area_calibration, PlanRates.tobacco_calibration)
    aim = review.development.value_of(
        review.development.ground(factors[0] * factors[1] * factors[2], {})
    ) or median_low(ratios.values())
    model = min(ratios, key=lambda plan: abs(ratios[plan] - aim))
    tolerance = review.parameters.tie_tolerance

    def is_off(calibrated: float, adjusted: float | None) -> bool:
        expected = (adjusted or 0) * ratios[model]
        return abs(calibrated - expected) > max(tolerance * expected, 0.02)

    # Against the recomputed rate too: a mistyped plan adjusted rate is no other calibration.
    off = [
        plan
        for plan in ratios
        if is_off(after[plan].value, before[plan].value)
        and is_off(after[plan].value, review.development.recomputed(before[plan].key))
    ]
    if off:
        plan, others = off[0], len(off) - 1
        more = f" The factor also differs for {counted(others, 'other plan')}." if others else ""
        yield dispute(
            review,
            after[plan],
            "calibration by plan",
            "Calibration differs by plan",
            f"{after[plan].said}, which is {decimal(ratios[plan], 4)} times its plan adjusted "
            "index rate; "
            f"for plan {model.id} that factor is {decimal(ratios[model], 4)}. One calibration "
            "must be "
            f"applied to all plans.{more}",
            expected=before[plan].value * ratios[model],
            beside=[before[plan], *(after[each] for each in off[1:])],
            cause=cause_at(review, after[plan].key),
        )
