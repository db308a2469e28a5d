from datetime import date

import pytest

from ratecalc.core.cells import CellError
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.intake.window import NoSuchPlace, open_book, window_on
from tests.support.files.resaving import Sheet, as_csv, as_xlsx


@pytest.fixture(scope="module")
def numbered():
    """250 rows and 90 columns, each cell holding its own row and column."""
    rows = [[f"{r}:{c}" for c in range(90)] for r in range(250)]
    return open_book(Upload("table", as_csv(rows)))


@pytest.mark.parametrize(
    ("place", "top", "left", "height", "width"),
    [
        ({}, 0, 0, 100, 40),
        ({"cell": "c63"}, 0, 0, 100, 40),
        ({"cell": "$BA$131"}, 80, 32, 100, 40),
        ({"cell": "BA131", "top": 199, "left": 79}, 199, 79, 51, 11),
        ({"top": 5000, "left": -3}, 249, 0, 1, 40),
    ],
)
def test_a_window_is_cut_across_tiles(numbered, place, top, left, height, width):
    window = window_on(numbered, **place)
    assert (window.top, window.left) == (top, left)
    assert window.rows == [[f"{top + r}:{left + c}" for c in range(width)] for r in range(height)]


def test_a_cited_cell_past_the_last_filled_one(numbered):
    window = window_on(numbered, cell="A260")
    assert (window.top + len(window.rows), window.rows[-1][0]) == (260, "")


def test_how_cells_are_shown():
    row = [1.0, True, 0.0788, 1234567.891, date(2020, 4, 1), CellError("#REF!"), "x" * 600]
    book = open_book(Upload("", as_xlsx([Sheet("Lists", [["x"]], hidden=True), Sheet("A", [row])])))
    assert window_on(book).rows == [
        ["1", "TRUE", "0.0788", "1,234,567.89", "4/1/2020", "#REF!", "x" * 500 + "…"]
    ]


@pytest.mark.parametrize("place", [{"sheet": "Gone"}, {"cell": "<b>"}])
def test_a_window_on_nothing(numbered, place):
    with pytest.raises(NoSuchPlace, match=next(iter(place.values()))):
        window_on(numbered, **place)


def test_a_book_too_large_to_hold(monkeypatch):
    monkeypatch.setattr(limits, "SHOWN_BYTES", 5)
    with pytest.raises(UnreadableFile, match="too large to show"):
        open_book(Upload("table", b"a,b,c\n1,2,3\n"))
