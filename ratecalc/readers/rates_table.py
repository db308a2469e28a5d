"""The federal Rates Table Template."""

import re
from collections.abc import Callable
from datetime import date
from functools import cache
from typing import TypeVar

from ratecalc import vocabulary
from ratecalc.fields.base import Field
from ratecalc.fields.dimensions import quarter_of
from ratecalc.fields.rates import RatesTable
from ratecalc.figures import Figure, Problem
from ratecalc.intake import limits
from ratecalc.intake.containers import Content
from ratecalc.intake.errors import UnreadableFile
from ratecalc.intake.grid import Cell, Grid, address, is_blank
from ratecalc.intake.labels import Label
from ratecalc.intake.values import as_text
from ratecalc.keys import member
from ratecalc.readers.reading import RateRows, Reading, interpret, source_of
from ratecalc.readers.region import Region, Spot
from ratecalc.readers.tables import read_pairs
from ratecalc.wording import counted, quoted

T = TypeVar("T")

_HEADERS = {
    "plan": Label("Plan ID"),
    "area": Label("Rating Area ID"),
    "preference": Label("Tobacco"),
    "age": Label("Age"),
    "rate": RatesTable.rate.printed,
    "tobacco_rate": RatesTable.tobacco_rate.printed,
}
_OPTIONAL_HEADERS = {"preference", "tobacco_rate"}
_HEADING = (RatesTable.issuer_id, RatesTable.effective_date, RatesTable.expiration_date)
_TITLE = Label("...Rates Table Template...")
_HELP = Label("Required...")
_NO_PREFERENCE = Label("No Preference")
_FAMILY_TIER = Label("Family-Tier...", "Family Option")
_FAMILY_TIER_REFUSAL = (
    "It holds family-tier rates, which Pennsylvania does not use. File age-based rates."
)


def recognizes(content: Content) -> bool:
    return any(_headers(grid) for grid in content.grids)


def read(content: Content, reading: Reading) -> None:
    reading.rates = RateRows()
    sheets = [(grid, headers) for grid in content.grids if (headers := _headers(grid))]
    # The template's hidden Master sheet has the headers but no rates.
    filled = [(grid, headers) for grid, headers in sheets if _rate_rows(grid, headers)]
    if not filled:
        raise UnreadableFile("It is the Rates Table Template, but it holds no rates.")
    headings = [_read_sheet(reading, grid, headers) for grid, headers in filled]
    start, end = RatesTable.effective_date.key(), RatesTable.expiration_date.key()
    if len({heading.value(RatesTable.issuer_id.key()) for heading in headings} - {None}) > 1:
        raise UnreadableFile("Its sheets name different issuers. File one issuer's rates.")
    first = min(headings, key=lambda heading: str(heading.value(start)))
    last = max(headings, key=lambda heading: str(heading.value(end)))
    reading.figures |= {**first.figures, end: last.figures[end]}


def _headers(grid: Grid) -> dict[str, Spot]:
    head = Region.of(grid, 100)
    rate = head.find(_HEADERS["rate"])
    found = head.only_row(rate.row).match(_HEADERS) if rate else {}
    return found if set(_HEADERS) - _OPTIONAL_HEADERS <= set(found) else {}


def _rate_rows(grid: Grid, headers: dict[str, Spot]) -> list[int]:
    plan, rate = headers["plan"].column, headers["rate"].column
    rows = [
        row
        for row, cells in enumerate(grid.rows[headers["plan"].row + 1 :], headers["plan"].row + 1)
        if len(cells) > max(plan, rate) and (cells[plan] != "" or cells[rate] != "")
    ]
    while rows and _HELP.matches(grid.cell(rows[0], plan)):
        del rows[0]
    return rows


def _read_sheet(reading: Reading, grid: Grid, headers: dict[str, Spot]) -> Reading:
    """Add a sheet's rates to the reading, and return what its heading says."""
    top = Region.of(grid, headers["plan"].row)
    heading = Reading(reading.file)
    read_pairs(heading, top, [*_HEADING, RatesTable.method])
    if _FAMILY_TIER.matches(heading.value(RatesTable.method.key())):
        raise UnreadableFile(_FAMILY_TIER_REFUSAL)
    if title := top.find(_TITLE):
        version = re.search(r"\bv([0-9]+(?:\.[0-9]+)*)", str(top.cell(title)))
        reading.version = version[1] if version else reading.version
    start = _date(heading, RatesTable.effective_date, grid)
    end = _date(heading, RatesTable.expiration_date, grid)
    if end < start:
        raise UnreadableFile(f"On sheet “{grid.sheet}” the rates expire before they take effect.")
    _read_rates(reading, grid, headers, start, end)
    reading.expect(f"Rates effective {start.month}/{start.day}/{start.year}", True)
    return heading


