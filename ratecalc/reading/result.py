"""What came of reading one file."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ratecalc.core.cells import Cell, CellError, Uncalculated, address, as_text
from ratecalc.core.doubts import Doubt
from ratecalc.core.fields import Field
from ratecalc.core.figures import Figure, Problem, Source
from ratecalc.core.keys import Key, new
from ratecalc.core.labels import Label
from ratecalc.core.units import Unit, Value
from ratecalc.core.wording import quoted
from ratecalc.rating.rate_rows import RateRows
from ratecalc.reading.intake.grid import Grid, is_blank
from ratecalc.reading.intake.values import parse_date, parse_number
from ratecalc.reading.kinds import SUPPORTING
from ratecalc.reading.mappings import NO_MAPPINGS, LabelMapping, LabelMappings
from ratecalc.reading.memoranda import Memorandum
from ratecalc.reading.packet import Box, Packet
from ratecalc.templates import vocabulary
from ratecalc.templates.dimensions import AGE, AREA, CATEGORY, PLAN, TOTAL
from ratecalc.templates.identity import FACT_OF

NOT_APPLICABLE = Label("N/A", "Not Applicable", "New", "None")
_ERROR_CODES = {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}
_VERSION = re.compile(r"(?<![a-z])v\s?([0-9]{1,3}(?:\.[0-9]{1,3})*)", re.IGNORECASE)
_CANONICAL = {"market": vocabulary.market, "issuer_id": vocabulary.issuer_id, "state": str.upper}


@dataclass(frozen=True)
class Inference:
    """A label that was read by its place or a near spelling. `Bundle` tests it by arithmetic."""

    doubt: Doubt
    """What is left of it, if it is not confirmed."""
    meaning: str
    title: str
    """The meaning, in the template's words."""
    keys: tuple[Key, ...] = ()
    near: bool = False
    """The wording is close to the known one."""
    plain: bool = True
    """It may stand where no formula or tie can test it."""
    reworded: bool = True
    """False for a known wording that several lines share."""


class Lack(NamedTuple):
    """A line that a table should have. `Bundle` makes a doubt of it, if it is missed."""

    doubt: Doubt
    unless_it_closes: bool = False
    """The table may do without it, as long as its formulas hold."""


