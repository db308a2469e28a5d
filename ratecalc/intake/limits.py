"""Limits on what is uploaded, all well above real use."""

MB = 1024 * 1024

FILE_BYTES = 100 * MB
FILES = 300
UNPACKED_BYTES = 500 * MB
"""For one zip, or the parts inside one workbook."""
SHEET_CELLS = 20_000_000
"""Rows x columns of the rectangle that a sheet's cells span."""
RATES = 1_000_000
READER_MEMORY_BYTES = 900 * MB
READER_SECONDS = 60


def megabytes(size: int) -> str:
    return f"{size / MB:,.0f} MB"
