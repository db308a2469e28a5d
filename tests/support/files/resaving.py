"""Workbooks as plain cells, saved again in any container."""

import csv
import io
import json
import os
import struct
import zipfile
from dataclasses import dataclass, field
from datetime import date

import xlsxwriter
import xlwt
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from ratecalc.core.cells import CellError
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload
from ratecalc.templates.benefits import PackedCharges
from tests.support.files.folders import SAMPLES

FUZZ_LENGTH = int(os.environ.get("RATEDESK_FUZZ", "1"))
"""Multiplies the number of seeded cases."""
_ERROR_CODES = {"#DIV/0!": 0x07, "#VALUE!": 0x0F, "#REF!": 0x17, "#N/A": 0x2A}


@dataclass
class Sheet:
    name: str
    rows: list
    hidden: bool = False
    merged: list = field(default_factory=list)
    """Each as (top, left, bottom, right)."""

    def cells(self):
        for r, row in enumerate(self.rows):
            yield from ((r, c, cell) for c, cell in enumerate(row) if cell != "")

    def find(self, text):
        """(row, column) of the first cell that begins so."""
        return next((r, c) for r, c, cell in self.cells() if str(cell).startswith(text))


@dataclass
class XlsbFormula:
    tokens: bytes
    cached: float


def sheets_of(path):
    """`path` is from the samples' folder, or absolute."""
    book = CalamineWorkbook.from_path(SAMPLES / path)
    return [
        Sheet(
            each.name,
            book.get_sheet_by_name(each.name).to_python(skip_empty_area=False),
            each.visible != SheetVisibleEnum.Visible,
        )
        for each in book.sheets_metadata
    ]


def read(data, name="file", kind=""):
    return read_document(Upload(name, data), kind)


def values_of(reading):
    """What was read, without the places."""
    assert not reading.error
    figures = {
        str(key): figure.problem.kind if figure.problem else figure.value
        for key, figure in reading.figures.items()
    }
    for key in filter(lambda key: key.field == PackedCharges.layout.id, reading.figures):
        # After a line's name, tier and kind come the columns that it stands in.
        figures[str(key)] = str([line[:3] for line in json.loads(figures[str(key)])])
    return figures, rates_of(reading)


def rates_of(reading):
    if not (r := reading.rates):
        return []
    columns = r.plan, r.area, r.effective, r.expiration, r.age, r.non_tobacco, r.tobacco
    return sorted(zip(*columns, strict=True))


def as_xlsx(sheets):
    saved = io.BytesIO()
    options = {"in_memory": True, "default_date_format": "m/d/yyyy", "strings_to_formulas": False}
    with xlsxwriter.Workbook(saved, options) as book:
        for sheet in sheets:
            page = book.add_worksheet(sheet.name)
            page.hide() if sheet.hidden else page.activate()
            for span in sheet.merged:
                page.merge_range(*span, "")
            for r, c, cell in sheet.cells():
                if isinstance(cell, CellError):
                    page.write_formula(r, c, "=A1/B1", None, cell.code)
                else:
                    page.write(r, c, cell)
    return saved.getvalue()


def as_xls(sheets):
    book, as_date = xlwt.Workbook(), xlwt.easyxf(num_format_str="m/d/yyyy")
    for sheet in sheets:
        page = book.add_sheet(sheet.name, cell_overwrite_ok=True)
        page.visibility = int(sheet.hidden)
        for top, left, bottom, right in sheet.merged:
            page.merge(top, bottom, left, right)
        for r, c, cell in sheet.cells():
            if isinstance(cell, CellError):
                page.row(r).set_cell_error(c, _ERROR_CODES[cell.code])
            else:
                page.write(r, c, cell, *[as_date] * isinstance(cell, date))
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def as_xlsb(sheets):
    """No library writes xlsb, so these are the fewest records of [MS-XLSB] that make one."""
    listed = b"".join(
        _record(156, struct.pack("<II", sheet.hidden, n) + _wide(f"rId{n}") + _wide(sheet.name))
        for n, sheet in enumerate(sheets, 1)
    )
    links = "".join(
        f'<Relationship Id="rId{n}" Target="worksheets/sheet{n}.bin" Type="http://schemas.'
        'openxmlformats.org/officeDocument/2006/relationships/worksheet"/>'
        for n in range(1, len(sheets) + 1)
    )
    book = _record(131) + _record(143) + listed + _record(144) + _record(157) + _record(132)
    return as_zip(
        {
            "_rels/.rels": '<Relationships><Relationship Id="rId1" Target="xl/workbook.bin" '
            'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/'
            'officeDocument"/></Relationships>',
            "xl/workbook.bin": book,
            "xl/_rels/workbook.bin.rels": f"<Relationships>{links}</Relationships>",
            **{f"xl/worksheets/sheet{n}.bin": _xlsb_sheet(s) for n, s in enumerate(sheets, 1)},
        }
    )


def _xlsb_sheet(sheet):
    records = [_record(129), _record(148, bytes(16)), _record(145)]
    for r, c, cell in sheet.cells():
        records.append(_record(0, struct.pack("<I", r) + bytes(13)))
        start = struct.pack("<II", c, 0)
        if isinstance(cell, CellError):
            records.append(_record(3, start + bytes([_ERROR_CODES[cell.code]])))
        elif isinstance(cell, XlsbFormula):
            head = struct.pack("<dHI", cell.cached, 0, len(cell.tokens))
            records.append(_record(9, start + head + cell.tokens + bytes(4)))
        elif isinstance(cell, str):
            records.append(_record(6, start + _wide(cell)))
        else:
            number = cell.toordinal() - 693594 if isinstance(cell, date) else cell
            records.append(_record(5, start + struct.pack("<d", number)))
    return b"".join([*records, _record(146), _record(130)])


def _record(kind, body=b""):
    def seven_bits_a_byte(n):
        return bytes([n]) if n < 128 else bytes([n & 127 | 128]) + seven_bits_a_byte(n >> 7)

    return seven_bits_a_byte(kind) + seven_bits_a_byte(len(body)) + body


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def as_csv(rows, delimiter=",", encoding="utf-8"):
    def typed(cell):
        if isinstance(cell, date):
            return f"{cell:%m/%d/%Y}"
        return f"{cell:.15g}" if isinstance(cell, float) else cell

    saved = io.StringIO()
    csv.writer(saved, delimiter=delimiter).writerows(map(typed, row) for row in rows)
    return saved.getvalue().encode(encoding)


def as_zip(files, method=zipfile.ZIP_DEFLATED):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return saved.getvalue()


def with_part(data, name, change):
    """A zip with one part's bytes changed."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = {each: archive.read(each) for each in archive.namelist()}
    return as_zip(parts | {name: change(parts[name])})
