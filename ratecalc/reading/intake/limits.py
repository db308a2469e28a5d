"""Limits on what is uploaded, all well above real use."""

from ratecalc.core.cells import address
from ratecalc.reading.intake.errors import UnreadableFile

MB = 1024 * 1024

FILE_BYTES = 100 * MB
FILES = 300
UNPACKED_BYTES = 500 * MB
"""For one submission, one zip, or the parts inside one workbook."""
REQUEST_BYTES = UNPACKED_BYTES + 5 * MB
"""One upload, with the form around its files."""
ZIP_ENTRIES = 20_000
"""With folders and litter, or the parts inside one workbook."""
PACKING_RATIO = 200
"""For what unpacks to over `PACKING_FLOOR`. A workbook of rates packs about 15 to 1."""
PACKING_FLOOR = 20 * MB
SHEET_ROWS = 1_048_576
SHEET_CELLS = 20_000_000
"""Rows x columns of the rectangle that a sheet's cells span."""
RATES = 1_000_000
PAGES = 3_000
SCANNED_PAGES = 300
"""Of one file. Tesseract takes a few seconds for each."""
SCAN_SECONDS = 45
"""For one attempt at one page."""
TEXT_CHARACTERS = 10_000_000
SHOWN_BYTES = 30 * MB
"""The compressed text of a workbook that is shown as a grid."""
READER_MEMORY_BYTES = 900 * MB
READER_SECONDS = 60
"""Of processor time, for one file."""


def megabytes(size: int) -> str:
    return f"{size / MB:,.0f} MB"


def check_extent(sheet: str, last_row: int, last_column: int) -> None:
    """Refuse a sheet whose stray cell would make calamine allocate the whole rectangle."""
    if (last_row + 1) * (last_column + 1) > SHEET_CELLS:
        raise UnreadableFile(
            f"Sheet “{sheet}” reaches out to {address(last_row, last_column)}, past the limit of "
            f"{SHEET_CELLS:,} cells. Delete the stray rows and columns, and save again."
        )
