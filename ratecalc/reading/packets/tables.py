"""Printed tables as grids, read by the readers of workbooks."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import fields, replace

from ratecalc.core.cells import address, position
from ratecalc.core.figures import Figure, Source
from ratecalc.core.keys import Key
from ratecalc.core.units import FACTOR, FINE_FACTOR
from ratecalc.core.wording import quoted
from ratecalc.reading import exhibits, kinds, pa_rate_tables, rates, urrt
from ratecalc.reading.exhibits.layout import find_tables
from ratecalc.reading.intake.containers import Content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.intake.values import printed_precision
from ratecalc.reading.packet import Box
from ratecalc.reading.packets.cut_ids import KnownPlans
from ratecalc.reading.packets.lines import (
    BLANK,
    REDACTION,
    PrintedCell,
    Row,
    is_amount,
    is_number,
    words_of,
)
from ratecalc.reading.packets.mending import cut, mended, supplied, without_repeated_headers
from ratecalc.reading.packets.rate_sheets import RateSheets, over_their_pairs, rate_sheets
from ratecalc.reading.packets.urrt_sheets import worksheets
from ratecalc.reading.result import Reading
from ratecalc.templates import field_of
from ratecalc.templates.dimensions import PLAN, TOTAL
from ratecalc.templates.rates import RatesTable
from ratecalc.templates.vocabulary import PLAN_ID

_TABLE = re.compile(
    r"(?i)^(?:pa rate .{0,30})?(table \d{1,2} ?[ab]?\b\W+\w.*)|^continuance table f"
)
_SHEET = re.compile(r"(?i)^pa rate (?:quarterly )?template part")
_AFTER_TABLE = re.compile(r"(?i)^pa rate |^carrier name|^for informational|^table [a-z]$")
_RATE_TABLE = re.compile(r"(?i)plan design summary$|^company name\b|^rates for age 21")


class PrintedTables:
    """Reads one template from its printed sheets, and says where each figure is printed."""

    def __init__(self, reading: Reading, boxes: dict[str, Box], start: str) -> None:
        self._reading, self._boxes, self._start = reading, boxes, start
        self._cells: dict[str, list[Row]] = {}

    def read(
        self, sheets: list[list[Row]], in_columns: bool, others: Sequence[Reading] = ()
    ) -> None:
        """`in_columns`: each sheet's columns hold from its top to its foot, as in a PDF.

        `others` are the templates that were printed with it.
        """
        kind = self._reading.kind
        if kind == kinds.PA_EXHIBITS:
            tables = sheets if in_columns else [t for s in sheets for t in _sheets_in_text(s)]
            self._exhibits([self._grid(mended(rows)) for rows in tables])
        elif kind == kinds.URRT:
            self._urrt([self._grid(rows) for rows in worksheets(sheets)])
        elif kind == kinds.RATES:
            self._rates(rate_sheets([row for sheet in sheets for row in sheet], KnownPlans(others)))
        else:
            pieces = [piece for sheet in sheets for piece in cut(sheet, _RATE_TABLE) if piece]
            self._pa_rate_tables([self._grid(over_their_pairs(mended(rows))) for rows in pieces])
        self._cite_the_print()

    def _grid(self, rows: list[Row]) -> Grid:
        name = f"print {len(self._cells) + 1}"
        self._cells[name] = rows
        return Grid(self._reading.file, name, [[cell.text for cell in row] for row in rows])

    def _attempt(
        self, read: Callable[[Content, Reading], None], grids: list[Grid], reading: Reading
    ) -> bool:
        """What a workbook would be refused for is, in print, only something we cannot make out."""
        trial = Reading(reading.file, reading.kind, figures=dict(reading.figures), infers=False)
        trial.mappings = self._reading.mappings
        try:
            read(Content(reading.file, "text", b"", grids), trial)
        except UnreadableFile:
            rows = (row for grid in grids for row in self._cells[grid.sheet])
            first = next((cell.place for row in rows for cell in row if cell.place), self._start)
            name = kinds.NAMES[reading.kind]
            reason = f"A table of the “{name}” could not be made out from its print."
            self._reading.doubt(Source(reading.file, "", first), reason)
            return False
        if reading.kind in (kinds.PA_EXHIBITS, kinds.URRT):
            # Print loses and splits lines as a rule, so each figure must be confirmed by itself.
            trial = replace(trial, doubts=[], inferred=[], lacking=[])
        _add(reading, trial)
        return True

    def _rates(self, found: RateSheets) -> None:
        reading = self._reading
        if found.sheets or not found.nameless:
            self._attempt(rates.read, [self._grid(rows) for rows in found.sheets], reading)
        for cell in found.lost:
            reading.not_understood.append((Source(reading.file, "", cell.place), "a row of rates"))
        if found.cut:
            reading.notes.append(
                "Its plan ids are cut short in print. They were taken from the packet's other "
                "tables, by each plan's rate at age 21."
            )
        for cell in found.nameless[:1]:
            reason = (
                f"The “{kinds.NAMES[kinds.RATES]}” prints only the start of its plan ids "
                f"({quoted(cell.text)}), and no other table says whose rates they are. "
                "The workbook is needed."
            )
            reading.doubt(Source(reading.file, "", cell.place), reason, [RatesTable.rate])

    def _exhibits(self, grids: list[Grid]) -> None:
        """A table that runs over pages repeats its title, and each page is read by itself."""
        batches: list[tuple[set[str], list[Grid]]] = [(set(), [])]
        for grid in (piece for whole in grids for piece in self._each_title_once(whole)):
            numbers = set(find_tables([grid]))
            batch = next((each for each in batches if not each[0] & numbers), None)
            if batch is None:
                batches.append(batch := (set(), []))
            batch[0].update(numbers)
            batch[1].append(grid)
        for numbers, own in batches:
            if numbers:
                self._attempt(exhibits.read, own, self._reading)

    def _each_title_once(self, grid: Grid) -> Iterator[Grid]:
        rows = self._cells[grid.sheet]
        tops = {each.top for regions in find_tables([grid]).values() for each in regions[1:]}
        for start, end in zip([0, *sorted(tops)], [*sorted(tops), len(rows)], strict=True):
            pieces = cut(rows[start:end], _TABLE)
            yield self._grid([row for piece in pieces for row in without_repeated_headers(piece)])

    def _urrt(self, grids: list[Grid]) -> None:
        market, plans, areas = grids
        if not urrt.recognizes(Content(market.file, "text", b"", [market])):
            market = self._grid([supplied("Section I: Experience Period Data")])
        if not self._attempt(urrt.read, [market, plans, areas], self._reading):
            self._attempt(urrt.read, [market, areas], self._reading)

    def _pa_rate_tables(self, grids: list[Grid]) -> None:
        file, kind = self._reading.file, self._reading.kind
        own = [g for g in grids if pa_rate_tables.recognizes(Content(file, "text", b"", [g]))]
        sound = [
            grid for grid in own if self._attempt(pa_rate_tables.read, [grid], Reading(file, kind))
        ]
        self._attempt(pa_rate_tables.read, sound, self._reading)

    def _printed(self, source: Source) -> PrintedCell:
        """An empty cell is cited by the nearest on its left."""
        if source.sheet not in self._cells:
            return PrintedCell("", source.cell or self._start)
        row, column = position(source.cell)
        cells = self._cells[source.sheet][row] if row < len(self._cells[source.sheet]) else []
        own = cells[column] if column < len(cells) else BLANK
        if own.place:
            return own
        near = next((cell for cell in [*cells[:column][::-1], *cells] if cell.place), None)
        line = near.place.partition(", item")[0] if near else self._start
        return PrintedCell(own.text, line)

    def _source(self, source: Source) -> Source:
        cell = self._printed(source)
        if cell.box:
            self._boxes[cell.place] = cell.box
        return Source(source.file, "", cell.place)

    def _figure(self, figure: Figure) -> Figure:
        precision = figure.precision
        if precision and isinstance(figure.value, float) and not field_of(figure.key).unit.exact:
            text, unit = self._printed(figure.source).text, field_of(figure.key).unit
            # A factor with no decimals is a cell with no format, which prints all that it holds.
            is_bare = text.isdigit() and unit in (FACTOR, FINE_FACTOR)
            precision = unit.usual_precision if is_bare else printed_precision(text)
        return figure._replace(source=self._source(figure.source), precision=precision)

    def _cite_the_print(self) -> None:
        reading = self._reading
        kept = (figure for figure in reading.figures.values() if _is_of_a_plan(figure.key))
        reading.figures = {figure.key: self._figure(figure) for figure in kept}
        strays = ((self._source(source), text) for source, text in reading.not_understood)
        reading.not_understood = list(dict.fromkeys(strays))
        reading.doubts = [replace(d, source=self._source(d.source)) for d in reading.doubts]
        reading.notes = [note for note in reading.notes if not re.search(r"\bprint \d", note)]
        missing = [name for name in reading.tables_missing if name not in reading.tables_found]
        withheld = [name for name in missing if self._is_redacted(name)]
        reading.tables_missing = [name for name in missing if name not in withheld]
        reading.notes += [f"{name} is redacted." for name in withheld]
        if rows := reading.rates:
            for at, sheet in enumerate(rows.sheet):
                place = self._source(Source("", sheet, address(rows.row[at], rows.column[at])))
                rows.sheet[at] = place.cell.partition(", item")[0]

    def _is_redacted(self, table: str) -> bool:
        title = re.compile(rf"(?i){re.escape(table)}\b")
        return any(
            title.match(words_of(row))
            and any(REDACTION.search(words_of(r)) for r in rows[at : at + 3])
            for rows in self._cells.values()
            for at, row in enumerate(rows)
        )


def _is_of_a_plan(key: Key) -> bool:
    """Not so where some other words were printed in a column of plan ids."""
    plan = field_of(key).row(key).get(PLAN, TOTAL)
    return plan == TOTAL or bool(PLAN_ID.fullmatch(plan))


def _add(reading: Reading, more: Reading) -> None:
    """What was read first stands."""
    for name in (each.name for each in fields(Reading)):
        own, new = getattr(reading, name), getattr(more, name)
        if isinstance(own, dict):
            own.update({key: value for key, value in new.items() if key not in own})
        elif isinstance(own, list):
            own += [each for each in new if each not in own]
        elif not own:
            setattr(reading, name, new)


def _sheets_in_text(rows: list[Row]) -> Iterator[list[Row]]:
    """Where tables stand side by side, the text has kept the columns of their sheet."""
    apart: list[Row] = []
    for sheet in cut(rows, _SHEET):
        later = (cell for row in sheet for cell in [c for c in row if c.text][1:])
        if any(_TABLE.match(cell.text) for cell in later):
            yield from _tables_in_text(apart)
            yield sheet
            apart = []
        else:
            apart += sheet
    yield from _tables_in_text(apart)


def _tables_in_text(rows: list[Row]) -> Iterator[list[Row]]:
    """A text gives each table columns of its own, and nothing marks where one ends."""
    for piece in cut(rows, _TABLE)[1:]:
        title = _TABLE.search(words_of(piece[0]))
        first = piece[0][0]._replace(text=title[1]) if title and title[1] else piece[0][0]
        table, has_figures = [[first]], False
        for row in piece[1:]:
            if has_figures and len(row) == 1 and _AFTER_TABLE.match(row[0].text):
                break
            has_figures |= len(row) > 1 and any(is_amount(cell.text) for cell in row)
            table.append(row)
        yield _closed_up(table) if _has_lost_its_columns(table) else table


def _has_lost_its_columns(table: list[Row]) -> bool:
    """Table 5 has notes in its margin, which lead a converter to cut its header into pieces."""
    headers = (cell.text.lower() for row in table[1:4] for cell in row)
    is_index_rate = re.match(r"(?i)table 5\W", table[0][0].text)
    return bool(is_index_rate) and not any(text.startswith("actual exp") for text in headers)


def _closed_up(table: list[Row]) -> list[Row]:
    figures = [[cell for cell in row[1:] if is_number(cell.text)] for row in table]
    rows = [[row[0], *own] for row, own in zip(table, figures, strict=True) if len(own) in (1, 2)]
    return [table[0], supplied("", "Actual Experience Data", "Manual Data"), *rows]
