"""A long packet with text: a large filing's printed workbooks, after a letter and a memorandum."""

import io
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import pypdfium2

from benchmarks.measuring import Row, apart, run_check
from benchmarks.workload import Workload
from tests.support.files.folders import SAMPLES
from tests.support.files.printed import as_pdf, printed_rows

_SECONDS, _MEGABYTES = 30, 1024


def measure(workload: Workload) -> Iterator[Row]:
    path, pages = workload.folder / "packet.pdf", 3 * workload.plans
    apart(_write, path, workload.filing(), pages)
    checked = run_check(path)
    met = checked.seconds < _SECONDS and checked.megabytes < _MEGABYTES
    yield Row(f"`ratedesk check` on a packet of {pages} pages", str(checked), "30 s and 1 GB", met)


def _write(path: Path, filing: Path, pages: int) -> None:
    """The rates come last, and run on to the last page."""
    sample = SAMPLES / "khpc-2020"
    files = [(sample / name).read_bytes() for name in ("cover-letter.pdf", "memorandum.pdf")]
    for name in ("*exhibits*.xlsx", "urrt*", "rates.*"):
        sheets = printed_rows(next(each for each in sorted(filing.glob(name))))
        files.append(as_pdf([rows[: 60 * pages] for rows in sheets if rows], rows_on_a_page=60))
    documents = [pypdfium2.PdfDocument(io.BytesIO(data)) for data in files]
    packet = pypdfium2.PdfDocument.new()
    for document, at in islice(((d, at) for d in documents for at in range(len(d))), pages):
        packet.import_pages(document, [at])
    packet.save(path)
