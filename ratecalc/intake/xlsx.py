"""What calamine does not tell of an xlsx or xlsm sheet: errors, and formulas with no result.

Many real URRTs store each typed input as a constant formula with a cached zero,
`<f>3587771.31</f><v>0</v>`. Spreadsheet libraries return the zero.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from defusedxml import ElementTree

from ratecalc.intake import limits
from ratecalc.intake.archives import unzip
from ratecalc.intake.cms_xml import local_name
from ratecalc.intake.grid import CellError, Grid, Uncalculated, position

_CELL = re.compile(rb"<(?:\w+:)?c\s([^<>]*[^/<>])>((?:[^<]++|<(?!/?(?:\w+:)?c[\s>]))*+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f\b[^>]*?(?:/>|>([^<]*)<)")
_CACHED = re.compile(rb"<(?:\w+:)?v\b[^>/]*>([^<]*)<")
_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,3}[1-9]\d{0,6})["']""")
_TYPE = re.compile(rb"""\bt=["'](\w+)["']""")
_CONSTANT = re.compile(rb"\s*=?\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?)\s*")
_MARKS = (b"<f>", b"<f ", b":f>", b":f ", b't="e"', b"t='e'")
_FILLED = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,3})(\d{1,9})["'][^<>]*?(?<!/)>""")
_FAR = re.compile(rb"""r=["'](?:[A-Z]{1,3}\d{6}|[A-Z]{3}\d{4}|[A-Z]{2}\d{5})""")


class _Special(NamedTuple):
    """A cell that holds a formula or an error."""

    at: tuple[int, int]
    constant: float | None
    cached: bytes | None
    type: bytes

    @property
    def cached_zero(self) -> bool:
        return self.type == b"n" and self.cached is not None and not self.cached.strip(b"0.")


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        """Refuses a sheet that spans too much. Raises UnreadableFile."""
        self._specials: dict[str, list[_Special]] = {}
        for sheet, path in _sheet_paths(archive).items():
            xml = unzip(archive, archive.getinfo(path))
            _check_extent(sheet, xml)
            self._specials[sheet] = list(_specials(xml))

    def mend(self, grid: Grid) -> None:
        for cell in self._specials.get(grid.sheet, ()):
            if cell.constant is not None:
                if cell.cached is None or cell.cached_zero:
                    grid.put(*cell.at, cell.constant)
            elif cell.type == b"e":
                grid.put(*cell.at, CellError((cell.cached or b"#N/A").decode(errors="replace")))
            elif (cell.cached is None and cell.type != b"str") or (cell.cached_zero and self.stale):
                grid.put(*cell.at, Uncalculated())

    @cached_property
    def stale(self) -> bool:
        """Whether a program that does not calculate wrote zeros as the formulas' results."""
        cells = [cell for cells in self._specials.values() for cell in cells]
        if any(cell.constant and cell.cached_zero for cell in cells):
            return True
        return len(cells) >= 3 and all(cell.cached_zero for cell in cells)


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


def _check_extent(sheet: str, xml: bytes) -> None:
    if not _FAR.search(xml):
        return
    last_row, columns = 1, {b"A"}
    for cell in _FILLED.finditer(xml):
        last_row = max(last_row, int(cell[2]))
        columns.add(cell[1])
    last_column = max(position(f"{letters.decode()}1")[1] for letters in columns)
    limits.check_extent(sheet, last_row - 1, last_column)


def _specials(xml: bytes) -> Iterator[_Special]:
    if not any(mark in xml for mark in _MARKS):
        return
    for attributes, body in (cell.groups() for cell in _CELL.finditer(xml)):
        formula, kind = _FORMULA.search(body), _TYPE.search(attributes)
        cell_type = kind[1] if kind else b"n"
        if not (formula or cell_type == b"e") or not (at := _ADDRESS.search(attributes)):
            continue
        constant = _CONSTANT.fullmatch(formula[1] or b"") if formula else None
        cached = _CACHED.search(body)
        yield _Special(
            position(at[1].decode()),
            float(constant[1]) if constant else None,
            cached[1] if cached and cached[1] else None,
            cell_type,
        )
