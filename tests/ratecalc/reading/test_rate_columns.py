"""A column of premiums is read at once. It must give what reading each cell gives."""

from datetime import date

import pytest

from ratecalc.core.cells import CellError
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.rates.premiums import Period, Premiums
from ratecalc.reading.result import Reading
from ratecalc.templates.rates import RatesTable

YEAR = Period(date(2024, 1, 1), date(2024, 12, 31))
TEXTS = ["1.005", "1.", ".5", ".", "", "1.2.3", "1_0", "1e3", "nan", "5%", "-4", "1000000", "١٢"]
TEXTS += ["0.50", "01.50", "1.00,2.00", "1,200.50", "12.5", "999999.99", "1000000.00", "1.00\n"]
OTHERS = [1.005, 7, -3.0, 1e6, float("nan"), float("inf"), True, YEAR.start, CellError("#REF!")]


@pytest.mark.parametrize("usual", ["319.26", 319.26])
@pytest.mark.parametrize("column", [0, 1])
def test_a_column_reads_as_its_cells_do(usual, column):
    for odd in [usual, *TEXTS, *OTHERS]:
        grid = Grid("rates.xlsx", "Rates", [[usual, usual], [usual, usual], [usual]])
        grid.put(1, column, odd)
        ages, tobacco_columns = ["21", "22", "23"], [1, 1, None]
        whole, by_cell = Reading(grid.file), Reading(grid.file)
        with Premiums(whole, grid, RatesTable.rate, RatesTable.tobacco_rate) as premiums:
            premiums.add_column(["A"] * 3, [1] * 3, ages, [YEAR] * 3, [0, 1, 2], 0, tobacco_columns)
        with Premiums(by_cell, grid, RatesTable.rate, RatesTable.tobacco_rate) as premiums:
            for row in range(3):
                premiums.add("A", 1, ages[row], YEAR, row, 0, tobacco_columns[row])
        assert whole == by_cell, odd
        assert whole.rates.non_tobacco[0] == 31926
