"""Rates read from print: which look misread, and applying a person's corrections."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import fields
from datetime import date
from statistics import median
from typing import Any, NamedTuple, Self

from filings.errors import Refused
from ratecalc.core.plain_json import Json
from ratecalc.core.units import PMPM
from ratecalc.core.wording import quoted
from ratecalc.rating.age_curve import federal_curve
from ratecalc.rating.rate_rows import RateRows
from ratecalc.reading.intake.values import parse_number

RATE = "rate"
"""Stands for a figure's key in the correction of one row of rates."""
NOT_PRINTED = "none"
_SLACK = 3
"""In cents: what rounding may put between a rate and the curve."""
_HIGHEST = 100_000


class RateRow(NamedTuple):
    plan: str
    area: int
    effective: date
    age: str

    @classmethod
    def parse(cls, cell: str) -> Self:
        plan, area, effective, age = cell.split("|")
        return cls(plan, int(area), date.fromisoformat(effective), age)

    @property
    def cell(self) -> str:
        return "|".join(map(str, self))

    def __str__(self) -> str:
        start = f"{self.effective.month}/{self.effective.day}/{self.effective.year}"
        return f"{self.plan}, Rating Area {self.area}, age {self.age}, from {start}"


def parse_rates(text: str) -> list[int]:
    """In cents: the rate, then any tobacco rate. Empty for no such row. Raises Refused."""
    if text.lower() == NOT_PRINTED:
        return []
    amounts = [None if "%" in each else parse_number(each) for each in text.split()]
    cents = [round(100 * a) for a in amounts if a and 0 < a < _HIGHEST and a == round(a, 2)]
    if len(cents) != len(amounts) or len(cents) not in (1, 2):
        raise Refused(
            f"{quoted(text)} is not a rate. Type it in dollars and cents, "
            "then a space and the tobacco rate if the row has one."
        )
    return cents


def corrected(rates: RateRows, corrections: Mapping[RateRow, str]) -> RateRows:
    """A row that was lost is added, with the dates and the place of another of its period."""
    names = [each.name for each in fields(RateRows)]
    rows: list[dict[str, Any]] = [
        dict(zip(names, row, strict=True)) for row in zip(*vars(rates).values(), strict=True)
    ]
    as_read = list(zip(_rows(rates), rows, strict=True))
    kept = [row for which, row in as_read if which not in corrections]
    for which, text in corrections.items():
        alike = [each for each in as_read if each[0].effective == which.effective]
        if alike and (cents := parse_rates(text)):
            _, model = max(alike, key=lambda each: (each[0] == which, each[0][:2] == which[:2]))
            premiums = {"non_tobacco": cents[0], "tobacco": cents[1] if cents[1:] else None}
            kept.append(model | which._asdict() | premiums)
    # The bands sort as text, and the age curve is checked in their order.
    kept.sort(key=lambda row: (row["effective"], row["plan"], row["area"], row["age"]))
    return RateRows(**{name: [row[name] for row in kept] for name in names})


def off_the_curve(rates: RateRows) -> Iterator[Json]:
    """The rows that their plan's other ages do not bear out, and the ages that were not read."""
    sets: dict[tuple[str, int, date], dict[str, int]] = defaultdict(dict)
    for at, row in enumerate(_rows(rates)):
        sets[row[:3]][row.age] = at
    for which, own in sets.items():
        curve = federal_curve(which[2].year)
        bases = [rates.non_tobacco[at] / curve[age] for age, at in own.items() if age in curve]
        base, near = median(bases or [0]), next(iter(own.values()))
        for age, factor in curve.items():
            near = own.get(age, near)
            if age not in own or abs(rates.non_tobacco[near] - base * factor) > _SLACK:
                read = PMPM.show(rates.non_tobacco[near] / 100) if age in own else ""
                yield {"row": RateRow(*which, age).cell, "read": read, "cell": rates.sheet[near]}


def _rows(rates: RateRows) -> Iterator[RateRow]:
    return map(RateRow, rates.plan, rates.area, rates.effective, rates.age)
