"""The ways in which people set a workbook up to print."""

from collections.abc import Callable
from pathlib import Path

import openpyxl
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from ratecalc.templates.vocabulary import PLAN_ID


def _fitted(sheet: Worksheet) -> None:
    """One page wide, on its side."""
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0


def _titled(sheet: Worksheet) -> None:
    """Each page repeats what names a plan's row or column."""
    sheet.page_setup.orientation, sheet.page_setup.scale = "landscape", 50
    ids = [c for row in sheet.iter_rows() for c in row if PLAN_ID.fullmatch(str(c.value))]
    if len(ids) > 1 and ids[0].row == ids[1].row and ids[0].column < 8:
        sheet.print_title_cols = f"A:{sheet.cell(1, ids[0].column - 1).coordinate[:-1]}"
    elif ids:
        sheet.print_title_cols = f"A:{sheet.cell(1, ids[0].column).coordinate[:-1]}"
        sheet.print_title_rows = f"1:{ids[0].row - 1}"


def _across(sheet: Worksheet) -> None:
    """Over, and then down."""
    sheet.page_setup.orientation, sheet.page_setup.scale = "landscape", 60
    sheet.page_setup.pageOrder = "overThenDown"


def _ruled(sheet: Worksheet) -> None:
    """With gridlines, row numbers and column letters, a header and a footer."""
    _fitted(sheet)
    sheet.print_options.gridLines = sheet.print_options.headings = True
    if sheet.oddHeader and sheet.oddFooter:
        sheet.oddHeader.center.text = "&A"
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&F", "&D   Page &P of &N"


SETUPS: dict[str, Callable[[Worksheet], None]] = {
    "fitted": _fitted,
    "titled": _titled,
    "across": _across,
    "ruled": _ruled,
}


def set_up(workbook: Path, name: str) -> None:
    """In place. Only an .xlsx is changed."""
    if workbook.suffix == ".xlsx":
        book = openpyxl.load_workbook(workbook)
        for sheet in book.worksheets:
            SETUPS[name](sheet)
        book.save(workbook)
