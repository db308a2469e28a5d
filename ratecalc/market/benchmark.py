"""The second-lowest silver premium, by which premium tax credits are set."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from ratecalc.core.figures import Figures
from ratecalc.pennsylvania.counties import counties_in
from ratecalc.rating.household import Member, shares
from ratecalc.rating.rates import RateSet
from ratecalc.rating.service_areas import service_area

BENCHMARK_AGE = 40


def lowest_silver(
    figures: Figures, rates: Sequence[RateSet], silver_plans: Collection[str]
) -> dict[str, list[int]]:
    """For each county that a filing serves, by FIPS code, its two lowest silver premiums in cents.

    `rates` are those of one date. A plan with no stated service area serves its rating areas.
    """
    by_plan: dict[str, dict[int, RateSet]] = defaultdict(dict)
    for each in rates:
        by_plan[each.plan][each.area] = each
    premiums: dict[str, list[int]] = {}
    for plan, by_area in by_plan.items():
        served = service_area(figures, plan, set(by_area))
        for area, rate in by_area.items():
            counts = plan in silver_plans and str(BENCHMARK_AGE) in rate.ages
            cents = [shares(rate, [Member(BENCHMARK_AGE)])[0].cents] if counts else []
            for county in counties_in(area):
                if served is None or county in served.counties:
                    premiums.setdefault(county.fips, []).extend(filter(None, cents))
    return {fips: sorted(cents)[:2] for fips, cents in premiums.items()}


def second_lowest(premiums: Iterable[int]) -> int | None:
    """Where there is only one silver plan, that one is the benchmark."""
    return max(sorted(premiums)[:2], default=None)
