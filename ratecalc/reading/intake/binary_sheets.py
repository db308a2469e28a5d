"""What calamine does not tell of an xls or xlsb sheet: errors, and formulas with no result.

It gives them as empty, and an empty factor counts as 1. The records are those of
Microsoft's [MS-CFB], [MS-XLS] and [MS-XLSB].
"""

import struct
import zipfile
from collections.abc import Iterator, Sequence

from ratecalc.core.cells import CellError
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.formulas import Special, Specials
from ratecalc.reading.intake.xlsx import part_paths

_CODES = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
}
_INTEGER, _NUMBER, _MINUS = b"\x1e", b"\x1f", b"\x13"
_ARITHMETIC = (b"\x03", b"\x04", b"\x05", b"\x06", b"\x07")


def _error(code: int) -> CellError:
    return CellError(_CODES.get(code, "#N/A"))


def _constant(tokens: bytes) -> float | None:
    """A formula that is one number. Its tokens are in reverse Polish order."""
    for mark, layout in ((_INTEGER, "<xH"), (_NUMBER, "<xd")):
        size = struct.calcsize(layout)
        if tokens.startswith(mark) and tokens[size:] in (b"", _MINUS):
            number = float(struct.unpack_from(layout, tokens)[0])
            return -number if tokens[size:] else number
    return None


def _numeric(at: tuple[int, int], result: bytes, tokens: bytes) -> Special:
    return Special(at, "other" if any(result) else "zero", _constant(tokens))


_FORMULA, _END, _SHEET, _BOOLEAN_OR_ERROR, _BEGIN = 0x06, 0x0A, 0x85, 0x205, 0x809
_SHARED_FORMULA = 0x4BC
_ERROR_RESULT, _EMPTY_RESULT = 2, 3


def xls_specials(data: bytes, sheets: Sequence[str]) -> Specials:
    """`sheets` names them all, in the workbook's order."""
    stream = _workbook_stream(data)
    starts = [
        int.from_bytes(body[:4], "little") for kind, body in _biff(stream, 0) if kind == _SHEET
    ]
    records = {
        sheet: list(_formulas_and_errors(stream, start))
        for sheet, start in zip(sheets, starts, strict=False)
    }
    # Programs that do not calculate give every formula empty text, which no arithmetic gives.
    uncalculated = any(
        kind == _FORMULA and _marked_result(body) == _EMPTY_RESULT and _gives_number(_tokens(body))
        for each in records.values()
        for kind, body in each
    )
    return Specials(
        {
            sheet: [_xls_special(sheet, kind, body, uncalculated) for kind, body in each]
            for sheet, each in records.items()
        }
    )


def _formulas_and_errors(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """Neighbours with one formula only point to it. It is stored once, after the first of them."""
    cells: list[tuple[int, bytes]] = []
    shared: dict[bytes, bytes] = {}
    for kind, body in _biff(stream, start):
        if kind == _FORMULA or (kind == _BOOLEAN_OR_ERROR and body[7]):
            cells.append((kind, body))
        elif kind == _SHARED_FORMULA and cells:
            shared[_tokens(cells[-1][1])] = body[8:]
    for kind, body in cells:
        own = shared.get(_tokens(body)) if kind == _FORMULA else None
        yield kind, body[:20] + own if own else body


def _xls_special(sheet: str, kind: int, body: bytes, uncalculated: bool) -> Special:
    at = struct.unpack_from("<HH", body)
    limits.check_extent(sheet, *at)
    if kind == _BOOLEAN_OR_ERROR:
        return Special(at, _error(body[6]), is_formula=False)
    marked = _marked_result(body)
    if marked is None:
        return _numeric(at, body[6:14], _tokens(body))
    if marked == _ERROR_RESULT:
        return Special(at, _error(body[8]))
    if marked == _EMPTY_RESULT and uncalculated:
        return Special(at, "none", _constant(_tokens(body)))
    return Special(at, "other")


def _marked_result(formula: bytes) -> int | None:
    """What sort of result it has, if that is not a number."""
    return formula[6] if formula[12:14] == b"\xff\xff" else None


def _tokens(formula: bytes) -> bytes:
    return formula[22 : 22 + int.from_bytes(formula[20:22], "little")]


def _gives_number(tokens: bytes) -> bool:
    return tokens.endswith(_ARITHMETIC) or _constant(tokens) is not None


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
_XLSB_NUMERIC_FORMULA, _XLSB_OTHER_FORMULAS = 9, (8, 10)


def xlsb_specials(archive: zipfile.ZipFile) -> Specials:
    """Also refuses a sheet that spans too much. Raises UnreadableFile."""
    paths = part_paths(archive, "xl/_rels/workbook.bin.rels")
    found = {}
    for kind, body in _biff12(archive.read("xl/workbook.bin")):
        if kind == _BUNDLED_SHEET:
            link, after = _wide_string(body, 8)
            sheet, _ = _wide_string(body, after)
            if link in paths:
                found[sheet] = _xlsb_sheet(sheet, archive.read(paths[link]))
    return Specials(found)


def _xlsb_sheet(sheet: str, part: bytes) -> list[Special]:
    found = []
    row = last_row = last_column = 0
    for kind, body in _biff12(part):
        if kind == _ROW:
            row = int.from_bytes(body[:4], "little")
        elif kind in _XLSB_VALUES:
            column = int.from_bytes(body[:4], "little")
            last_row, last_column = max(last_row, row), max(last_column, column)
            if kind in _XLSB_ERRORS:
                found.append(Special((row, column), _error(body[8]), None, kind != _XLSB_ERRORS[0]))
            elif kind == _XLSB_NUMERIC_FORMULA:
                tokens = body[22 : 22 + int.from_bytes(body[18:22], "little")]
                found.append(_numeric((row, column), body[8:16], tokens))
            elif kind in _XLSB_OTHER_FORMULAS:
                found.append(Special((row, column), "other"))
    limits.check_extent(sheet, last_row, last_column)
    return found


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
