"""Sheets are gone through in pieces and blocks. Nothing may be lost where one ends."""

import io

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from ratecalc.core.cells import CellError
from ratecalc.core.labels import Label
from ratecalc.reading.intake import xlsx
from ratecalc.reading.intake.archives import open_zip
from ratecalc.reading.intake.containers import open_content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import _LABEL_ROWS, BLOCK_ROWS, Grid
from ratecalc.reading.region import Region, Spot
from tests.support.files.hostile_files import in_workbook

SHEET = "xl/worksheets/sheet1.xml"


def with_cell(cell):
    return in_workbook(SHEET, lambda xml: xml.replace(b"</row>", cell + b"</row>"))


@pytest.mark.parametrize("piece", [1, 7, 1 << 18])
@pytest.mark.parametrize(
    ("cell", "value"),
    [
        (b'<c r="B1"><f>12.5</f><v>0</v></c>', 12.5),
        (b'<c r="B1" t="e"><v>#REF!</v></c>', CellError("#REF!")),
    ],
)
def test_a_formula_or_error_is_seen_across_pieces(monkeypatch, piece, cell, value):
    monkeypatch.setattr(xlsx, "_PIECE", piece)
    assert open_content("a.xlsx", with_cell(cell)).grids[0].rows == [["x", value]]


@pytest.mark.parametrize("piece", [1, 7, 1 << 18])
@pytest.mark.parametrize("address", ["Z999999", "ZZ99999", "XFD9999", "XFD1048576"])
@pytest.mark.parametrize("tall_from", [0, xlsx._TALL_BYTES])
def test_a_far_cell_is_seen_across_pieces(monkeypatch, piece, address, tall_from):
    monkeypatch.setattr(xlsx, "_PIECE", piece)
    monkeypatch.setattr(xlsx, "_TALL_BYTES", tall_from)
    with pytest.raises(UnreadableFile, match=f"reaches out to {address}"):
        xlsx.xlsx_specials(open_zip(with_cell(f'<c r="{address}"><v>1</v></c>'.encode())))


@pytest.mark.parametrize("row", [0, BLOCK_ROWS - 1, BLOCK_ROWS, 2 * BLOCK_ROWS])
@pytest.mark.parametrize("beside", ["text", 1.5])
def test_a_word_or_a_nul_is_found_in_any_block(row, beside):
    with xlsxwriter.Workbook(saved := io.BytesIO()) as book:
        book.add_worksheet().write_row(row, 0, [beside, "TAB\0LE 5"])
    (grid,) = open_content("a.xlsx", saved.getvalue()).grids
    found = Region.of(grid).mentions("table", lambda text: text.endswith("5"))
    assert list(found) == [(Spot(row, 1), "TABLE 5")]


@pytest.mark.parametrize("row", [0, _LABEL_ROWS - 1, _LABEL_ROWS, 2 * _LABEL_ROWS])
def test_a_label_is_found_in_any_block_and_only_within_its_region(row):
    grid = Grid("a", "b", [["text", 1.5] for _ in range(3 * _LABEL_ROWS)])
    sheet, label = Region.of(grid), Label("Index Rate")
    assert sheet.find(label) is None
    grid.put(row, 1, "INDEX  rate:")
    for region in (sheet, sheet.above(row + 1), sheet.below(row - 1)):
        assert region.find(label) == Spot(row, 1)
    for region in (sheet.above(row), sheet.below(row), sheet.before_column(1)):
        assert region.find(label) is None


@given(
    st.lists(st.lists(st.integers(), max_size=4), max_size=5),
    st.sets(st.integers(0, 4)),
    st.sampled_from([1, BLOCK_ROWS]),
    st.integers(0, 2),
)
def test_columns_are_their_cells(shapes, columns, times, beyond):
    grid = Grid("a", "b", [row for row in shapes for _ in range(times)])
    rows = range(1, len(grid.rows) + beyond)
    assert grid.columns(columns, rows) == {c: [grid.cell(r, c) for r in rows] for c in columns}
