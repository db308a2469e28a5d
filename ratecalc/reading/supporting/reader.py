"""Reads a filled-in supporting-exhibits workbook by its titles and headings."""

from collections.abc import Iterable

from ratecalc.core.cells import Cell, CellError, Uncalculated, address, as_text
from ratecalc.core.fields import Field
from ratecalc.core.figures import Figure, Problem
from ratecalc.core.labels import Label, fold
from ratecalc.core.wording import listing, quoted
from ratecalc.reading.intake.containers import Content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid, is_blank
from ratecalc.reading.region import Region, Spot, is_figure
from ratecalc.reading.result import NOT_APPLICABLE, Reading, source_of
from ratecalc.reading.supporting.layout import MOST_ROWS, SheetLayout, lag_of
from ratecalc.reading.supporting.sheets import SHEETS

_TITLE_ROWS = 20
_HEADING_ROWS = 60
_TITLES = {fold(sheet.title): sheet for sheet in SHEETS}
_NAMES = {fold(sheet.name): sheet for sheet in SHEETS}
_TOTAL = Label("Total", "Totals", "Grand total", "Subtotal", "Sum")

Column = tuple[Field, tuple[str, ...]]
"""A field, and what its heading adds to the row's members."""


def recognizes(content: Content) -> bool:
    return any(_titled(grid) for grid in content.grids)


def read(content: Content, reading: Reading) -> None:
    found = [(_titled(grid) or _NAMES.get(fold(grid.sheet)), grid) for grid in content.grids]
    for sheet in SHEETS:
        grids = [grid for kind, grid in found if kind is sheet]
        shown = [grid for grid in grids if not grid.hidden] or grids
        if len(shown) > 1:
            places = listing(quoted(grid.sheet) for grid in shown)
            raise UnreadableFile(f"“{sheet.name}” is on sheets {places}. Keep the one that counts.")
        before = len(reading.figures)
        for grid in shown:
            _SheetReader(sheet, grid, reading).read()
        if sheet.stubs and len(reading.figures) > before:
            reading.tables_found.append(sheet.name)
    if others := [quoted(grid.sheet) for kind, grid in found if kind is None and grid.rows]:
        reading.notes.append(f"Not part of the template, and not read: {listing(others)}.")
    if not reading.tables_found:
        reading.notes.append("None of its exhibits is filled in.")


def _titled(grid: Grid) -> SheetLayout | None:
    texts = Region.of(grid, _TITLE_ROWS).texts()
    return next((_TITLES[fold(text)] for _, text in texts if fold(text) in _TITLES), None)


def _is_empty(cell: Cell) -> bool:
    return is_blank(cell) or NOT_APPLICABLE.matches(cell)


