"""How the filed premiums moved: by plan and area, opening to periods and ages."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

from ratecalc.rating.rates import RateSet
from ratecalc.templates.vocabulary import BASE_AGE, youngest

_UNEVEN = 0.001
"""Rounding to cents moves one age's change by far less than this."""


class AgeChange(NamedTuple):
    """Premiums in cents. The tobacco rate is None where a plan has none."""

    age: str
    old: int
    new: int
    old_tobacco: int | None
    new_tobacco: int | None

    @property
    def change(self) -> float | None:
        return self.new / self.old - 1 if self.old else None

    @property
    def tobacco_change(self) -> float | None:
        """For a tobacco user, who pays the one rate there is where tobacco is not rated."""
        old, new = self.old_tobacco or self.old, self.new_tobacco or self.new
        return new / old - 1 if old else None

    @property
    def changed(self) -> bool:
        return self.old != self.new or bool(self.tobacco_change)


@dataclass(frozen=True)
class PeriodChange:
    """Two sets of rates that are in force at the same time of year."""

    old: RateSet
    new: RateSet

    @property
    def ages(self) -> list[AgeChange]:
        """Not held: those of a thousand plans would take more memory than both filings' rates."""
        return list(self.each_age())

    def each_age(self) -> Iterator[AgeChange]:
        """By the finer of the two bandings: 0-20 became 0-14 and single ages in 2018."""
        old, new = self.old, self.new
        if old.ages == new.ages:
            places = [(age, at, at) for at, age in enumerate(new.ages)]
        else:
            floors = [[youngest(age) for age in side.ages] for side in (old, new)]
            places = []
            for floor in sorted({*floors[0], *floors[1]}):
                a, b = (bisect_right(side, floor) - 1 for side in floors)
                if a >= 0 and b >= 0:
                    names = (new.ages[b], old.ages[a])
                    exact = [name for name in names if youngest(name) == floor]
                    places.append((min(exact, key=_breadth), a, b))
        return (
            AgeChange(
                age,
                old.non_tobacco[a],
                new.non_tobacco[b],
                old.tobacco[a] if old.tobacco else None,
                new.tobacco[b] if new.tobacco else None,
            )
            for age, a, b in places
        )

    @property
    def changed(self) -> bool:
        return self.old[4:] != self.new[4:] and (
            self.old.ages != self.new.ages or any(age.changed for age in self.each_age())
        )


@dataclass(frozen=True)
class AreaChange:
    """One cell of the heat map."""

    plan: str
    area: int
    old_plan: str
    """The same as `plan`, unless that plan was mapped to this one."""
    periods: list[PeriodChange]

    @cached_property
    def base(self) -> AgeChange | None:
        """Age 21 in the first period."""
        return next((age for age in self.periods[0].each_age() if age.age == BASE_AGE), None)

    @property
    def change(self) -> float | None:
        return self.base.change if self.base else None

    @cached_property
    def span(self) -> tuple[float, float]:
        """The least and the greatest change, over every age, period and tobacco status."""
        pairs = ((age.change, age.tobacco_change) for p in self.periods for age in p.ages)
        changes = [change for pair in pairs for change in pair if change is not None]
        return min(changes, default=0.0), max(changes, default=0.0)

    @property
    def uneven(self) -> bool:
        """Some ages, periods or tobacco rates moved by a different amount than the rest."""
        low, high = self.span if self.changed else (0, 0)
        return high - low > _UNEVEN

    @cached_property
    def changed(self) -> bool:
        return any(period.changed for period in self.periods)


@dataclass(frozen=True)
class RateChanges:
    cells: list[AreaChange]
    """Every plan and area that both sides rate, changed or not."""
    added: list[RateSet]
    dropped: list[RateSet]
    redated: list[PeriodChange]
    """Pairs whose periods do not begin and end on the same days of the year."""

    def __bool__(self) -> bool:
        changed = any(cell.changed for cell in self.cells)
        return changed or bool(self.added or self.dropped or self.redated)

    @cached_property
    def areas(self) -> list[int]:
        return sorted({cell.area for cell in self.cells})

    @cached_property
    def rows(self) -> list[tuple[str, str, list[AreaChange | None]]]:
        """The heat map: the plan, the plan it was, and a cell for each of `areas`."""
        by_plan: dict[tuple[str, str], dict[int, AreaChange]] = defaultdict(dict)
        for cell in self.cells:
            by_plan[cell.plan, cell.old_plan][cell.area] = cell
        return [
            (*plans, [cells.get(area) for area in self.areas]) for plans, cells in by_plan.items()
        ]


def compare_rates(
    old: Sequence[RateSet], new: Sequence[RateSet], successors: Mapping[str, str] | None = None
) -> RateChanges:
    """`successors` gives the new id of each plan that was mapped to another."""
    years = new_year - old_year if (old_year := _year(old)) and (new_year := _year(new)) else 0
    offered: dict[tuple[str, int], list[RateSet]] = defaultdict(list)
    for rates in new:
        offered[rates.plan, rates.area].append(rates)
    pairs: dict[tuple[str, int, str], list[PeriodChange]] = defaultdict(list)
    dropped, redated, matched = [], [], set()
    for before in sorted(old, key=lambda rates: rates[:4]):
        candidates = offered.get((before.plan, before.area)) or offered.get(
            ((successors or {}).get(before.plan, ""), before.area), []
        )
        period = _period(before, years)
        same = [after for after in candidates if _period(after) == period]
        found = same or [after for after in candidates if _overlap(period, _period(after))]
        for after in sorted(found, key=lambda rates: rates.effective):
            pair = PeriodChange(before, after)
            pairs[after.plan, after.area, before.plan].append(pair)
            matched.add(after[:4])
            if not same:
                redated.append(pair)
        if not found:
            dropped.append(before)
    cells = [AreaChange(*place, periods) for place, periods in sorted(pairs.items())]
    return RateChanges(cells, [s for s in new if s[:4] not in matched], dropped, redated)


_Day = tuple[int, int, int]


def _year(sets: Iterable[RateSet]) -> int | None:
    return min((rates.effective.year for rates in sets), default=None)


def _period(rates: RateSet, years_on: int = 0) -> tuple[_Day, _Day]:
    def moved(day: date) -> _Day:
        # February ends on the 28th in one year and the 29th in the next.
        return day.year + years_on, day.month, min(day.day, 28) if day.month == 2 else day.day

    return moved(rates.effective), moved(rates.expiration)


def _overlap(first: tuple[_Day, _Day], second: tuple[_Day, _Day]) -> bool:
    return first[0] <= second[1] and second[0] <= first[1]


def _breadth(band: str) -> int:
    """How many ages a band holds."""
    if band.isdigit():
        return 1
    return 99 if band.endswith("over") else int(band.partition("-")[2]) + 1