@dataclass
class Reading:
    file: str
    kind: str = SUPPORTING
    version: str = ""
    error: str = ""
    """Why the file could not be used at all."""
    notes: list[str] = field(default_factory=list)
    tables_found: list[str] = field(default_factory=list)
    tables_missing: list[str] = field(default_factory=list)
    not_understood: list[tuple[Source, str]] = field(default_factory=list)
    """Rows inside a known table that hold figures under a label that is not known."""
    figures: dict[Key, Figure] = field(default_factory=dict)
    withheld: dict[Key, str] = field(default_factory=dict)
    disputed: dict[Key, str] = field(default_factory=dict)
    """Figures that the file states with several values, each with a sentence on it."""
    typed_over: dict[Key, Figure] = field(default_factory=dict)
    """What was read, where the actuary has typed in a figure in its place."""
    rates: RateRows | None = None
    pages: list[str] = field(default_factory=list)
    """The text of a PDF, Word or text file, page by page."""
    doubts: list[Doubt] = field(default_factory=list)
    memoranda: list[Memorandum] = field(default_factory=list)
    packet: Packet | None = None
    printed: str = ""
    """For a document inside a packet, where it is printed: 'pages 12 to 19'."""
    unconfirmed: dict[Key, Figure] = field(default_factory=dict)
    """Printed figures, as they were read, that wait for a reviewer. A Bundle fills it."""
    checked: set[Key] = field(default_factory=set)
    """Printed figures that a person has compared with the page."""
    boxes: dict[Key, Box] = field(default_factory=dict)
    """The line on which each figure of a printed or scanned letter stands."""
    scanned: list[int] = field(default_factory=list)
    """The pages that are pictures."""
    infers: bool = True
    """Whether a label in other words may be read by its place."""
    inferred: list[Inference] = field(default_factory=list)
    lacking: list[Lack] = field(default_factory=list)
    mappings: LabelMappings = field(default=NO_MAPPINGS, compare=False, repr=False)
    """The Department's, for the reader to use."""
    mapped: list[LabelMapping] = field(default_factory=list)
    """Those that it did use."""
    unlisted: list[Doubt] = field(default_factory=list)
    """Labels that are not known, and put nothing in doubt: in a blank template, or in print."""

    def take(self, field: Field, grid: Grid, row: int, column: int, *members: str) -> None:
        """Read one cell as one figure. An empty cell with no meaning gives none."""
        cell = grid.cell(row, column)
        if grid.merged and cell == "" and _is_shared(field, grid.shown(row, column), members):
            row, column = grid.anchor(row, column)
            cell = grid.cell(row, column)
        if isinstance(cell, float) and field.unit.takes(cell):
            # Nearly every cell: a number that needs no interpreting.
            key, source = new(Key, (field.id, members)), source_of(grid, row, column)
            precision = field.unit.precision(cell)
            self.figures[key] = new(Figure, (key, cell, source, precision, False, None))
            return
        if field.may_be_na and NOT_APPLICABLE.matches(cell):
            cell = ""
        if is_blank(cell) and field.blank is None:
            return
        key, source = field.key(*members), source_of(grid, row, column)
        if is_blank(cell):
            self.figures[key] = Figure(key, float(field.blank or 0), source, blank=True)
            return
        value = interpret(cell, field.unit)
        if isinstance(value, Problem):
            self.figures[key] = Figure(key, None, source, problem=value)
        else:
            self.state(key, field, value, source)

    def state(self, key: Key, field: Field, value: Value, source: Source) -> None:
        if isinstance(value, str) and (canonical := _CANONICAL.get(FACT_OF.get(field, ""))):
            value = canonical(value)
        precision = field.unit.precision(value) if isinstance(value, float) else 0.0
        self.figures[key] = Figure(key, value, source, precision)

    def value(self, key: Key) -> Value | None:
        figure = self.figures.get(key)
        return figure.value if figure else None

    def note_version(self, titles: Iterable[str]) -> None:
        """From the first of these that has one, as in 'Rates Table Template v9.0'."""
        if version := next(filter(None, map(_VERSION.search, titles)), None):
            self.version = version[1]

    def puzzled_by(self, grid: Grid, row: int, column: int) -> None:
        self.not_understood.append((source_of(grid, row, column), as_text(grid.cell(row, column))))

    def doubt(self, source: Source, reason: str, about: Iterable[Key | Field] = ()) -> None:
        """Put figures in doubt, whether they were read or not. A field stands for all its own."""
        keys = (each.key() if isinstance(each, Field) else each for each in about)
        self.doubts.append(Doubt(source, reason, tuple(keys)))

    def expect(self, table: str, found: object) -> None:
        (self.tables_found if found else self.tables_missing).append(table)


def _is_shared(field: Field, cell: Cell, members: tuple[str, ...]) -> bool:
    """A factor merged over several plans holds for each. An amount so merged is their sum."""
    if not set(field.dimensions) & {PLAN, AREA, AGE, CATEGORY} or TOTAL in members:
        return False
    if field.unit.numeric:
        return not field.unit.adds_up and parse_number(cell) is not None
    return True


def source_of(grid: Grid, row: int, column: int) -> Source:
    return new(Source, (grid.file, grid.sheet, address(row, column)))


def interpret(cell: Cell, unit: Unit) -> Value | Problem:
    if isinstance(cell, Uncalculated):
        return Problem("uncalculated", "", "holds a formula that was saved without its result")
    if isinstance(cell, CellError) or (isinstance(cell, str) and cell.strip() in _ERROR_CODES):
        return Problem("error", str(cell).strip(), f"holds the error {str(cell).strip()}")
    if unit.style == "text":
        return as_text(cell)
    value = parse_date(cell) if unit.style == "date" else parse_number(cell)
    if value is None:
        wanted = "a date" if unit.style == "date" else "a number"
        return Problem("text", as_text(cell), f"holds {quoted(cell)}, which is not {wanted}")
    if unit.ceiling and isinstance(value, float) and abs(value) > unit.ceiling:
        if isinstance(cell, str) and "%" in cell:
            return value
        meanings = f"{value:g}% or {value * 100:,.6g}%"
        return Problem("ambiguous", as_text(cell), f"holds {value:g}, which could mean {meanings}")
    return value
