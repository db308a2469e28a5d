"""Trend from monthly history, and from units and costs."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp, expm1, fsum, log, sqrt
from statistics import fmean, linear_regression
from typing import NamedTuple

from ratecalc.core.rounding import percent
from ratecalc.methods import TooThin
from ratecalc.methods.factors import weighted_mean
from ratecalc.methods.student import critical_value

WINDOWS = (24, 36, 48)
CONFIDENCE = 0.95
STABLE_MEMBERSHIP = 0.5
"""Beyond this change in members, the history is of different people."""
# No monthly change in claims comes near this; it only keeps a wild fit from overflowing.
_STEEPEST = 50.0


class FittedMonth(NamedTuple):
    fitted: float
    low: float
    high: float


@dataclass(frozen=True)
class TrendFit:
    months: int
    annual: float
    low: float
    high: float
    """The 95% interval of the annual trend."""
    membership_change: float
    """To the latest month, from the month of the window that is least like it."""
    curve: tuple[FittedMonth, ...]
    """The fitted PMPM of each month, with the 95% interval of the fit."""

    @property
    def stable(self) -> bool:
        return abs(self.membership_change) <= STABLE_MEMBERSHIP

    @property
    def warning(self) -> str:
        if self.stable:
            return ""
        moved = "rose" if self.membership_change > 0 else "fell"
        return (
            f"Membership {moved} by {percent(abs(self.membership_change))} within these "
            f"{self.months} "
            "months, so the fit reflects a change of population as well as trend."
        )


def fit_trend(pmpm: Sequence[float], members: Sequence[float], months: int) -> TrendFit:
    """Unweighted least squares on the logarithm of the last `months` consecutive months."""
    if len(pmpm) < max(months, 3):
        raise TooThin(f"A {months}-month fit needs {months} months; there are {len(pmpm)}.")
    pmpm, members = pmpm[-months:], members[-months:]
    if min(pmpm) <= 0 or min(members) <= 0:
        raise TooThin(f"Some of the last {months} months have no members or no claims.")
    logs = [log(value) for value in pmpm]
    times = [month - (months - 1) / 2 for month in range(months)]
    slope, level = linear_regression(times, logs).slope, fmean(logs)
    residuals = fsum((y - level - slope * t) ** 2 for t, y in zip(times, logs, strict=True))
    margin = critical_value(CONFIDENCE, months - 2) * sqrt(residuals / (months - 2))
    spread = fsum(t * t for t in times)
    if abs(slope) + margin > _STEEPEST:
        raise TooThin(f"The last {months} months are too erratic to fit.")

    def band(t: float) -> FittedMonth:
        centre, half = level + slope * t, margin * sqrt(1 / months + t * t / spread)
        return FittedMonth(exp(centre), exp(centre - half), exp(centre + half))

    annual, low, high = (expm1(12 * (slope + side * margin / sqrt(spread))) for side in (0, -1, 1))
    furthest = max(members, key=lambda count: abs(log(members[-1] / count)))
    return TrendFit(months, annual, low, high, members[-1] / furthest - 1, tuple(map(band, times)))


def year_over_year(pmpm: Sequence[float], members: Sequence[float]) -> float:
    """The last twelve months' PMPM against that of the twelve before. Seasons cancel out."""
    if len(pmpm) < 24:
        raise TooThin(f"A year-over-year change needs 24 months; there are {len(pmpm)}.")
    pairs = list(zip(pmpm, members, strict=True))
    earlier, later = weighted_mean(pairs[-24:-12]), weighted_mean(pairs[-12:])
    if earlier <= 0:
        raise TooThin("The earlier year has no claims.")
    return later / earlier - 1


class Usage(NamedTuple):
    """One category in one year."""

    allowed: float
    units: float
    member_months: float


class UnitTrend(NamedTuple):
    cost: float
    utilization: float

    @property
    def combined(self) -> float:
        return (1 + self.cost) * (1 + self.utilization) - 1


def unit_trend(earlier: Usage, later: Usage, years: float = 1) -> UnitTrend:
    """The annual change in cost per unit, and in units per member."""
    if min(*earlier, *later) <= 0:
        raise TooThin("Claims, units and member months must all be above zero in both years.")
    cost = (later.allowed / later.units) / (earlier.allowed / earlier.units)
    use = (later.units / later.member_months) / (earlier.units / earlier.member_months)
    return UnitTrend(cost ** (1 / years) - 1, use ** (1 / years) - 1)
