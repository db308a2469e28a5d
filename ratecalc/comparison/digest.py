"""Changed figures, grouped by driver and by line, so that a change to all plans is one row."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ratecalc.comparison.attribution import Attribution, Bar
from ratecalc.comparison.figures import FigureChange
from ratecalc.core.wording import counted
from ratecalc.development.drivers import Driver
from ratecalc.templates import field_of, qualifier, table_name
from ratecalc.templates.benefits import VariantCharges
from ratecalc.templates.dimensions import BASIS, PLAN

_MOST_LISTED = 6


@dataclass(frozen=True)
class Run:
    """One change, or several to the same line of a template."""

    changes: list[FigureChange]

    @property
    def first(self) -> FigureChange:
        return self.changes[0]

    @property
    def alike(self) -> bool:
        """All go from the same value to the same value."""
        return len({(change.old, change.new) for change in self.changes}) == 1

    @property
    def typed_over(self) -> bool:
        return any(change.typed_over for change in self.changes)

    @property
    def line(self) -> str:
        """The label without the table's name."""
        field, count = field_of(self.first.key), len(self.changes)
        if count == 1:
            which = qualifier(self.first.key)
        elif len(places := {_place(change) for change in self.changes}) == 1:
            which = ", ".join(*places)
        elif benefit := _benefit(self.first):
            which = f"{benefit}, {counted(count, 'variant')}"
        else:
            which = counted(count, "plan" if field.dimensions == (PLAN,) else "cell")
        return field.label + (f" ({which})" if which else "")

    @property
    def label(self) -> str:
        return f"{table_name(self.first.key)}, {self.line}"


class Group(NamedTuple):
    driver: Driver | None
    bar: Bar | None
    """None where the driver did not move the figure that was attributed."""
    runs: list[Run]


def by_driver(inputs: Iterable[FigureChange], attribution: Attribution | None) -> list[Group]:
    """Those that moved the rate most come first, and names and dates last.

    Within a driver, what the rate is computed from comes before its copies and its support.
    """
    used = attribution.rests_on if attribution else frozenset()
    order = [*Driver, None]
    bars = {bar.driver: bar for bar in attribution.bars if bar.driver} if attribution else {}
    changes = defaultdict(list)
    for change in sorted(inputs, key=lambda c: (order.index(c.driver), c.key not in used)):
        changes[change.driver].append(change)
    groups = [
        Group(driver, bars.get(driver) if driver else None, _runs(each, _MOST_LISTED))
        for driver, each in changes.items()
    ]
    return sorted(groups, key=lambda group: -abs(group.bar.points) if group.bar else 0)


def behind(bar: Bar, attribution: Attribution, inputs: Iterable[FigureChange]) -> list[Run]:
    """The changed inputs that make up a bar, without their copies in other tables."""
    if bar.driver is None:
        causes = (change for change in inputs if change.typed_over and bar.flagged)
    else:
        causes = (c for c in inputs if c.driver is bar.driver and not c.typed_over)
    runs = _runs([change for change in causes if change.key in attribution.rests_on], 2)
    # The actual and the manual experience often take the same change.
    merged: dict[object, list[FigureChange]] = defaultdict(list)
    for run in runs:
        first = run.first
        merged[first.key.field, _place(first), first.old, first.new] += run.changes
    return list(map(Run, merged.values()))


def touching(plan: str, changes: Iterable[FigureChange]) -> list[FigureChange]:
    """The changes to this plan, and the market-wide ones."""
    return [change for change in changes if plan_of(change) in (None, plan)]


def plan_of(change: FigureChange) -> str | None:
    """None for a market-wide figure."""
    return field_of(change.key).row(change.key).get(PLAN)


def _place(change: FigureChange) -> tuple[str, ...]:
    """Which figure of its line it is, whether of the actual or the manual experience."""
    row = field_of(change.key).row(change.key)
    return tuple(each.show(member) for each, member in row.items() if each is not BASIS)


def _benefit(change: FigureChange) -> str:
    """Each benefit's copay or coinsurance is a line of its own, though all are one field."""
    return change.key.members[-1] if field_of(change.key) is VariantCharges.charge else ""


def _runs(changes: list[FigureChange], most_listed: int) -> list[Run]:
    by_line = defaultdict(list)
    for change in changes:
        by_line[change.key.field, table_name(change.key), _benefit(change)].append(change)
    runs = []
    for run in map(Run, by_line.values()):
        together = len(run.changes) > (2 if run.alike else most_listed)
        runs += [run] if together else [Run([change]) for change in run.changes]
    return runs
