"""Styled tables in a workbook. Text is always written as text, never as a formula or a link."""

import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from math import isfinite
from typing import Any, NamedTuple

import xlsxwriter

from ratecalc.core.cells import column_letters
from ratecalc.core.units import Unit

FIRST_ROW = 4
"""The row, as Excel numbers it, of a table's first entry: under its title, note and header."""

_LONGEST_TEXT = 32_767
_LONGEST_NAME = 31
_STYLES: dict[str, dict[str, Any]] = {
    "": {},
    "title": {"bold": True, "font_size": 14},
    "note": {"font_color": "#555555"},
    "header": {"bold": True, "bg_color": "#E8ECF1", "bottom": 1, "text_wrap": True},
    "total": {"bold": True, "top": 1},
    "input": {"font_color": "#0000FF", "bg_color": "#FFFBE6"},
    "flagged": {"bold": True, "font_color": "#A61B1B"},
}


class Formula(NamedTuple):
    """The only way to write a formula. Never build one from a user's text."""

    text: str
    result: float


Plain = str | float | int | Decimal | date | Formula | None


class Styled(NamedTuple):
    value: Plain
    unit: Unit | None = None
    """In place of the column's."""
    style: str = ""
    """'total', 'input' or 'flagged'."""


class Column(NamedTuple):
    heading: str
    width: int = 14
    unit: Unit | None = None
    wrap: bool = False


class Book:
    """`book = Book()`, then `book.table(...)` for each sheet, then `book.save()`."""

    def __init__(self) -> None:
        self._saved = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._saved, {"in_memory": True, "remove_timezone": True})
        self._formats: dict[tuple[str, str, bool], Any] = {}
        self._names: set[str] = {"history"}  # Excel keeps this name for itself.

    def table(
        self,
        name: str,
        columns: Sequence[Column],
        rows: Iterable[Sequence[Plain | Styled]],
        *,
        title: str = "",
        note: str = "",
    ) -> None:
        """A sheet that holds one table, with its header frozen and repeated in print."""
        sheet = self._book.add_worksheet(self._unused(sheet_name(name)))
        self._write(sheet, 0, 0, Styled(title or name, style="title"))
        self._write(sheet, 1, 0, Styled(note, style="note"))
        header = last = FIRST_ROW - 2
        for at, column in enumerate(columns):
            sheet.set_column(at, at, column.width)
            self._write(sheet, header, at, Styled(column.heading, style="header"))
        for last, row in enumerate(rows, header + 1):
            for at, (column, cell) in enumerate(zip(columns, row, strict=True)):
                value, unit, style = cell if isinstance(cell, Styled) else Styled(cell)
                self._write(sheet, last, at, Styled(value, unit or column.unit, style), column.wrap)
        sheet.freeze_panes(header + 1, 0)
        sheet.autofilter(header, 0, last, len(columns) - 1)
        sheet.repeat_rows(header)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)

    def save(self) -> bytes:
        self._book.close()
        return self._saved.getvalue()

    def _write(self, sheet: Any, row: int, column: int, cell: Styled, wrap: bool = False) -> None:
        value = cell.value
        if value is None or value == "":
            return
        look = self._format(_number_format(value, cell.unit), cell.style, wrap)
        if isinstance(value, Formula):
            sheet.write_formula(row, column, value.text, look, value.result)
        elif isinstance(value, date):
            sheet.write_datetime(row, column, value, look)
        elif isinstance(value, bool):
            sheet.write_string(row, column, "Yes" if value else "No", look)
        elif isinstance(value, str) or not isfinite(value):
            sheet.write_string(row, column, _inert(str(value)), look)
        else:
            sheet.write_number(row, column, value, look)

    def _format(self, number_format: str, style: str, wrap: bool) -> Any:
        if (look := (number_format, style, wrap)) not in self._formats:
            self._formats[look] = self._book.add_format(
                {"num_format": number_format, "valign": "top", "text_wrap": wrap, **_STYLES[style]}
            )
        return self._formats[look]

    def _unused(self, wanted: str) -> str:
        name, copy = wanted, 1
        while name.lower() in self._names:
            copy += 1
            name = f"{wanted[: _LONGEST_NAME - len(str(copy)) - 3]} ({copy})"
        self._names.add(name.lower())
        return name


def sheet_name(text: str) -> str:
    """As much of the text as Excel allows in a sheet's name."""
    allowed = " ".join(re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", text).split())
    return allowed[:_LONGEST_NAME].strip() or "Sheet"


def reference(column: int, entry: int, sheet: str = "") -> str:
    """The address of a table's cell; columns and entries count from 0."""
    cell = f"{column_letters(column)}{FIRST_ROW + entry}"
    return f"'{sheet_name(sheet)}'!{cell}" if sheet else cell


def _inert(text: str) -> str:
    # XlsxWriter takes a string of this form for rich-text XML, and copies it in unescaped.
    text = text[: _LONGEST_TEXT - 1]
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text


def _number_format(value: Plain, unit: Unit | None) -> str:
    if isinstance(value, str):
        # Marked as text, so that editing the cell does not turn it into a formula either.
        return "@" if len(value) <= 255 else "General"
    if isinstance(value, date):
        return "m/d/yyyy h:mm" if isinstance(value, datetime) else "m/d/yyyy"
    if unit is None or not unit.numeric:
        return "General"
    places = max(unit.decimals - 2, 0) if unit.style == "percent" else unit.decimals
    digits = "#,##0" + ("." + "0" * places if places else "")
    return {"percent": f"{digits}%", "money": f"${digits}"}.get(unit.style, digits)
