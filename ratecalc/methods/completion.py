"""Chain ladder: completing claims that are not yet fully paid."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import fsum, prod
from statistics import fmean, geometric_mean, harmonic_mean

from ratecalc.core.rounding import percent
from ratecalc.methods import TooThin

Pairs = Sequence[tuple[float, float]]
"""Claims paid to one lag and to the next, for each month that has reached both."""

THRESHOLD = 0.8
RECENT_MONTHS = 12


def _ratios(pairs: Pairs) -> list[float]:
    return [after / before for before, after in pairs]


AVERAGES: dict[str, Callable[[Pairs], float]] = {
    "volume": lambda pairs: fsum(b for _, b in pairs) / fsum(a for a, _ in pairs),
    "simple": lambda pairs: fmean(_ratios(pairs)),
    "geometric": lambda pairs: geometric_mean(_ratios(pairs)),
    "harmonic": lambda pairs: harmonic_mean(_ratios(pairs)),
}


@dataclass(frozen=True)
class Completed:
    """One incurred period."""

    paid: float
    completion: float
    ultimate: float
    projected: bool = False
    """Too incomplete to divide by, so it was projected from recent PMPM."""


def link_ratios(
    cumulative: Sequence[Sequence[float]], average: str = "volume", window: int | None = None
) -> list[float]:
    """From each lag to the next. Rows are incurred periods, oldest first, as paid to date."""
    ratios = []
    for lag in range(max(map(len, cumulative), default=0) - 1):
        reached = [(row[lag], row[lag + 1]) for row in cumulative if len(row) > lag + 1]
        pairs = [pair for pair in reached[-(window or len(reached)) :] if min(pair) > 0]
        if not pairs:
            raise TooThin(f"No period has claims paid at both lag {lag} and lag {lag + 1}.")
        ratios.append(AVERAGES[average](pairs))
    return ratios


def chain_ladder(
    cumulative: Sequence[Sequence[float]], average: str = "volume", window: int | None = None
) -> list[Completed]:
    """The oldest period is taken as complete: there is no tail factor."""
    ratios = link_ratios(cumulative, average, window)
    to_ultimate = [prod(ratios[len(row) - 1 :]) for row in cumulative]
    return [
        Completed(row[-1], 1 / factor, row[-1] * factor)
        for row, factor in zip(cumulative, to_ultimate, strict=True)
    ]


def project_incomplete(
    months: Sequence[Completed], members: Sequence[float], threshold: float = THRESHOLD
) -> list[Completed]:
    """Months below the threshold get the PMPM of the latest twelve that reach it."""
    pairs = list(zip(months, members, strict=True))
    if all(month.completion >= threshold for month in months):
        return list(months)
    recent = [pair for pair in pairs if pair[0].completion >= threshold][-RECENT_MONTHS:]
    needed = recent + [pair for pair in pairs if pair[0].completion < threshold]
    if not recent or min(count for _, count in needed) <= 0:
        raise TooThin(
            f"Some months are under {percent(threshold)} complete. Projecting them needs their "
            "members, "
            "and those of earlier months that are more complete."
        )
    pmpm = fsum(month.ultimate for month, _ in recent) / fsum(count for _, count in recent)
    return [
        month
        if month.completion >= threshold
        else Completed(month.paid, month.completion, max(pmpm * count, month.paid), projected=True)
        for month, count in pairs
    ]
