"""Writes the supporting-exhibits workbook, ready for one filing's actuary to fill in."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

import xlsxwriter
from xlsxwriter.format import Format

from ratecalc.core.cells import Cell
from ratecalc.core.fields import Field, Table
from ratecalc.development.graph import Development
from ratecalc.development.plans import offered_plans
from ratecalc.rating.age_curve import federal_curve
from ratecalc.reading.supporting.layout import Outline, SheetLayout, lag_heading
from ratecalc.reading.supporting.sheets import SHEETS
from ratecalc.templates import vocabulary
from ratecalc.templates.conditions import statements
from ratecalc.templates.dimensions import AGE, AREA
from ratecalc.templates.identity import Fact
from ratecalc.templates.pa_plans import T12, T13
from ratecalc.templates.supporting import About
from ratecalc.templates.urrt import Areas

FILE_NAME = "supporting-exhibits.xlsx"
_MONTHS = 36
_LAGS = 40
_SPARE_ROWS = 12
_WIDTH = 19
_INPUT = {"bg_color": "#FFFBE6", "border": 1, "border_color": "#D0D0D0"}


@dataclass(frozen=True)
class Entries:
    """What to type into one sheet. A row holds its stubs, then its columns, then its lags."""

    rows: Sequence[Sequence[Cell | None]] = ()
    settings: Mapping[Field, Cell] = field(default_factory=dict)
    source: str = ""


def outline_of(development: Development) -> Outline:
    figures = development.figures

    def stated(fact: Fact) -> Any:
        return next((figure.value for figure in statements(figures, fact)), None)

    effective = stated("effective_date")
    end = stated("experience_end") or (effective and date(effective.year - 2, 12, 1))
    last = end.year * 12 + end.month if end else 0
    areas = [
        area
        for factor in (T13.proposed, Areas.factor)
        for area in figures.members(factor, AREA)
        if figures.number(factor.key(area))
    ]
    return Outline(
        issuer_id=stated("issuer_id") or "",
        market=vocabulary.MARKET_NAMES.get(stated("market"), ""),
        effective_date=effective,
        plans=[plan.id for plan in offered_plans(development, [])],
        areas=sorted(set(areas), key=int),
        ages=figures.members(T12.age, AGE)
        or list(federal_curve(effective.year) if effective else vocabulary.AGE_BANDS),
        months=[date(n // 12, n % 12 + 1, 1) for n in range(max(last - _MONTHS, 0), last)],
    )


def template(outline: Outline, entries: Mapping[type[Table], Entries] | None = None) -> bytes:
    """For a filing with documents, `template(outline_of(development))`."""
    saved = io.BytesIO()
    known: dict[Field, Cell] = {
        About.issuer_id: outline.issuer_id,
        About.market: outline.market,
        About.effective_date: outline.effective_date or "",
    }
    with xlsxwriter.Workbook(saved, {"in_memory": True}) as book:
        # A fixed date keeps the bytes the same, so an unchanged workbook is stored once.
        book.set_properties({"created": datetime(2020, 1, 1)})
        for sheet in SHEETS:
            given = (entries or {}).get(sheet.table, Entries())
            rows = given.rows or list(sheet.rows(outline))
            _Page(book, sheet).write(Entries(rows, {**known, **given.settings}, given.source))
    return saved.getvalue()


class _Page:
    def __init__(self, book: xlsxwriter.Workbook, sheet: SheetLayout) -> None:
        self.book, self.sheet = book, sheet
        self.page = book.add_worksheet(sheet.name)
        self.note = book.add_format({"text_wrap": True, "valign": "top", "font_color": "#555555"})

    def write(self, entries: Entries) -> None:
        self.page.hide_gridlines(2)
        self.page.set_landscape()
        self.page.fit_to_pages(1, 0)
        self.page.set_column(0, 0, 40 if self.sheet.settings else 26)
        self.page.set_column(1, _LAGS + 2, _WIDTH)
        title = self.book.add_format({"bold": True, "font_size": 14})
        self.page.write_string(0, 0, self.sheet.title, title)
        self._paragraph(1, 0, self.sheet.help)
        if entries.source:
            self._paragraph(2, 0, f"Source: {entries.source}")
        for row, setting in enumerate(self.sheet.settings, 4):
            self._setting(row, setting, entries.settings.get(setting))
        if self.sheet.stubs:
            self._table(4 + len(self.sheet.settings) + bool(self.sheet.settings), entries.rows)

    def _put(self, row: int, column: int, value: Cell | None, style: Format) -> None:
        # `write` would take some of a filing's text for a formula or a link.
        write = self.page.write_string if value and isinstance(value, str) else self.page.write
        write(row, column, value, style)

    def _paragraph(self, row: int, column: int, text: str) -> None:
        self.page.merge_range(row, column, row, 5, text, self.note)
        self.page.set_row(row, 15 * (1 + len(text) // (_WIDTH * (6 - column))))

    def _setting(self, row: int, setting: Field, value: Cell | None) -> None:
        self.page.write_string(row, 0, setting.label, self.book.add_format({"valign": "top"}))
        style = {**_INPUT, "num_format": _number_format(setting), "valign": "top"}
        self._paragraph(row, 2, self.sheet.settings[setting])
        if isinstance(value, str) and len(value) > _WIDTH:
            style["text_wrap"] = True
            self.page.set_column(1, 1, 3 * _WIDTH)
            self.page.set_row(row, 15 * (1 + len(value) // (3 * _WIDTH - 5)))
        self._put(row, 1, value, self.book.add_format(style))
        if choices := self.sheet.choices.get(setting):
            self.page.data_validation(row, 1, row, 1, {"validate": "list", "source": [*choices]})

    def _table(self, top: int, rows: Sequence[Sequence[Cell | None]]) -> None:
        sheet = self.sheet
        # Stubs are text cells, or Excel would turn the age band 0-14 into a date.
        columns = [(stub.heading, "", "@") for stub in sheet.stubs]
        columns += [(f.label, note, _number_format(f)) for f, note in sheet.columns.items()]
        if sheet.by_lag:
            columns[0] = (columns[0][0], "", "mmm yyyy")
            columns += [
                (lag_heading(lag), "", _number_format(sheet.by_lag)) for lag in range(_LAGS)
            ]
        heading = self.book.add_format(
            {"bold": True, "text_wrap": True, "bg_color": "#E6EBF0", "bottom": 1, "valign": "top"}
        )
        self.page.set_row(top, 64)
        self.page.set_row(top + 1, 32)
        for at, (label, note, number_format) in enumerate(columns):
            self.page.write(top, at, note, self.note)
            self.page.write_string(top + 1, at, label, heading)
            align = {"align": "left"} if at < len(sheet.stubs) else {}
            style = self.book.add_format({**_INPUT, **align, "num_format": number_format})
            for row, cells in enumerate([*rows, *[()] * _SPARE_ROWS], top + 2):
                self._put(row, at, cells[at] if at < len(cells) else None, style)
        self.page.freeze_panes(0, 1)


def _number_format(field: Field) -> str:
    unit = field.unit
    if not unit.numeric:
        return "m/d/yyyy" if unit.style == "date" else "@"
    if unit.style == "percent":
        return "0.00%"
    if unit.style == "money":
        return "$#,##0.00" if unit.decimals else "$#,##0"
    return "#,##0" if unit.exact else "General"
