"""What calamine does not tell of an xlsx or xlsm sheet: errors, and formulas with no result."""

import posixpath
import re
import zipfile
from collections.abc import Iterable, Iterator

from defusedxml import ElementTree

from ratecalc.core.cells import CellError, address, position
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.archives import unzip, unzip_in_pieces
from ratecalc.reading.intake.cms_xml import local_name
from ratecalc.reading.intake.formulas import Result, Special, Specials, constant_in

_CELL = re.compile(rb"<(?:\w+:)?c\s([^<>]*[^/<>])>((?:[^<]++|<(?!/?(?:\w+:)?c[\s>]))*+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f\b[^>]*?(?:/>|>([^<]*)<)")
_CACHED = re.compile(rb"<(?:\w+:)?v\b[^>/]*>([^<]*)<")
_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,3}[1-9]\d{0,6})["']""")
_TYPE = re.compile(rb"""\bt=["'](\w+)["']""")
_UNADDRESSED = re.compile(rb"c(?<=[<:]c)(?=[\s/>])(?![^<>]*?\sr\s*=)")
_ROW_OR_CELL = re.compile(rb"(<(?:\w+:)?(row|c))(?=[\s/>])([^<>]*)")
_PLACE = re.compile(rb"""\sr\s*=\s*["'](\w+)["']""")
# <f>, <x:f ...> and t="e". Led by the rare letter, a search of a large sheet is six times faster.
_MARKS = (re.compile(rb"f(?<=[<:]f)[> ]"), re.compile(rb"""e(?<=t=["']e)["']"""))
_FILLED = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,3})(\d{1,9})["'][^<>]*?(?<!/)>""")
_FAR = re.compile(rb"""r=["'](?:[A-Z]{1,3}\d{6}|[A-Z]{3}\d{4}|[A-Z]{2}\d{5})""")
_PAST_Z_699999 = re.compile(rb"""r=["'][A-Z](?:[A-Z]|[7-9]\d{5}|\d{7})""")
"""Short of that a sheet is within the limit, and its millions of cells need not be listed."""
_LONG_ADDRESS = re.compile(rb"(?s)r=.{7}+[0-9]")
"""Every far cell matches this, and little else does. It is three times faster to look for."""
_PIECE, _OVERLAP = 1 << 18, 16
_TALL_BYTES = 16 * limits.MB
"""A larger sheet may well pass row 99,999, from where every address is long."""


def xlsx_specials(archive: zipfile.ZipFile) -> Specials:
    """Also refuses a sheet that spans too much. Raises UnreadableFile."""
    found = {}
    for sheet, path in _sheet_paths(archive).items():
        entry = archive.getinfo(path)
        far = _PAST_Z_699999 if entry.file_size > _TALL_BYTES else _LONG_ADDRESS
        if not _is_plain(unzip_in_pieces(archive, entry, _PIECE), far):
            xml = _with_addresses(unzip(archive, entry))
            _check_extent(sheet, xml)
            found[sheet] = list(_specials(xml))
    return Specials(found)


def part_paths(archive: zipfile.ZipFile, links: str) -> dict[str, str]:
    """The workbook's parts, by the ids under which it links to them."""
    paths = {
        link.get("Id", ""): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:]
        for link in ElementTree.fromstring(archive.read(links))
    }
    present = {name.lower(): name for name in archive.namelist()}
    return {link: present[path.lower()] for link, path in paths.items() if path.lower() in present}


def _sheet_paths(archive: zipfile.ZipFile) -> dict[str, str]:
    paths = part_paths(archive, "xl/_rels/workbook.xml.rels")
    sheets = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iter():
        link = next((v for name, v in sheet.items() if name.endswith("}id")), "")
        if local_name(sheet) == "sheet" and link in paths:
            sheets[sheet.get("name", "")] = paths[link]
    return sheets


def _is_plain(pieces: Iterable[bytes], far: re.Pattern[bytes]) -> bool:
    """No formula, error or far cell. Pieces stay in the processor's cache; a whole sheet cannot."""
    tail = b""
    for piece in pieces:
        xml = tail + piece
        if _has_specials(xml) or far.search(xml):
            return False
        tail = xml[-_OVERLAP:]
    return True


def _with_addresses(xml: bytes) -> bytes:
    """A row or cell may leave out its address, and then follows the one before it."""
    if not _UNADDRESSED.search(xml):
        return xml
    row = column = -1

    def addressed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        given = _PLACE.search(tag[3])
        if tag[2] == b"row":
            row, column = int(given[1]) - 1 if given else row + 1, -1
        elif given:
            column = position(given[1].decode().upper())[1]
        else:
            column += 1
            return b'%b r="%b"%b' % (tag[1], address(row, column).encode(), tag[3])
        return tag[0]

    return _ROW_OR_CELL.sub(addressed, xml)


def _check_extent(sheet: str, xml: bytes) -> None:
    if not _FAR.search(xml) or not _PAST_Z_699999.search(xml):
        return
    last_row, columns = 1, {b"A"}
    for cell in _FILLED.finditer(xml):
        last_row = max(last_row, int(cell[2]))
        columns.add(cell[1])
    last_column = max(position(f"{letters.decode()}1")[1] for letters in columns)
    limits.check_extent(sheet, last_row - 1, last_column)


def _has_specials(xml: bytes) -> bool:
    return any(mark.pattern[:1] in xml and mark.search(xml) for mark in _MARKS)


def _specials(xml: bytes) -> Iterator[Special]:
    if not _has_specials(xml):
        return
    for attributes, body in (cell.groups() for cell in _CELL.finditer(xml)):
        formula, kind = _FORMULA.search(body), _TYPE.search(attributes)
        cell_type = kind[1] if kind else b"n"
        if not (formula or cell_type == b"e") or not (at := _ADDRESS.search(attributes)):
            continue
        constant = constant_in(formula[1] or b"") if formula else None
        cached = _CACHED.search(body)
        result = _result(cell_type, cached[1] if cached else b"", constant is not None)
        yield Special(position(at[1].decode()), result, constant, bool(formula))


def _result(cell_type: bytes, cached: bytes, numeric: bool) -> Result:
    if cell_type == b"e":
        return CellError((cached or b"#N/A").decode(errors="replace"))
    if not cached:
        return "other" if cell_type == b"str" and not numeric else "none"
    return "zero" if cell_type == b"n" and not cached.strip(b"0.") else "other"
