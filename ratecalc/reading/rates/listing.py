"""Rates listed one to a row."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import chain, compress, dropwhile, filterfalse
from typing import TypeVar, cast

from ratecalc.core.cells import Cell
from ratecalc.core.keys import member
from ratecalc.core.labels import Label
from ratecalc.core.memo import Memo
from ratecalc.core.wording import quoted
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid, is_blank
from ratecalc.reading.intake.values import parse_number
from ratecalc.reading.rates.inferring import inferred_columns
from ratecalc.reading.rates.premiums import Period, Premiums, check_count, misplaced
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.tables import HELP_TEXT, lacks_column, report_unknown
from ratecalc.templates import vocabulary
from ratecalc.templates.rates import RatesTable

T = TypeVar("T")

# The template's headers fold to the PUF's. The other spellings are the XML's element names.
HEADERS = {
    "plan": Label("Plan ID"),
    "area": Label("Rating Area ID", "Rating Area", "rateAreaId"),
    "age": Label("Age", "ageNumber"),
    "rate": Label(RatesTable.rate.label, "primaryEnrollee"),
    "preference": Label("Tobacco"),
    "tobacco_rate": Label(RatesTable.tobacco_rate.label, "primaryEnrolleeTobacco"),
    "start": Label("Rate Effective Date", "effectiveDate", "Rate Effective"),
    "end": Label("Rate Expiration Date", "expirationDate", "Rate Expiration"),
    "issuer": Label("Issuer ID", "HIOS Issuer ID"),
    "year": Label("Business Year", "Plan Year"),
    "version": Label("templateVersion"),
    "method": Label("Rating Method"),
    "couple": Label("Couple", "coupleEnrollee"),
}
FAMILY_TIER = Label("Family-Tier...", "Family Option", "Family")
FAMILY_TIER_REFUSAL = (
    "It holds family-tier rates, which Pennsylvania does not use. File age-based rates."
)
_NEEDED = ("plan", "area", "age", "rate")
_NO_PREFERENCE = Label("No Preference")
_NOT_NEEDED = Label(
    *("Couple...", "Primary Subscriber...", "primaryEnrollee...Dependent...", "...TIN"),
    *("Version Num...", "Import Date", "Row Number", "Issuer ID 2"),
)


class Listing:
    def __init__(self, grid: Grid, header_row: int, columns: dict[str, int]) -> None:
        self.grid, self.header_row, self.columns = grid, header_row, columns
        self._remarks: list[int] = []
        self._inferred: dict[str, int] = {}

    @classmethod
    def find(cls, grid: Grid) -> Listing | None:
        head = Region.of(grid, 100)
        # With one column gone it is still a rates table, and `rows` says what it lacks.
        for header in chain(head.find_all(HEADERS["rate"]), head.find_all(HEADERS["preference"])):
            spots = head.only_row(header.row).match(HEADERS)
            known = {name: spot.column for name, spot in spots.items()}
            inferred = inferred_columns(grid, header.row, known)
            found = cls(grid, header.row, known | inferred)
            found._inferred = inferred
            lacking = sum(not found.has(name) for name in _NEEDED)
            priced = found.has("rate") or found.has("tobacco_rate")
            if lacking <= (priced and (found.has("preference") or found.has("couple"))):
                return found
        return None

    def has(self, name: str) -> bool:
        return name in self.columns

    @cached_property
    def rows(self) -> list[int]:
        """Those that hold a rate, or should. Raises UnreadableFile."""
        if self._is_family_tier():
            raise UnreadableFile(FAMILY_TIER_REFUSAL)
        if lacking := next((name for name in _NEEDED if not self.has(name)), None):
            raise self.lacks(lacking)
        cell, below = self.grid.cell, self._below
        plan, area, age, rate = (self.columns[name] for name in _NEEDED)
        ages = self.grid.column(age, below) if self.grid.merged else self._cells_below[age]
        blanks = set(filter(is_blank, set(ages)))
        ageless = compress(below, map(blanks.__contains__, ages)) if blanks else ()
        empty = [row for row in ageless if is_blank(cell(row, rate))]
        self._remarks = [
            row for row in empty if not is_blank(cell(row, plan)) or not is_blank(cell(row, area))
        ]
        filled = filterfalse(set(empty).__contains__, below) if empty else below

        def is_help(row: int) -> bool:
            return any(HELP_TEXT.matches(cell(row, column)) for column in (plan, area))

        rows = list(dropwhile(is_help, filled))
        check_count(len(rows))
        return rows

    def _is_family_tier(self) -> bool:
        """By its own word, or by rates for a couple, which age-based rates leave out."""

        def distinct(name: str) -> set[Cell]:
            return set(self._cells_below[self.columns[name]]) if self.has(name) else set()

        return any(map(FAMILY_TIER.matches, distinct("method"))) or (
            any(map(parse_number, distinct("couple")))
            and not any(map(vocabulary.age_band, distinct("age")))
        )

    @property
    def _below(self) -> range:
        return range(self.header_row + 1, len(self.grid.rows))

    @cached_property
    def _cells_below(self) -> dict[int, list[Cell]]:
        return self.grid.shown_columns(self.columns.values(), self._below)

    def cells(self, name: str) -> list[Cell]:
        rows, top = self.rows, self._below.start
        if name not in self.columns or not rows:
            return [""] * len(rows)
        cells = self._cells_below[self.columns[name]]
        if rows[-1] - rows[0] == len(rows) - 1:
            return cells[rows[0] - top : rows[-1] - top + 1]
        return [cells[row - top] for row in rows]

    def parsed(self, name: str, parse: Callable[[Cell], T | None], wanted: str) -> list[T]:
        """Raises UnreadableFile at the first cell that does not parse."""
        cells = self.cells(name)
        # A column of 45,900 rows holds few distinct plans, areas and ages.
        known = Memo(parse)
        meanings = list(map(known.__getitem__, cells))
        if not all(known.values()):
            row, cell, _ = next(p for p in zip(self.rows, cells, meanings, strict=True) if not p[2])
            if FAMILY_TIER.matches(cell):
                raise UnreadableFile(FAMILY_TIER_REFUSAL)
            raise misplaced(self.grid, row, self.columns[name], wanted)
        return cast("list[T]", meanings)

    def read(self, premiums: Premiums, periods: Sequence[Period]) -> None:
        plans = self.parsed("plan", lambda cell: member(vocabulary.plan_id(cell)), "a plan id")
        areas = self.parsed("area", vocabulary.rating_area, "a rating area")
        ages = self.parsed("age", vocabulary.age_band, "an age")
        column, tobacco_column = self.columns["rate"], self.columns.get("tobacco_rate")
        rated = self._rated_for_tobacco()
        # With no preferences to go by, an unknown column may well be the tobacco rates.
        in_doubt = not self.has("preference") and self._unknown_columns()
        if tobacco_column is None and (any(rated) or in_doubt):
            raise self.lacks("tobacco_rate")
        tobacco_columns = [tobacco_column if each else None for each in rated]
        cells = self.cells("rate"), list(compress(self.cells("tobacco_rate"), rated))
        premiums.add_column(plans, areas, ages, periods, self.rows, column, tobacco_columns, cells)
        for row in self._remarks:
            if not HELP_TEXT.matches(self.grid.cell(row, self.columns["plan"])):
                premiums.reading.puzzled_by(self.grid, row, self.columns["plan"])
        for name, column in sorted(self._inferred.items()):
            premiums.reading.notes.append(
                f"On sheet “{self.grid.sheet}”, {quoted(self.grid.cell(self.header_row, column))} "
                f"was inferred to mean “{HEADERS[name].text}”, from what its column holds."
            )
        for column in self._unknown_columns():
            report_unknown(premiums.reading, self.grid, Spot(self.header_row, column), "column")

    def _unknown_columns(self) -> list[int]:
        """Those with figures under a header that is not known."""
        return [
            column
            for column, header in self.grid.texts(self.header_row)
            if column not in self.columns.values()
            and not _NOT_NEEDED.matches(header)
            and any(map(parse_number, set(self.grid.column(column, self.rows))))
        ]

    def _rated_for_tobacco(self) -> list[bool]:
        """By each row's preference or, where it states none, by its having a tobacco rate."""
        stated: Memo[Cell, bool | None]
        stated = Memo(lambda cell: None if is_blank(cell) else not _NO_PREFERENCE.matches(cell))
        rated = list(map(stated.__getitem__, self.cells("preference")))
        if None not in stated.values():
            return cast("list[bool]", rated)
        rows = zip(rated, self.cells("tobacco_rate"), strict=True)
        return [not is_blank(rate) if each is None else each for each, rate in rows]

    def lacks(self, name: str) -> UnreadableFile:
        return lacks_column(self.grid, self.header_row, HEADERS[name])
