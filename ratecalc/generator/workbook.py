"""Laying figures out on sheets, each at the precision that its template prints."""

import io
from collections.abc import Iterable
from datetime import date, datetime
from functools import partial
from typing import NamedTuple

import xlsxwriter
from xlsxwriter.utility import xl_cell_to_rowcol


class Number(NamedTuple):
    decimals: int
    format: str
    value: float


money = partial(Number, 2, "$#,##0.00")
dollars = partial(Number, 0, "$#,##0")
factor = partial(Number, 3, "0.000")
fine_factor = partial(Number, 4, "0.0000")
percent = partial(Number, 4, "0.00%")
fine_percent = partial(Number, 6, "0.0000%")
coarse_percent = partial(Number, 3, "0.0%")
whole_percent = partial(Number, 2, "0%")
count = partial(Number, 0, "#,##0")
years = partial(Number, 1, "0.0")


class Title(str):
    """Text in bold."""


class Header(str):
    """The head of a column."""


Cell = str | int | date | Number | None
Row = list[Cell]


def labelled(label: str, *cells: Cell) -> Row:
    return [label, *cells]


def headers(*labels: object) -> Row:
    return [None if label is None else Header(label) for label in labels]


class SheetDraft:
    def __init__(self, name: str, widths: dict[str, int]) -> None:
        self.name, self.widths = name, widths
        self.cells: dict[tuple[int, int], Cell] = {}

    def put(self, corner: str, *cells: Cell) -> None:
        self.table(corner, [list(cells)])

    def table(self, corner: str, rows: Iterable[Iterable[Cell]]) -> None:
        top, left = xl_cell_to_rowcol(corner)
        for row, cells in enumerate(rows, top):
            for column, cell in enumerate(cells, left):
                if cell is not None:
                    self.cells[row, column] = cell


def save(sheets: Iterable[SheetDraft], *, rounded: bool = True) -> bytes:
    """Values only, as the samples hold. Unless `rounded`, cells keep their every digit."""
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})
        styles: dict[object, object] = {
            Title: book.add_format({"bold": True}),
            Header: book.add_format({"bold": True, "text_wrap": True, "bottom": 1}),
            date: book.add_format({"num_format": "m/d/yyyy"}),
        }
        for sheet in sheets:
            page = book.add_worksheet(sheet.name)
            page.set_column(0, max(column for _, column in sheet.cells), 17)
            for letter, width in sheet.widths.items():
                page.set_column(f"{letter}:{letter}", width)
            for (row, column), cell in sheet.cells.items():
                if isinstance(cell, Number):
                    if cell.format not in styles:
                        styles[cell.format] = book.add_format({"num_format": cell.format})
                    value = round(cell.value, cell.decimals) if rounded else cell.value
                    page.write_number(row, column, value + 0.0, styles[cell.format])
                elif isinstance(cell, str):
                    page.write_string(row, column, cell, styles.get(type(cell)))
                else:
                    page.write(row, column, cell, styles.get(type(cell)))
    return saved.getvalue()
