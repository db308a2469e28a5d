"""Opening a file by what it holds, whatever it is called."""

import io
import re
import struct
import zipfile
import zlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from typing import Literal, cast

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from ratecalc.core.cells import Cell
from ratecalc.core.wording import quoted
from ratecalc.reading.intake import cms_xml, delimited, ods, pages
from ratecalc.reading.intake.archives import main_part, open_zip, unzip_in_pieces
from ratecalc.reading.intake.binary_sheets import xls_specials, xlsb_specials
from ratecalc.reading.intake.errors import DAMAGED, ENCRYPTED, UnreadableFile
from ratecalc.reading.intake.formulas import Specials
from ratecalc.reading.intake.grid import BLOCK_ROWS, Grid, text_of
from ratecalc.reading.intake.text import decode
from ratecalc.reading.intake.xlsx import xlsx_specials

Container = Literal[
    "xlsx", "xlsb", "xls", "ods", "docx", "zip", "pdf", "csv", "xml", "text", "other"
]
WORKBOOKS: tuple[Container, ...] = ("xlsx", "xlsb", "xls", "ods")

_OLE = bytes.fromhex("d0cf11e0a1b11ae1")
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_ROOT = re.compile(rb"<(?:\w+:)?(\w+)\s")
_SHORT_TEXT = 20_000
_SPARSE_CELLS = 2_000_000


@dataclass
class Content:
    """What readers get to see of a file."""

    file: str
    container: Container
    data: bytes
    grids: list[Grid] = field(default_factory=list)
    stale: bool = False
    """The workbook was saved without calculating its formulas."""
    pages: list[str] = field(default_factory=list)


def sniff(data: bytes) -> Container:
    """Text of any sort is "other" here. Raises UnreadableFile for an encrypted or broken file."""
    if data.startswith(_OLE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise UnreadableFile(ENCRYPTED)
        if "Root Entry".encode("utf-16-le") not in data:
            raise UnreadableFile(DAMAGED)
        streams = (f"{name}\0".encode("utf-16-le") for name in ("Workbook", "Book"))
        is_word = "WordDocument".encode("utf-16-le") in data
        return "xls" if not is_word and any(name in data for name in streams) else "other"
    if data.startswith(_ZIP):
        return _sniff_zip(open_zip(data))
    return "pdf" if b"%PDF-" in data[:1024] else "other"


def _sniff_zip(archive: zipfile.ZipFile) -> Container:
    def opening(name: str) -> bytes:
        return next(unzip_in_pieces(archive, archive.getinfo(name), 4096), b"")

    names = set(archive.namelist())
    if "xl/workbook.xml" in names:
        return "xlsx"
    if "xl/workbook.bin" in names:
        return "xlsb"
    if "word/document.xml" in names:
        return "docx"
    if "mimetype" in names:
        return "ods" if opening("mimetype").startswith(ods.MEDIA_TYPE) else "other"
    if "[Content_Types].xml" not in names:
        return "zip"
    main = main_part(archive)
    root = _ROOT.search(opening(main)) if main else None
    if root and root[1] == b"workbook":
        raise UnreadableFile(
            f"Its workbook is stored under an unusual name ({quoted(main)}). "
            "Open it in Excel, save it again and upload the new copy."
        )
    return "docx" if root and root[1] == b"document" else "other"


def open_content(file: str, data: bytes, on_parsing: Callable[[], None] = lambda: None) -> Content:
    """Raises UnreadableFile.

    `on_parsing` is called as calamine starts on a workbook's sheets, when other threads can run.
    """
    if not data:
        raise UnreadableFile("It is empty (0 bytes). Save it again and upload the new copy.")
    content = Content(file, sniff(data), data)
    if content.container in WORKBOOKS:
        _open_workbook(content, on_parsing)
    elif content.container == "pdf":
        content.pages = pages.pdf_pages(data)
    elif content.container == "docx":
        content.pages = pages.word_pages(open_zip(data))
    elif content.container == "other" and not data.startswith((_OLE, *_ZIP)):
        _open_text(content)
    return content


def _open_text(content: Content) -> None:
    text = decode(content.data)
    if text is None or text.startswith("{\\rtf"):
        return
    if cms_xml.is_xml(text):
        content.container, content.grids = "xml", cms_xml.read_xml(content.file, text)
    elif delimiter := delimited.delimiter_of(text):
        content.container = "csv"
        content.grids = [delimited.read_delimited(content.file, text, delimiter)]
        # A letter that is mostly a table looks the same.
        content.pages = pages.text_pages(text) if len(text) < _SHORT_TEXT else []
    else:
        content.container, content.pages = "text", pages.text_pages(text)


def _open_workbook(content: Content, on_parsing: Callable[[], None]) -> None:
    try:
        workbook, specials = _opened(content)
        on_parsing()
        for sheet in workbook.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet:
                cells = workbook.get_sheet_by_name(sheet.name)
                hidden = sheet.visible != SheetVisibleEnum.Visible
                merged = cells.merged_cell_ranges or []
                grid = Grid(content.file, sheet.name, _rows(cells), hidden, merged)
                specials.mend(grid)
                content.grids.append(_without_nul(grid))
        content.stale = specials.stale
    except PasswordError as error:
        raise UnreadableFile(ENCRYPTED) from error
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        struct.error,
        EOFError,
        LookupError,
        SyntaxError,
        ValueError,
    ) as error:
        raise UnreadableFile(DAMAGED) from error


def _opened(content: Content) -> tuple[CalamineWorkbook, Specials]:
    """Once a sheet that spans too much has been refused. No sheet of a zip is parsed yet."""
    open_book = partial(CalamineWorkbook.from_filelike, io.BytesIO(content.data))
    if content.container == "xls":
        workbook = open_book()
        return workbook, xls_specials(content.data, workbook.sheet_names)
    archive = open_zip(content.data)
    if content.container != "xlsx":
        specials = (ods.ods_specials if content.container == "ods" else xlsb_specials)(archive)
        return open_book(), specials
    # calamine loads the shared strings meanwhile.
    with ThreadPoolExecutor(1) as thread:
        opening = thread.submit(open_book)
        specials = xlsx_specials(archive)
        return opening.result(), specials


def _rows(sheet: CalamineSheet) -> list[list[Cell]]:
    rows = cast("list[list[Cell]]", sheet.to_python(skip_empty_area=False))
    if rows and len(rows) * len(rows[0]) > _SPARSE_CELLS:
        # Below a stray cell most rows are empty, and no reader need look through them.
        return [row if row[0] or row.count("") < len(row) else [] for row in rows]
    return rows


def _without_nul(grid: Grid) -> Grid:
    """A workbook can hold one, as _x0000_, but PostgreSQL cannot."""
    grid.sheet = grid.sheet.replace("\0", "")
    for top in range(0, len(grid.rows), BLOCK_ROWS):
        if "\0" in text_of(rows := grid.rows[top : top + BLOCK_ROWS]):
            for row in rows:
                row[:] = (cell.replace("\0", "") if isinstance(cell, str) else cell for cell in row)
    return grid
