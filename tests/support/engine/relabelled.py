"""The samples' workbooks with labels reworded and lines added, as next year's might be."""

from functools import cache

from ratecalc.analysis import analyse
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.mappings import LabelMapping, LabelMappings
from tests.support.engine.filings import readings_of, uploads_of
from tests.support.files.resaving import as_xlsx, sheets_of

EXHIBITS = "pa-exhibits.xlsx"
NEW_FACTOR = "GLP-1 Coverage Adjustment"
AS_A_FACTOR = LabelMapping("pa.t5.rows", NEW_FACTOR, "pa.t5_added.factor")
REWORDED = {
    "Two year trend projection Factor": "Trend to the rating period (24 months)",
    "Projected Risk Adjustment PMPM": "Net RA transfer, per member per month",
    "Agent/Broker Fees and Commissions": "Producer compensation",
}


def reword(sheets, wordings):
    for old, new in wordings.items():
        sheet, row, column = next((s, r, c) for s in sheets for r, c, t in s.cells() if t == old)
        sheet.rows[row][column] = new
    return sheets


def row_of(sheets, label):
    """The sheet, the row's cells and the label's column."""
    return next((s, s.rows[r], c) for s in sheets for r, c, text in s.cells() if text == label)


def insert_below(sheets, label, *cells):
    sheet, row, column = row_of(sheets, label)
    at = next(at for at, each in enumerate(sheet.rows) if each is row)
    sheet.rows.insert(at + 1, [*[""] * column, *cells])
    return sheets


def with_new_factor():
    """khpc-2020 with a factor of 1.02 that has a row of its own, and three rows reworded.

    Table 5's other changes fall by as much, so every later figure and the URRT stay right.
    """
    sheets = sheets_of(f"khpc-2020/{EXHIBITS}")
    for label in ("Change in Other", "Change in Benefits"):
        _, row, column = row_of(sheets, label)
        row[column + 1 : column + 3] = [1 / 1.02] * 2
    insert_below(sheets, "Change in Morbidity", NEW_FACTOR, 1.02, 1.02)
    return reword(sheets, REWORDED)


def blanked(file, *new_rows):
    """One of khpc-2020's workbooks with no figures. Each new row is (the one above, its label)."""
    sheets = sheets_of(f"khpc-2020/{file}")
    for sheet in sheets:
        for row, column, cell in list(sheet.cells()):
            is_header = cell in (2019.0, 2020.0) or sheet.rows[row][0] == "Plan Number"
            if not is_header and (not isinstance(cell, str) or cell.startswith("53789")):
                sheet.rows[row][column] = ""
    for above, label in new_rows:
        insert_below(sheets, above, label)
    return Upload(file, as_xlsx(sheets))


@cache
def blank_exhibits():
    return blanked(EXHIBITS, ("Change in Morbidity", NEW_FACTOR))


@cache
def uploads_with_new_factor():
    changed = Upload(EXHIBITS, as_xlsx(with_new_factor()))
    return [changed if each.name == EXHIBITS else each for each in uploads_of("khpc-2020")]


def analysed(sample, sheets, *mappings, file=EXHIBITS):
    """The sample, with these sheets in place of one of its workbooks."""
    changed = read_document(Upload(file, as_xlsx(sheets)), mappings=LabelMappings(mappings))
    return analyse(changed if each.file == file else each for each in readings_of(sample))
