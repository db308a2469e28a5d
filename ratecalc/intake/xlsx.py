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
from ratecalc.intake.errors import UnreadableFile
from ratecalc.intake.grid import CellError, Grid, Uncalculated, address, position

_CELL = re.compile(rb"<(?:\w+:)?c\s([^>]*[^/>])>(.*?)</(?:\w+:)?c>", re.DOTALL)
_FORMULA = re.compile(rb"<(?:\w+:)?f\b[^>]*?(?:/>|>([^<]*)<)")
_CACHED = re.compile(rb"<(?:\w+:)?v\b[^>/]*>([^<]*)<")
_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,3}[1-9]\d{0,6})["']""")
_TYPE = re.compile(rb"""\bt=["'](\w+)["']""")
_CONSTANT = re.compile(rb"\s*=?\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?)\s*")
_MARKS = (b"<f>", b"<f ", b":f>", b":f ", b't="e"', b"t='e'")
_FILLED = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]{1,3})(\d+)["'][^>]*?(?<!/)>""")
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
        self._archive = archive
        self._parts = self._sheet_parts()
        self._specials: dict[str, list[_Special]] = {}

    def check_extent(self, sheet: str) -> None:
        """Refuse a sheet whose stray cell would make calamine allocate the whole rectangle."""
        xml = self._xml(sheet)
        self._specials[sheet] = list(_specials(xml))
        if not _FAR.search(xml):
            return
        cells = _FILLED.findall(xml)
        row = max((int(number) for _, number in cells), default=0)
        letters = max({letters for letters, _ in cells}, key=lambda s: (len(s), s), default=b"A")
        column = position(f"{letters.decode()}1")[1]
        if row * (column + 1) > limits.SHEET_CELLS:
            raise UnreadableFile(
                f"Sheet “{sheet}” reaches out to {address(row - 1, column)}, past the limit of "
                f"{limits.SHEET_CELLS:,} cells. Delete the stray rows and columns, and save again."
            )

    def mend(self, grid: Grid) -> None:
        for cell in self._specials_of(grid.sheet):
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
        cells = [cell for sheet in self._parts for cell in self._specials_of(sheet)]
        if any(cell.constant and cell.cached_zero for cell in cells):
            return True
        return len(cells) >= 3 and all(cell.cached_zero for cell in cells)

    def _specials_of(self, sheet: str) -> list[_Special]:
        if sheet not in self._specials:
            self._specials[sheet] = list(_specials(self._xml(sheet)))
        return self._specials[sheet]

    def _xml(self, sheet: str) -> bytes:
        return self._archive.read(self._parts[sheet])

    def _sheet_parts(self) -> dict[str, str]:
        links = ElementTree.fromstring(self._archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        parts = {}
        for sheet in ElementTree.fromstring(self._archive.read("xl/workbook.xml")).iter():
            link = next((v for name, v in sheet.items() if name.endswith("}id")), None)
            if sheet.tag.rpartition("}")[2] == "sheet" and link in targets:
                path = posixpath.normpath(posixpath.join("/xl", targets[link]))
                parts[sheet.get("name", "")] = path.lstrip("/")
        return parts


def _specials(xml: bytes) -> Iterator[_Special]:
    if not any(mark in xml for mark in _MARKS):
        return
    for attributes, body in _CELL.findall(xml):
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