def _date(heading: Reading, field: Field, grid: Grid) -> date:
    figure = heading.figures.get(field.key())
    if figure and isinstance(figure.value, date):
        return figure.value
    fault = "is missing"
    if figure and figure.problem:
        fault = f"({figure.source.cell}) {figure.problem.explanation}"
    raise UnreadableFile(
        f"On sheet “{grid.sheet}” the {field.label} {fault}. Enter it as month/day/year."
    )


def _read_rates(
    reading: Reading, grid: Grid, headers: dict[str, Spot], start: date, end: date
) -> None:
    rates, rows = reading.rates, _rate_rows(grid, headers)
    assert rates is not None
    if len(rates.plan) + len(rows) > limits.RATES:
        raise UnreadableFile(f"It holds more than the limit of {limits.RATES:,} rates.")

    def cells(name: str) -> list[Cell]:
        if name not in headers:
            return [""] * len(rows)
        column = headers[name].column
        return [grid.cell(row, column) for row in rows]

    def parsed(name: str, parse: Callable[[Cell], T | None], wanted: str) -> list[T]:
        column = cells(name)
        # A column of 45,900 rows holds few distinct plans, areas and ages.
        meanings = {cell: parse(cell) for cell in set(column)}
        known = {cell: meaning for cell, meaning in meanings.items() if meaning}
        if len(known) < len(meanings):
            row, cell = next((r, c) for r, c in zip(rows, column, strict=True) if c not in known)
            if _FAMILY_TIER.matches(cell):
                raise UnreadableFile(_FAMILY_TIER_REFUSAL)
            holds = "is empty" if is_blank(cell) else f"holds {quoted(cell)}"
            at = address(row, headers[name].column)
            raise UnreadableFile(f"On sheet “{grid.sheet}”, {at} {holds} where {wanted} belongs.")
        return [known[cell] for cell in column]

    plans = parsed("plan", lambda cell: member(vocabulary.plan_id(cell)), "a plan id")
    areas = parsed("area", vocabulary.rating_area, "a rating area")
    ages = parsed("age", vocabulary.age_band, "an age")
    no_preference = cache(_NO_PREFERENCE.matches)
    rate_column = headers["rate"].column
    tobacco_column = headers.get("tobacco_rate", headers["rate"]).column
    rounded = 0
    for row, plan, area, age, rate, tobacco_rate, preference in zip(
        rows, plans, areas, ages, *map(cells, ("rate", "tobacco_rate", "preference")), strict=True
    ):
        amount = _amount(rate)
        rated = not no_preference(preference) and (preference != "" or tobacco_rate != "")
        tobacco_amount = _amount(tobacco_rate) if rated else None
        if isinstance(amount, Problem) or isinstance(tobacco_amount, Problem):
            for field, column, found in (
                (RatesTable.rate, rate_column, amount),
                (RatesTable.tobacco_rate, tobacco_column, tobacco_amount),
            ):
                if isinstance(found, Problem):
                    key = field.key(plan, str(area), quarter_of(start.month), age)
                    source = source_of(grid, row, column)
                    reading.figures[key] = Figure(key, None, source, problem=found)
            continue
        cents = _cents(amount)
        rounded += abs(amount * 100 - cents) > 1e-4
        rates.plan.append(plan)
        rates.area.append(area)
        rates.age.append(age)
        rates.row.append(row)
        rates.non_tobacco.append(cents)
        rates.tobacco.append(None if tobacco_amount is None else _cents(tobacco_amount))
    added = len(rates.plan) - len(rates.sheet)
    rates.sheet += [grid.sheet] * added
    rates.effective += [start] * added
    rates.expiration += [end] * added
    rates.column += [rate_column] * added
    rates.tobacco_column += [tobacco_column] * added
    if rounded:
        reading.notes.append(
            f"Sheet “{grid.sheet}” has {counted(rounded, 'rate')} with fractions of a cent, "
            "rounded here to the nearest cent."
        )


_LARGEST_RATE = 1e6
_PLAIN_AMOUNT = re.compile(r"[0-9]{1,6}(\.[0-9]+)?").fullmatch


def _amount(cell: Cell) -> float | Problem:
    if isinstance(cell, str) and _PLAIN_AMOUNT(cell):
        return float(cell)
    if is_blank(cell):
        return Problem("text", "", "is empty")
    value = interpret(cell, RatesTable.rate.unit)
    if isinstance(value, Problem) or (isinstance(value, float) and abs(value) < _LARGEST_RATE):
        return value
    return Problem("text", as_text(cell), f"holds {quoted(cell)}, which is no monthly premium")


def _cents(amount: float) -> int:
    return int((amount * 100 + (0.5 + 1e-7)) // 1)
