import io

import openpyxl

from ratecalc.comparison.cells import MOST_CELLS, changed_cells
from ratecalc.reading.intake.uploads import Upload

ROWS = [["Service", "Cost", "Use"], ["Inpatient", 1.05, 1.01], ["Drugs", 1.1, 0.99]]


def book(**sheets):
    workbook, saved = openpyxl.Workbook(write_only=True), io.BytesIO()
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(saved)
    return Upload("study.xlsx", saved.getvalue())


def cells(rows):
    return [cell[2:] for cell in changed_cells(book(Trend=ROWS), book(Trend=rows)).cells]


def test_blank_rows_blank_columns_and_sorting_are_no_change():
    assert cells([[], ROWS[0], ROWS[2], [], ROWS[1]]) == []
    assert cells([[row[0], None, *row[1:]] for row in ROWS]) == []


def test_an_edit_below_an_inserted_row_shows_both_addresses():
    assert cells([*ROWS[:2], ["Dental", 1.0], ["Drugs", 1.2, 0.99]]) == [
        ("", "A3", "", "Dental"),
        ("", "B3", "", "1"),
        ("B3", "B4", "1.1", "1.2"),
    ]


def test_values_that_swap_places_are_changes():
    assert len(cells([ROWS[0], ["Inpatient", 1.01, 1.05], ROWS[2]])) == 2


def test_sheets_added_removed_and_renamed():
    changes = changed_cells(book(Trend=ROWS, Old=[[1]]), book(Study=ROWS, New=[["x"]]))
    assert changes.remarks == [
        "Sheet added: New.",
        "Sheet removed: Old.",
        "Sheet renamed: Trend to Study.",
    ]


def test_a_long_list_is_cut_but_counted():
    old, new = ([[n + shift] for n in range(MOST_CELLS + 5)] for shift in (0, 0.5))
    changes = changed_cells(book(Data=old), book(Data=new))
    assert (len(changes.cells), changes.count) == (MOST_CELLS, MOST_CELLS + 5)
