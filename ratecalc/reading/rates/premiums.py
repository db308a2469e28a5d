"""Gathering premiums into `RateRows`, whatever the layout of their table."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import groupby, islice
from math import floor, isfinite
from typing import Any, NamedTuple, Self

import orjson

from ratecalc.core.cells import Cell, address, as_text
from ratecalc.core.fields import Field
from ratecalc.core.figures import Figure, Problem
from ratecalc.core.units import DATE, PMPM
from ratecalc.core.wording import counted, quoted
from ratecalc.rating.rate_rows import RateRows
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid, is_blank
from ratecalc.reading.result import Reading, interpret, source_of
from ratecalc.templates.dimensions import quarter_of

_LARGEST_RATE = 1e6
_PLAIN_AMOUNT = re.compile(r"[0-9]{1,6}(\.[0-9]+)?").fullmatch
_TWO_DECIMALS = re.compile(r"(?:[1-9][0-9]{0,5}+\.[0-9][0-9],)++").fullmatch
_MOST_PROBLEMS = 2000


class Period(NamedTuple):
    start: date
    end: date


class Premiums:
    """Adds one sheet's premiums to a reading. One that cannot be read becomes a figure."""

    def __init__(self, reading: Reading, grid: Grid, rate: Field, tobacco_rate: Field) -> None:
        self.reading, self._grid, self._fields = reading, grid, (rate, tobacco_rate)
        self._rates = reading.rates = reading.rates or RateRows()
        self._cell = grid.shown if grid.merged else grid.cell
        self._periods: set[Period] = set()
        self._rounded = self._problems = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind:
            return
        check_count(len(self._rates.plan))
        sheet = self._grid.sheet
        for start, end in sorted(self._periods):
            if end < start:
                raise UnreadableFile(
                    f"On sheet “{sheet}” the rates expire before they take effect."
                )
            if (name := f"Rates effective {DATE.show(start)}") not in self.reading.tables_found:
                self.reading.expect(name, True)
        if self._rounded:
            self.reading.notes.append(
                f"Sheet “{sheet}” has {counted(self._rounded, 'rate')} with fractions of a cent, "
                "rounded here to the nearest cent."
            )

    def add(
        self,
        plan: str,
        area: int,
        age: str,
        period: Period,
        row: int,
        column: int,
        tobacco_column: int | None,
    ) -> None:
        self._periods.add(period)
        amount = _amount(self._cell(row, column))
        tobacco = None if tobacco_column is None else _amount(self._cell(row, tobacco_column))
        if isinstance(amount, Problem) or isinstance(tobacco, Problem):
            members = plan, str(area), quarter_of(period.start.month), age
            places = zip(self._fields, (column, tobacco_column), (amount, tobacco), strict=True)
            for field, at, found in places:
                if isinstance(found, Problem) and at is not None:
                    key, source = field.key(*members), source_of(self._grid, row, at)
                    self._report(Figure(key, None, source, problem=found), found)
            return
        cents, rates = _cents(amount), self._rates
        self._rounded += _is_rounded(amount, cents)
        rates.plan.append(plan)
        rates.area.append(area)
        rates.age.append(age)
        rates.effective.append(period.start)
        rates.expiration.append(period.end)
        rates.non_tobacco.append(cents)
        rates.tobacco.append(None if tobacco is None else _cents(tobacco))
        rates.sheet.append(self._grid.sheet)
        rates.row.append(row)
        rates.column.append(column)
        rates.tobacco_column.append(column if tobacco_column is None else tobacco_column)

    def add_column(
        self,
        plans: list[str],
        areas: list[int],
        ages: list[str],
        periods: Sequence[Period],
        rows: list[int],
        column: int,
        tobacco_columns: list[int | None],
        cells: tuple[list[Cell], list[Cell]] | None = None,
    ) -> None:
        """As `add` for each row, whose tobacco rates are in one column. Quick if all is well.

        `cells` are the rates and the tobacco rates, where the caller has them at hand.
        """
        cells = cells or self._cells(rows, column, tobacco_columns)
        amounts, tobacco = map(_column_in_cents, cells)
        if amounts is None or tobacco is None:
            listed = zip(plans, areas, ages, periods, rows, tobacco_columns, strict=True)
            for plan, area, age, period, row, at in listed:
                self.add(plan, area, age, period, row, column, at)
            return
        (cents, rounded), (tobacco_cents, _), rates = amounts, tobacco, self._rates
        self._rounded += rounded
        rates.plan += plans
        rates.area += areas
        rates.age += ages
        for period, run in groupby(periods):
            self._periods.add(period)
            count = len(list(run))
            rates.effective += [period.start] * count
            rates.expiration += [period.end] * count
        rates.non_tobacco += cents
        unused = iter(tobacco_cents)
        for at, columns in groupby(tobacco_columns):
            count = len(list(columns))
            rates.tobacco += [None] * count if at is None else islice(unused, count)
            rates.tobacco_column += [column if at is None else at] * count
        rates.sheet += [self._grid.sheet] * len(rows)
        rates.row += rows
        rates.column += [column] * len(rows)

    def _cells(
        self, rows: list[int], column: int, tobacco_columns: list[int | None]
    ) -> tuple[list[Cell], list[Cell]]:
        places = zip(rows, tobacco_columns, strict=True)
        tobacco = [self._cell(row, at) for row, at in places if at is not None]
        return self._grid.shown_column(column, rows), tobacco

    def _report(self, figure: Figure, problem: Problem) -> None:
        self._problems += 1
        if self._problems > _MOST_PROBLEMS:
            raise UnreadableFile(
                f"Over {_MOST_PROBLEMS:,} rates on sheet “{self._grid.sheet}” cannot be read: "
                f"{figure.source.cell}, for one, {problem.explanation}. Enter them as numbers."
            )
        self.reading.figures[figure.key] = figure


