"""Interval arithmetic: every result that rounded inputs could stand for."""

from __future__ import annotations

from dataclasses import dataclass


# Never changed, yet not `frozen`: that takes three times as long to make.
@dataclass(slots=True, unsafe_hash=True)
class Interval:
    low: float
    high: float

    @classmethod
    def around(cls, value: float, radius: float) -> Interval:
        return cls(value - radius, value + radius)

    @classmethod
    def of(cls, value: Interval | float) -> Interval:
        return value if isinstance(value, Interval) else cls(value, value)

    @property
    def radius(self) -> float:
        return (self.high - self.low) / 2

    @property
    def middle(self) -> float:
        return (self.high + self.low) / 2

    def gap(self, other: Interval) -> float:
        """The distance between two intervals; zero where they meet."""
        return max(self.low - other.high, other.low - self.high, 0.0)

    def __add__(self, other: Interval | float) -> Interval:
        if not isinstance(other, Interval):
            other = Interval(other, other)
        return Interval(self.low + other.low, self.high + other.high)

    def __neg__(self) -> Interval:
        return Interval(-self.high, -self.low)

    def __sub__(self, other: Interval | float) -> Interval:
        if not isinstance(other, Interval):
            other = Interval(other, other)
        return Interval(self.low - other.high, self.high - other.low)

    def __rsub__(self, other: float) -> Interval:
        return -self + other

    def __mul__(self, other: Interval | float) -> Interval:
        if not isinstance(other, Interval):
            other = Interval(other, other)
        a, b, c, d = self.low, self.high, other.low, other.high
        if a >= 0 and c >= 0:
            return Interval(a * c, b * d)
        corners = (a * c, a * d, b * c, b * d)
        return Interval(min(corners), max(corners))

    def __truediv__(self, other: Interval | float) -> Interval:
        if not isinstance(other, Interval):
            other = Interval(other, other)
        if other.low <= 0 <= other.high:
            raise ZeroDivisionError
        return self * Interval(1 / other.high, 1 / other.low)

    def __rtruediv__(self, other: float) -> Interval:
        return Interval.of(other) / self

    def __floordiv__(self, other: float) -> Interval:
        return Interval(self.low // other, self.high // other)

    def __pow__(self, other: Interval | float) -> Interval:
        other = Interval.of(other)
        if self.low < 0:
            raise ArithmeticError("a negative base has no real power")
        corners = [x**y for x in (self.low, self.high) for y in (other.low, other.high)]
        return Interval(min(corners), max(corners))

    def __rpow__(self, other: float) -> Interval:
        return Interval.of(other) ** self

    __radd__ = __add__
    __rmul__ = __mul__
