"""What calamine does not tell of an OpenDocument sheet: errors, formulas and merged cells."""

import zipfile
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from ratecalc.core.cells import CellError
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.errors import ENCRYPTED, UnreadableFile
from ratecalc.reading.intake.formulas import Result, Special, Specials, constant_in
from ratecalc.reading.intake.grid import Range

MEDIA_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_PARAGRAPH = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}p"
_TYPE, _FORMULA = f"{_OFFICE}value-type", f"{_TABLE}formula"
# LibreOffice calls an error an empty string, and says what it is in an attribute of its own.
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_DAY_ZERO = "1899-12-30"


class _Run(NamedTuple):
    """A cell that the file writes once for all these rows and columns."""

    sheet: str
    rows: range
    columns: range
    cell: Element


def ods_specials(archive: zipfile.ZipFile) -> Specials:
    """Also refuses a sheet that spans too much. Raises UnreadableFile."""
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise UnreadableFile(ENCRYPTED)
    found: dict[str, list[Special]] = {}
    merged: dict[str, list[Range]] = {}
    widest: dict[str, int] = {}
    for sheet, rows, columns, cell in _runs(archive):
        widest[sheet] = max(widest.get(sheet, 0), columns[-1])
        limits.check_extent(sheet, rows[-1], widest[sheet])
        down, across = _count(cell, "rows-spanned") - 1, _count(cell, "columns-spanned") - 1
        if down or across:
            merged.setdefault(sheet, []).extend(
                ((row, column), (row + down, column + across))
                for row, column in product(rows, columns)
            )
        result, formula = _result(cell), cell.get(_FORMULA)
        if formula or isinstance(result, CellError):
            constant = constant_in((formula or "").partition("=")[2].encode())
            found.setdefault(sheet, []).extend(
                Special(at, result, constant, bool(formula)) for at in product(rows, columns)
            )
    return Specials(found, merged)


def _runs(archive: zipfile.ZipFile) -> Iterator[_Run]:
    sheet, top = "", 0
    with archive.open("content.xml") as part:
        for event, element in ElementTree.iterparse(part, ("start", "end")):
            if event == "start" and element.tag == f"{_TABLE}table":
                sheet, top = element.get(f"{_TABLE}name", ""), 0
            elif event == "end" and element.tag == f"{_TABLE}table-row":
                rows, left = range(top, top + _count(element, "rows-repeated")), 0
                for cell in element:
                    columns = range(left, left + _count(cell, "columns-repeated"))
                    if cell.get(_TYPE) or cell.get(_FORMULA):
                        yield _Run(sheet, rows, columns, cell)
                    left = columns.stop
                top = rows.stop
                element.clear()


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _result(cell: Element) -> Result:
    if "error" in (cell.get(_TYPE), cell.get(_CALC_TYPE)):
        return CellError(cell.findtext(_PARAGRAPH) or "#N/A")
    if cell.get(_TYPE) is None:
        return "none" if cell.find(_PARAGRAPH) is None else "other"
    is_zero = float(cell.get(f"{_OFFICE}value", 1)) == 0
    return "zero" if is_zero or cell.get(f"{_OFFICE}date-value") == _DAY_ZERO else "other"
