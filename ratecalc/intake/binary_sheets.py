"""What calamine does not tell of an xls or xlsb sheet: which cells hold errors.

It gives them as empty, and an empty factor counts as 1. The records are those of
Microsoft's [MS-CFB], [MS-XLS] and [MS-XLSB].
"""

import struct
import zipfile
from collections.abc import Iterator, Sequence

from ratecalc.intake import limits
from ratecalc.intake.grid import CellError, Grid
from ratecalc.intake.xlsx import part_paths

_CODES = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
}
_Errors = list[tuple[int, int, int]]
"""Row, column and code."""


class BinaryBook:
    stale = False

    def __init__(self, errors: dict[str, _Errors]) -> None:
        self._errors = errors

    def mend(self, grid: Grid) -> None:
        for row, column, code in self._errors.get(grid.sheet, ()):
            grid.put(row, column, CellError(_CODES.get(code, "#N/A")))


_FORMULA, _END, _SHEET, _BOOLEAN_OR_ERROR, _BEGIN = 0x06, 0x0A, 0x85, 0x205, 0x809


def xls_book(data: bytes, sheets: Sequence[str]) -> BinaryBook:
    """`sheets` names them all, in the workbook's order."""
    stream = _workbook_stream(data)
    starts = [
        int.from_bytes(body[:4], "little") for kind, body in _biff(stream, 0) if kind == _SHEET
    ]
    errors: dict[str, _Errors] = {}
    for sheet, start in zip(sheets, starts, strict=False):
        found = errors[sheet] = []
        for kind, body in _biff(stream, start):
            if kind == _BOOLEAN_OR_ERROR and body[7]:
                found.append((*struct.unpack_from("<HH", body), body[6]))
            elif kind == _FORMULA and body[12:14] == b"\xff\xff" and body[6] == 2:
                found.append((*struct.unpack_from("<HH", body), body[8]))
        for row, column, _ in found:
            limits.check_extent(sheet, row, column)
    return BinaryBook(errors)


def _biff(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of one sheet, without those of the charts inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        at += 4 + size
        depth += (kind == _BEGIN) - (kind == _END)
        if depth == 0:
            return
        if depth == 1:
            yield kind, stream[at - size : at]


def _workbook_stream(data: bytes) -> bytes:
    """The Workbook stream of a compound file."""
    size = 1 << struct.unpack_from("<H", data, 30)[0]
    directory, _, cutoff, small_table, _, more = struct.unpack_from("<6I", data, 48)
    sectors = [data[at : at + size] for at in range(size, len(data), size)]
    table_sectors = _numbers(data[76:512])
    for _ in sectors:
        if more >= len(sectors):
            break
        *listed, more = _numbers(sectors[more])
        table_sectors += listed
    table = _numbers(b"".join(sectors[n] for n in dict.fromkeys(table_sectors) if n < len(sectors)))
    entries = _chain(sectors, table, directory)
    for at in range(0, len(entries), 128):
        name = entries[at : at + 64].decode("utf-16-le", errors="replace").partition("\0")[0]
        if name.lower() in ("workbook", "book"):
            first, length = struct.unpack_from("<II", entries, at + 116)
            if length < cutoff:
                small = _chain(sectors, table, struct.unpack_from("<I", entries, 116)[0])
                table = _numbers(_chain(sectors, table, small_table))
                sectors = [small[start : start + 64] for start in range(0, len(small), 64)]
            return _chain(sectors, table, first)[:length]
    raise KeyError("Workbook")


def _numbers(data: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(data) // 4}I", data))


def _chain(sectors: list[bytes], table: list[int], at: int) -> bytes:
    # No chain is longer than the file, unless it runs in a circle.
    parts: list[bytes] = []
    while at < min(len(sectors), len(table)) and len(parts) < len(sectors):
        parts.append(sectors[at])
        at = table[at]
    return b"".join(parts)


_ROW, _XLSB_ERRORS, _XLSB_VALUES, _BUNDLED_SHEET = 0, (3, 11), range(2, 12), 156


def xlsb_book(archive: zipfile.ZipFile) -> BinaryBook:
    """Also refuses a sheet that spans too much. Raises UnreadableFile."""
    paths = part_paths(archive, "xl/_rels/workbook.bin.rels")
    errors: dict[str, _Errors] = {}
    for kind, body in _biff12(archive.read("xl/workbook.bin")):
        if kind == _BUNDLED_SHEET:
            link, after = _wide_string(body, 8)
            sheet, _ = _wide_string(body, after)
            if link in paths:
                errors[sheet] = _xlsb_errors(sheet, archive.read(paths[link]))
    return BinaryBook(errors)


def _xlsb_errors(sheet: str, part: bytes) -> _Errors:
    errors = []
    row = last_row = last_column = 0
    for kind, body in _biff12(part):
        if kind == _ROW:
            row = int.from_bytes(body[:4], "little")
        elif kind in _XLSB_VALUES:
            column = int.from_bytes(body[:4], "little")
            last_row, last_column = max(last_row, row), max(last_column, column)
            if kind in _XLSB_ERRORS:
                errors.append((row, column, body[8]))
    limits.check_extent(sheet, last_row, last_column)
    return errors


def _biff12(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(part):
        kind, at = _seven_bits_a_byte(part, at)
        size, at = _seven_bits_a_byte(part, at)
        yield kind, part[at : at + size]
        at += size


def _seven_bits_a_byte(part: bytes, at: int) -> tuple[int, int]:
    value = 0
    for shift in (0, 7, 14, 21):
        value |= (part[at] & 0x7F) << shift
        at += 1
        if part[at - 1] < 0x80:
            break
    return value, at


def _wide_string(body: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * max(struct.unpack_from("<i", body, at)[0], 0)
    return body[at + 4 : end].decode("utf-16-le", errors="replace"), end
