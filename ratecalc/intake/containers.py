"""Opening a file by what it holds, whatever it is called."""

import io
import zipfile
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Literal, cast

from python_calamine import (
    CalamineError,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from ratecalc.intake import limits
from ratecalc.intake.errors import UnreadableFile
from ratecalc.intake.grid import Cell, Grid
from ratecalc.intake.xlsx import Package

Container = Literal["xlsx", "xlsb", "xls", "docx", "zip", "pdf", "other"]

_OLE = bytes.fromhex("d0cf11e0a1b11ae1")
_WORKBOOK_SUFFIXES = {".xlsx", ".xlsm", ".xlsb", ".xls"}
_ENCRYPTED = "It is protected by a password. Save a copy without one and upload that."
_DAMAGED = "It is damaged or incomplete. Open it, save it again and upload the new copy."


@dataclass
class Content:
    """What readers get to see of a file."""

    file: str
    container: Container
    data: bytes
    grids: list[Grid] = field(default_factory=list)
    stale: bool = False
    """The workbook was saved without calculating its formulas."""


def sniff(data: bytes) -> Container:
    """Raises UnreadableFile for an encrypted or broken container."""
    if data.startswith(_OLE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise UnreadableFile(_ENCRYPTED)
        streams = (f"{name}\0".encode("utf-16-le") for name in ("Workbook", "Book"))
        is_word = "WordDocument".encode("utf-16-le") in data
        return "xls" if not is_word and any(name in data for name in streams) else "other"
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        names = set(open_zip(data).namelist())
        if "xl/workbook.xml" in names:
            return "xlsx"
        if "xl/workbook.bin" in names:
            return "xlsb"
        if "word/document.xml" in names:
            return "docx"
        return "other" if names & {"[Content_Types].xml", "mimetype"} else "zip"
    return "pdf" if b"%PDF-" in data[:1024] else "other"


def open_zip(data: bytes) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise UnreadableFile(_DAMAGED) from error
    entries = archive.infolist()
    if any(entry.flag_bits & 1 for entry in entries):
        raise UnreadableFile(_ENCRYPTED)
    # zipfile never yields more than an entry declares, so the declared sizes are a true bound.
    if sum(entry.file_size for entry in entries) > limits.UNPACKED_BYTES:
        raise UnreadableFile(
            f"It unpacks to more than the limit of {limits.megabytes(limits.UNPACKED_BYTES)}."
        )
    return archive


def open_content(file: str, data: bytes) -> Content:
    """Raises UnreadableFile."""
    if not data:
        raise UnreadableFile("It is empty (0 bytes). Save it again and upload the new copy.")
    content = Content(file, sniff(data), data)
    if content.container in ("xlsx", "xlsb", "xls"):
        _open_workbook(content)
    elif content.container == "other" and PurePosixPath(file).suffix.lower() in _WORKBOOK_SUFFIXES:
        raise UnreadableFile(
            "It is named like an Excel workbook but is not one. Save it from Excel as .xlsx."
        )
    return content


def _open_workbook(content: Content) -> None:
    try:
        package = Package(open_zip(content.data)) if content.container == "xlsx" else None
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content.data))
        for sheet in workbook.sheets_metadata:
            if sheet.typ != SheetTypeEnum.WorkSheet:
                continue
            if package:
                package.check_extent(sheet.name)
            rows = workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            hidden = sheet.visible != SheetVisibleEnum.Visible
            content.grids.append(
                Grid(content.file, sheet.name, cast("list[list[Cell]]", rows), hidden)
            )
        if package:
            for grid in content.grids:
                package.mend(grid)
            content.stale = package.stale
    except PasswordError as error:
        raise UnreadableFile(_ENCRYPTED) from error
    except (CalamineError, zipfile.BadZipFile, KeyError, SyntaxError, ValueError) as error:
        raise UnreadableFile(_DAMAGED) from error
