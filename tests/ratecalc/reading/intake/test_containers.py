import io
import struct

import openpyxl
import pytest
import xlwt

from ratecalc.core.cells import CellError, Uncalculated
from ratecalc.reading.intake.containers import open_content
from ratecalc.reading.intake.errors import UnreadableFile
from tests.support.files.resaving import Sheet, XlsbFormula, as_xls, as_xlsb, as_xlsx, with_part


def rows_of(data):
    return open_content("file", data).grids[0].rows


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("a;b;c\n1.234,50;7,88%;1,234\n", ["1234.50", "7.88%", "1.234"]),
        ('a,b,c\n"1,234.50","1,234",6\n', ["1,234.50", "1,234", "6"]),
        ("a;b;c\n1.5;1,234;6\n", ["1.5", "1,234", "6"]),
        ('sep=;\r\na;b;c\r\n="053789";x;y\r\n', ["053789", "x", "y"]),
        ("a|b|c\r1|2|3\r", ["1", "2", "3"]),
    ],
)
def test_delimited_text(text, cells):
    assert rows_of(text.encode()) == [["a", "b", "c"], cells]


def test_a_comma_that_could_mean_either_is_named():
    with pytest.raises(UnreadableFile, match="B2 holds “1,234”"):
        rows_of(b"a;b;c\n5;1,234;6\n")


def test_formulas_without_results():
    book = openpyxl.Workbook()
    book.active.append(["=3587771.31", "=A1*2"])
    book.save(saved := io.BytesIO())
    assert rows_of(saved.getvalue()) == [[3587771.31, Uncalculated()]]


def test_a_constant_formula_with_a_cached_zero():
    data = with_part(
        as_xlsx([Sheet("A", [[5.0, 6.0]])]),
        "xl/worksheets/sheet1.xml",
        lambda xml: xml.replace(b"<v>5</v>", b"<f>5.5</f><v>0</v>").replace(
            b"<v>6</v>", b"<f>A1*2</f><v>0</v>"
        ),
    )
    assert rows_of(data) == [[5.5, Uncalculated()]]


def test_an_xls_formula_whose_result_is_an_error():
    data = as_xls([Sheet("A", [[1.0, xlwt.Formula("1/0")]])])
    no_result, divided_by_zero = (bytes([a, 0, b, 0, 0, 0, 255, 255]) for a, b in ((3, 0), (2, 7)))
    assert rows_of(data.replace(no_result, divided_by_zero)) == [[1.0, CellError("#DIV/0!")]]


def test_xls_formulas_without_results():
    formulas = map(xlwt.Formula, ("1.05", "-3", "A1*2", "SUM(A1:B1)"))
    data = as_xls([Sheet("A", [list(formulas)])])
    assert rows_of(data) == [[1.05, -3.0, Uncalculated(), Uncalculated()]]


def test_an_xls_formula_that_gives_empty_text_is_empty():
    assert rows_of(as_xls([Sheet("A", [[xlwt.Formula('IF(B1>0,"",1)'), 1.0]])])) == [["", 1.0]]


@pytest.mark.parametrize(("cached", "cells"), [(0.0, [5.5, Uncalculated()]), (5.5, [5.5, 0.0])])
def test_an_xlsb_constant_formula_with_a_cached_zero(cached, cells):
    number, one_less_one = b"\x1f" + struct.pack("<d", 5.5), b"\x1e\1\0\x1e\1\0\x04"
    row = [XlsbFormula(number, cached), XlsbFormula(one_less_one, 0.0)]
    assert rows_of(as_xlsb([Sheet("A", [row])])) == [cells]


def test_a_nul_in_a_cell_is_dropped():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = "Gold_x0000_ 1"
    book.save(saved)
    assert rows_of(saved.getvalue()) == [["Gold 1"]]
