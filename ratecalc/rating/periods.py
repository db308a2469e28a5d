"""Spans of whole days, both ends included."""

from collections.abc import Iterable
from datetime import date, timedelta

Period = tuple[date, date]
_DAY = timedelta(days=1)


def uncovered(period: Period, covered: Iterable[Period]) -> list[Period]:
    """The parts of `period` that none of `covered` reaches, in order."""
    start, end = period
    parts = []
    for first, last in sorted(covered):
        if last < start or first > end:
            continue
        if first > start:
            parts.append((start, first - _DAY))
        if last >= end:
            return parts
        start = last + _DAY
    return [*parts, (start, end)]


def by_year(period: Period) -> list[Period]:
    """Cut at the year's end. No rate outlasts the following year, whatever date was typed."""
    start, end = period
    years = range(start.year, min(end.year, start.year + 1) + 1)
    return [(max(start, date(year, 1, 1)), min(end, date(year, 12, 31))) for year in years]