def check_count(count: int) -> None:
    if count > limits.RATES:
        raise UnreadableFile(f"It holds more than the limit of {limits.RATES:,} rates.")


def misplaced(grid: Grid, row: int, column: int, wanted: str) -> UnreadableFile:
    cell = grid.shown(row, column)
    holds = "is empty" if is_blank(cell) else f"holds {quoted(cell)}"
    return UnreadableFile(
        f"On sheet “{grid.sheet}”, {address(row, column)} {holds} where {wanted} belongs. "
        "Correct the cell, or delete it if it is no part of the rates."
    )


def period_of(heading: Reading, grid: Grid, start: Field, end: Field) -> Period:
    """Raises UnreadableFile: premiums mean nothing without their dates."""

    def stated(field: Field) -> date:
        figure = heading.figures.get(field.key())
        if figure and isinstance(figure.value, date):
            return figure.value
        fault = "is missing above the rates"
        if figure and figure.problem:
            fault = f"({figure.source.cell}) {figure.problem.explanation}"
        raise UnreadableFile(
            f"On sheet “{grid.sheet}” the {field.label} {fault}. Enter it as month/day/year."
        )

    return Period(stated(start), stated(end))


def state_span(reading: Reading, headings: list[Reading], start: Field, end: Field) -> None:
    """The file's own heading is its earliest sheet's, with the latest sheet's end."""
    first = min(headings, key=lambda heading: str(heading.value(start.key())))
    last = max(headings, key=lambda heading: str(heading.value(end.key())))
    reading.figures |= {**first.figures, end.key(): last.figures[end.key()]}


def _amount(cell: Cell) -> float | Problem:
    if isinstance(cell, str) and _PLAIN_AMOUNT(cell):
        return float(cell)
    if is_blank(cell):
        return Problem("text", "", "is empty")
    value = interpret(cell, PMPM)
    if isinstance(value, Problem):
        return value
    if isinstance(value, float) and abs(value) < _LARGEST_RATE and "%" not in str(cell):
        return value
    return Problem("text", as_text(cell), f"holds {quoted(cell)}, which is no monthly premium")


def _column_in_cents(cells: list[Any]) -> tuple[list[int], int] | None:
    """With how many were rounded. None where some cell needs a closer look."""
    if (cents := _as_written_in_template(cells)) is not None:
        return cents, 0
    if (amounts := _plain_amounts(cells)) is None:
        return None
    cents = list(map(_cents, amounts))
    return cents, sum(map(_is_rounded, amounts, cents))


def _as_written_in_template(cells: list[Any]) -> list[int] | None:
    """Text with two decimals. Less its points it is a JSON list, which is read in one step."""
    try:
        listed = ",".join(cells)
    except TypeError:
        return None
    if not _TWO_DECIMALS(listed + ","):
        return None
    cents: list[int] = orjson.loads(f"[{listed.replace('.', '')}]")
    return cents if len(cents) == len(cells) else None


def _plain_amounts(cells: list[Any]) -> list[float] | None:
    """None unless every cell is a premium as a template writes one: all text, or all numbers."""
    try:
        digits = "".join(cells).replace(".", "")
        is_plain = digits.isascii() and digits.encode().isdigit()
    except TypeError:
        is_plain = set(map(type, cells)) <= {float, int}
    try:
        amounts = list(map(float, cells)) if is_plain or not cells else None
    except (ValueError, OverflowError):
        return None
    if amounts and not (isfinite(sum(amounts)) and max(map(abs, amounts)) < _LARGEST_RATE):
        return None
    return amounts


def _cents(amount: float) -> int:
    return floor(amount * 100 + (0.5 + 1e-7))


def _is_rounded(amount: float, cents: int) -> bool:
    return abs(amount * 100 - cents) > 1e-4
