"""What a second opinion says about one assumption."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ratecalc.core.figures import Source
from ratecalc.core.keys import Key
from ratecalc.core.rounding import half_away, percent
from ratecalc.core.units import Unit
from ratecalc.estimates.display import Chart, ValueTable


@dataclass(frozen=True, kw_only=True)
class Opinion:
    id: str
    """The same in every filing and revision."""
    assumption: str
    method: str
    limits: str
    unit: Unit
    """Of `filed` and `ours`."""
    summary: str
    """What was found; or, where `ours` is None, why there is no number."""
    filed: float | None = None
    key: Key | None = None
    """The filed figure, or the one nearest to it where the filing only implies it."""
    cell: Source | None = None
    ours: float | None = None
    effect: float | None = None
    """The share by which the average rate would move with our value; None if it is not known."""
    material: bool = False
    overrides: Mapping[Key, float] = field(default_factory=dict)
    """The inputs to change to apply our value. `scenario.lever_values` makes a what-if of them."""
    request: str = ""
    table: ValueTable | None = None
    chart: Chart | None = None
    support: tuple[Source, ...] = ()
    """The first cells of the data behind our value."""
    left_to: str = ""
    """The rule that makes the same comparison, and raises the finding in place of this."""
    overlaps: tuple[str, ...] = ()
    """Rules that may raise the same matter on other grounds."""

    @property
    def thin(self) -> bool:
        return self.ours is None

    @property
    def ours_shown(self) -> str:
        """To as many decimals as the filed value has, so that no gap is only one of digits."""
        if self.ours is None:
            return ""
        decimals = self.unit.decimals
        as_usual = self.filed is None or round(self.filed, 12) == round(self.filed, decimals)
        return self.unit.show(half_away(self.ours, decimals) if as_usual else self.ours)

    @property
    def statement(self) -> str:
        """The objection without its request."""
        if not self.effect or abs(self.effect) < 0.0005:
            return self.summary
        direction = "higher" if self.effect > 0 else "lower"
        return (
            f"{self.summary} On that basis the average rate would be "
            f"{percent(abs(self.effect), 1)} {direction}."
        )

    @property
    def objection(self) -> str:
        """Words for a letter. Empty where there is no number to object with."""
        return "" if self.thin else f"{self.statement} {self.request}"
