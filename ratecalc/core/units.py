"""Kinds of figure: how precisely each is usually filed, and how it is written."""

import sys
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal

from ratecalc.core.rounding import decimal, percent

Value = float | str | date
Style = Literal["money", "percent", "number", "text", "date"]

_LARGEST = sys.float_info.max


@dataclass(frozen=True)
class Unit:
    name: str
    style: Style
    decimals: int = 0
    """The usual precision, in decimals of the stored value: 4 for a percentage to two."""
    exact: bool = False
    ceiling: float | None = None
    """A bare number above this may be a percentage typed without its sign."""
    fewest_decimals: int | None = None
    """For a figure that filers often round further than the template shows it."""

    @cached_property
    def numeric(self) -> bool:
        return self.style not in ("text", "date")

    @property
    def adds_up(self) -> bool:
        """Dollars and counts, which are whole, as against rates and factors."""
        return self.numeric and not self.decimals

    @cached_property
    def usual_precision(self) -> float:
        return 0.0 if self.exact else 0.5 * 10.0**-self.decimals

    def takes(self, value: float) -> bool:
        """Whether a bare number can mean only itself."""
        return self.numeric and abs(value) <= (self.ceiling or _LARGEST)

    def precision(self, value: float) -> float:
        """Half the last digit, of the usual precision or the digits held, whichever is finer."""
        if value == 0 or (self.exact and value.is_integer()):
            return 0.0
        decimals = self.fewest_decimals or self.decimals
        scale = 10.0**decimals
        # Writing a number out is slow, and most hold no more than the usual digits.
        if (value * scale + 0.5) // 1 / scale != value:
            decimals = max(decimals, _decimals_held(value))
        return 0.5 * 10.0**-decimals

    def show(self, value: Value | None, extra_decimals: int = 0) -> str:
        if value is None:
            return ""
        if isinstance(value, date):
            return f"{value.month}/{value.day}/{value.year}"
        if isinstance(value, str):
            return value
        decimals = self.decimals + extra_decimals
        if self.style == "percent":
            return _signed(value, percent(abs(value), max(decimals - 2, 0)))
        if self.style == "money":
            return _signed(value, "$" + decimal(abs(value), decimals))
        if self.decimals and decimals < 4 and _decimals_held(value) > decimals:
            decimals += 1
        return decimal(value, decimals)

    def show_apart(self, first: Value | None, second: Value | None) -> tuple[str, str]:
        """Two values, with as many more decimals as it takes to tell them apart."""
        for extra in (0, 2, 4, 6):
            shown = self.show(first, extra), self.show(second, extra)
            if shown[0] != shown[1] or first == second:
                break
        return shown


def _decimals_held(value: float) -> int:
    # Fifteen significant digits is all that Excel keeps; the rest is binary noise.
    mantissa, _, exponent = f"{value:.15g}".partition("e")
    return len(mantissa.partition(".")[2]) - int(exponent or 0)


def _signed(value: float, digits: str) -> str:
    return f"-{digits}" if value < 0 and digits.strip("$0.,%") else digits


PMPM = Unit("pmpm", "money", 2)
DOLLARS = Unit("dollars", "money", 0)
FACTOR = Unit("factor", "number", 3)
FINE_FACTOR = Unit("fine_factor", "number", 4)
QUARTERLY_FACTOR = Unit("quarterly_factor", "number", 2)
ACTUARIAL_VALUE = Unit("actuarial_value", "number", 3, ceiling=1)
PERCENT = Unit("percent", "percent", 4, ceiling=1)
COARSE_PERCENT = Unit("coarse_percent", "percent", 3, ceiling=1)
WHOLE_PERCENT = Unit("whole_percent", "percent", 2, ceiling=1)
RATE_CHANGE = Unit("rate_change", "percent", 4, ceiling=2)
TYPED_RATE_CHANGE = Unit("typed_rate_change", "percent", 4, ceiling=2, fewest_decimals=3)
COARSE_RATE_CHANGE = Unit("coarse_rate_change", "percent", 3, ceiling=2)
RATIO = Unit("ratio", "percent", 4)
COARSE_RATIO = Unit("coarse_ratio", "percent", 3)
COUNT = Unit("count", "number", exact=True)
PROJECTED_COUNT = Unit("projected_count", "number")
QUANTITY = Unit("quantity", "number", 2)
TEXT = Unit("text", "text")
DATE = Unit("date", "date")

UNITS = {unit.name: unit for unit in list(globals().values()) if isinstance(unit, Unit)}
