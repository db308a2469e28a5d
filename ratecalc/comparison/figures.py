"""The figures that differ between two submissions, matched by key and never by position."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import isclose

from ratecalc.core.figures import Figure, Source
from ratecalc.core.keys import Key
from ratecalc.core.units import Unit, Value
from ratecalc.development.drivers import Driver, driver_of, is_outcome
from ratecalc.development.graph import Development
from ratecalc.development.judging import judge_figure
from ratecalc.templates import describe, field_of
from ratecalc.templates.benefits import PackedCharges

_ORDER = {driver: at for at, driver in enumerate([*Driver, None])}


@dataclass(frozen=True)
class FigureChange:
    """A side that does not state the figure has None for its value and its source."""

    key: Key
    old: Value | None
    new: Value | None
    old_source: Source | None
    new_source: Source | None
    typed_over: bool = False
    """A result that moved otherwise than its formula says."""

    @property
    def label(self) -> str:
        return describe(self.key)

    @property
    def unit(self) -> Unit:
        return field_of(self.key).unit

    @property
    def driver(self) -> Driver | None:
        return driver_of(self.key)

    @property
    def difference(self) -> float | None:
        if isinstance(self.old, float) and isinstance(self.new, float):
            return self.new - self.old
        return None

    @property
    def shown(self) -> tuple[str, str, str]:
        """Old, new and difference, with enough decimals to tell the two apart."""
        old, new = self.unit.show_apart(self.old, self.new)
        if not (difference := self.difference):
            return old, new, ""
        size = self.unit.show_apart(abs(round(difference, 12)), 0.0)[0]
        return old, new, ("+" if difference > 0 else "-") + size


@dataclass(frozen=True)
class FigureChanges:
    """Every figure of either side is in one of these lists, unless the other left it in doubt."""

    inputs: list[FigureChange]
    """What the issuer changed, in the order of the drivers; names and dates come last."""
    results: list[FigureChange]
    """What merely followed."""
    unchanged: list[FigureChange]

    def __bool__(self) -> bool:
        return bool(self.inputs or self.results)

    @property
    def drivers(self) -> list[Driver]:
        """The drivers that have a changed input."""
        return list(dict.fromkeys(filter(None, (change.driver for change in self.inputs))))


def compare_figures(
    old: Development, new: Development, charges: Iterable[FigureChange] = ()
) -> FigureChanges:
    """`charges` are the changes in cost sharing by benefit, which is stored packed."""
    changes = FigureChanges([], [], [])
    for key in dict.fromkeys(figure.key for side in (new, old) for figure in side.figures):
        if field_of(key).table is PackedCharges:
            continue
        before, after = old.figures.get(key), new.figures.get(key)
        unread = old if before is None else new if after is None else None
        if unread and unread.figures.doubts.about(key):
            continue
        same = _same(key, before, after)
        typed = same or _is_input(key, old, new)
        change = FigureChange(
            key,
            _stated(before),
            _stated(after),
            before.source if before else None,
            after.source if after else None,
            typed_over=not typed and _typed_over(key, old, new),
        )
        if same:
            changes.unchanged.append(change)
        else:
            (changes.inputs if typed or change.typed_over else changes.results).append(change)
    changes.inputs.extend(charges)
    changes.inputs.sort(key=lambda change: _ORDER[change.driver])
    return changes


def same_value(old: object, new: object) -> bool:
    """Equal, but for the noise that saving a workbook leaves in a number's last digits."""
    if isinstance(old, float) and isinstance(new, float):
        return isclose(old, new, rel_tol=1e-12, abs_tol=1e-14)
    return old == new


def _stated(figure: Figure | None) -> Value | None:
    """The value, or what an unreadable cell holds in its place."""
    if figure and figure.problem:
        return figure.problem.found or None
    return figure.value if figure else None


def _same(key: Key, before: Figure | None, after: Figure | None) -> bool:
    if before and after:
        return same_value(_stated(before), _stated(after))
    # A row that one template lacks is no change while the other leaves it at what that means.
    only = before or after
    return bool(only and (only.blank or same_value(only.value, _absent(key))))


def _absent(key: Key) -> float | str:
    absent = field_of(key).absent
    return "" if absent is None else float(absent)


def _is_input(key: Key, *sides: Development) -> bool:
    return not is_outcome(key) and all(side.source_term(key) is None for side in sides)


def _typed_over(key: Key, old: Development, new: Development) -> bool:
    """Whether the new figure departs from its formula, and not just as the old one did."""
    before, after = (
        judge_figure(side, key, step.term) if (step := side.step(key)) else None
        for side in (old, new)
    )
    if after is None or after.holds:
        return False
    if before is None or before.holds or not before.expected:
        return True
    carried = after.expected * before.filed / before.expected
    return abs(after.filed - carried) > before.allowed.radius + after.allowed.radius