class _SheetReader:
    def __init__(self, sheet: SheetLayout, grid: Grid, reading: Reading) -> None:
        self.sheet, self.grid, self.reading = sheet, grid, reading
        self.head = Region.of(grid, _HEADING_ROWS)

    def read(self) -> None:
        if not self.sheet.stubs:
            self._settings(self.head)
            return
        stubs = self._stubs()
        if stubs is None:
            self._refuse_if_filled()
            return
        top = stubs[0].row
        self._settings(self.head.above(top))
        columns = self._columns(top, {spot.column for spot in stubs})
        self._rows(top, [spot.column for spot in stubs], columns)

    def _stubs(self) -> list[Spot] | None:
        labels = {at: Label(stub.heading) for at, stub in enumerate(self.sheet.stubs)}
        for spot in self.head.find_all(labels[0]):
            if len(found := self.head.only_row(spot.row).match(labels)) == len(labels):
                return [found[at] for at in labels]
        return None

    def _refuse_if_filled(self) -> None:
        if any(is_figure(cell) for row in self.grid.rows for cell in row):
            headings = listing(f"“{stub.heading}”" for stub in self.sheet.stubs)
            raise UnreadableFile(
                f"Sheet {quoted(self.grid.sheet)} has figures but no row headed {headings}. "
                "Restore the template's headings."
            )

    def _settings(self, region: Region) -> None:
        spots = region.fields(self.sheet.settings)
        for field, spot in spots.items():
            # The help stands further right, so an empty value must not be looked past.
            value = region.beside(spot)
            if value and fold(as_text(region.cell(value))) != fold(self.sheet.settings[field]):
                self._take(field, *value)
        if len(spots) < len(self.sheet.settings):
            for spot in region.strays(spots.values(), range(region.right)):
                if self.sheet.stubs:
                    self._fault(*spot, "stands beside no label that is known")
                else:
                    self.reading.puzzled_by(self.grid, *spot)

    def _columns(self, top: int, stubs: set[int]) -> dict[int, Column]:
        columns: dict[int, Column] = {}
        unknown = []
        for at in range(self.head.right):
            cell = self.grid.cell(top, at)
            column = self._column(cell)
            if column in columns.values():
                self._fault(top, at, "repeats a heading")
            elif column:
                columns[at] = column
            elif at not in stubs and not _TOTAL.matches(cell):
                unknown.append(at)
        # An issuer's own column is harmless, unless it may be one of ours under another name.
        lacking = set(self.sheet.columns) - {field for field, _ in columns.values()}
        for at in unknown:
            if (lacking or self.sheet.by_lag) and self._has_figures(top, at):
                self._fault(top, at, "is not a heading of the template")
            elif not is_blank(self.grid.cell(top, at)):
                self.reading.puzzled_by(self.grid, top, at)
        return columns

    def _column(self, heading: Cell) -> Column | None:
        if self.sheet.by_lag and (lag := lag_of(heading)):
            return self.sheet.by_lag, (lag,)
        return next(((f, ()) for f in self.sheet.columns if f.printed.matches(heading)), None)

    def _has_figures(self, top: int, column: int) -> bool:
        below = (row[column] for row in self.grid.rows[top + 1 :] if column < len(row))
        return any(cell != "" and is_figure(cell) for cell in below)

    def _rows(self, top: int, stubs: list[int], columns: dict[int, Column]) -> None:
        seen: dict[tuple[str, ...], int] = {}
        above: list[Cell] = [""] * len(stubs)
        count = 0
        for row in range(top + 1, len(self.grid.rows)):
            cells = [self.grid.cell(row, at) for at in stubs]
            if _TOTAL.matches(cells[0]) or self._column_headings(row, columns):
                continue
            # A row with no label at all is more likely a total than a continuation.
            if not all(map(is_blank, cells)):
                cells = above = [
                    last if is_blank(cell) and stub.continues else cell
                    for stub, cell, last in zip(self.sheet.stubs, cells, above, strict=True)
                ]
            filled = [at for at in columns if not _is_empty(self.grid.cell(row, at))]
            if not filled:
                continue
            if (count := count + 1) > MOST_ROWS:
                raise UnreadableFile(
                    f"Sheet {quoted(self.grid.sheet)} passes the limit of {MOST_ROWS:,} rows."
                )
            members = self._members(row, zip(stubs, cells, strict=True))
            if members in seen:
                labelled = [at for at in stubs if not is_blank(self.grid.cell(row, at))]
                self._fault(row, (labelled or stubs)[-1], f"repeats row {seen[members] + 1}")
            elif members:
                seen[members] = row
                for at in filled:
                    self._take(columns[at][0], row, at, *members, *columns[at][1])

    def _column_headings(self, row: int, columns: dict[int, Column]) -> bool:
        """Whether the row repeats the headings, as on a second printed page."""
        return bool(columns) and all(
            isinstance(cell := self.grid.cell(row, at), str) and self._column(cell) == column
            for at, column in columns.items()
        )

    def _members(self, row: int, cells: Iterable[tuple[int, Cell]]) -> tuple[str, ...]:
        """Empty for a row that is a subtotal, or whose label cannot be read."""
        members = []
        for stub, (at, cell) in zip(self.sheet.stubs, cells, strict=True):
            if _TOTAL.matches(cell) and stub.if_empty is None:
                return ()
            broken = isinstance(cell, CellError | Uncalculated)
            name = stub.if_empty if is_blank(cell) else None if broken else stub.parse(cell)
            if name is None:
                self._fault(row, at, f"is not {stub.wanted}")
                return ()
            members.append(name)
        return tuple(members)

    def _take(self, field: Field, row: int, column: int, *members: str) -> None:
        cell = self.grid.cell(row, column)
        if _is_empty(cell):
            return
        self.reading.take(field, self.grid, row, column, *members)
        figure = self.reading.figures[field.key(*members)]
        choices, objection = self.sheet.choices.get(field), ""
        if isinstance(figure.value, float) and figure.value < 0 and field not in self.sheet.signed:
            objection = "cannot be negative"
        elif choices and figure.value:
            chosen = [each for each in choices if fold(as_text(cell)).startswith(fold(each))]
            if chosen:
                self.reading.figures[figure.key] = figure._replace(value=chosen[0])
            else:
                objection = f"is none of {listing(choices)}"
        if objection:
            problem = _problem(cell, objection)
            self.reading.figures[figure.key] = figure._replace(value=None, problem=problem)

    def _fault(self, row: int, column: int, objection: str) -> None:
        key = self.sheet.label.key(address(row, column))
        problem = _problem(self.grid.cell(row, column), objection)
        source = source_of(self.grid, row, column)
        self.reading.figures[key] = Figure(key, None, source, problem=problem)


def _problem(cell: Cell, objection: str) -> Problem:
    if is_blank(cell):
        return Problem("text", "", "is empty, so the figures that it should label cannot be placed")
    return Problem("text", as_text(cell), f"holds {quoted(as_text(cell))}, which {objection}")
