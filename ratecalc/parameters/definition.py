"""What a parameter is: enough for a generic form to show, read and check any of them."""

import re
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum


class InvalidValue(ValueError):
    """Its message is fit to show beside a form field."""


class Scope(StrEnum):
    """Whom a value binds."""

    FEDERAL = "federal"
    STATE = "state"
    ISSUER = "issuer"
    DEPARTMENT = "department"


class ValueKind(StrEnum):
    """How a value is typed and shown. Every value is stored as a float."""

    PERCENT = "percent"
    """Stored as a share: 15% is 0.15."""
    DOLLARS = "dollars"
    FACTOR = "factor"
    WHOLE = "whole number"
    YES_NO = "yes or no"
    """Stored as 1 or 0."""


_NUMBER = re.compile(r"-?(?:(?:[0-9]{1,3}(?:,[0-9]{3})+|[0-9]+)(?:\.[0-9]*)?|\.[0-9]+)")
_ANSWERS = {"yes": 1.0, "no": 0.0}
_SIGNS = {ValueKind.PERCENT: "%", ValueKind.DOLLARS: "$"}


@dataclass(frozen=True)
class Definition:
    name: str
    label: str
    unit: ValueKind
    minimum: float
    maximum: float
    group: str
    scope: Scope
    help: str
    standing: bool = False
    """Law that is in force from a plan year until changed, and not announced each year."""
    published: str = ""
    """Where to look up a yearly figure."""
    rules: tuple[str, ...] = ()
    """The ids of those that wait on a yearly figure."""
    optional: bool = False
    """No rule waits on it: without a value, another parameter's holds."""

    @property
    def carries_forward(self) -> bool:
        return self.standing or self.scope is Scope.DEPARTMENT

    @property
    def is_yearly(self) -> bool:
        """Announced for each plan year, and for all issuers."""
        return not self.carries_forward and not self.per_issuer

    @property
    def per_issuer(self) -> bool:
        return self.scope is Scope.ISSUER

    @property
    def bounds(self) -> str:
        if self.unit is ValueKind.YES_NO:
            return "yes or no"
        return f"{self.show(self.minimum)} to {self.show(self.maximum)}"

    def parse(self, text: str) -> float:
        """From what a person types. A percentage is in points, with or without its sign."""
        typed = "".join(text.replace("−", "-").split()).lower()
        if self.unit is ValueKind.YES_NO:
            if typed not in _ANSWERS:
                raise InvalidValue("Enter yes or no.")
            return _ANSWERS[typed]
        typed = typed.replace(_SIGNS.get(self.unit, ""), "", 1)
        if typed.startswith("(") and typed.endswith(")"):
            typed = f"-{typed[1:-1]}"
        if len(typed) > 30 or not _NUMBER.fullmatch(typed):
            raise InvalidValue(f"Enter a number from {self.bounds}.")
        number = Decimal(typed.replace(",", ""))
        return self.check(float(number / 100 if self.unit is ValueKind.PERCENT else number))

    def check(self, value: float) -> float:
        if not self.minimum <= value <= self.maximum:
            raise InvalidValue(f"Enter a value from {self.bounds}.")
        if self.unit in (ValueKind.WHOLE, ValueKind.YES_NO) and value != int(value):
            raise InvalidValue("Enter a whole number.")
        return value

    def show(self, value: float) -> str:
        """With all the digits that it holds, so that `parse` gives the value back."""
        match self.unit:
            case ValueKind.YES_NO:
                return "yes" if value else "no"
            case ValueKind.PERCENT:
                return f"{_digits(value * 100, 0)}%"
            case ValueKind.DOLLARS:
                cents = 0 if abs(value) >= 1000 and value == int(value) else 2
                return f"{'-' * (value < 0)}${_digits(abs(value), cents)}"
            case ValueKind.FACTOR:
                return _digits(value, 2)
            case ValueKind.WHOLE:
                return _digits(value, 0)


def _digits(value: float, least: int) -> str:
    whole, _, fraction = f"{value:,.10f}".partition(".")
    return f"{whole}.{fraction.rstrip('0').ljust(least, '0')}".rstrip(".")
