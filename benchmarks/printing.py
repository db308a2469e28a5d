"""How much of a workbook is read back from its print.

LibreOffice prints it to PDF. The figures read from the workbook itself are the truth.
"""

import argparse
import io
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

import pypdfium2

from benchmarks.page_setups import SETUPS, set_up
from ratecalc.core.figures import Figure
from ratecalc.core.keys import Key
from ratecalc.core.units import Value
from ratecalc.development.borne_out import is_name
from ratecalc.development.bundle import Bundle
from ratecalc.development.printed import RATE_FIELDS
from ratecalc.rating.rate_rows import RateRows
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.packet import TEMPLATES
from ratecalc.reading.result import Reading
from ratecalc.reading.sandbox import read_all

COLUMNS = ("figures", "read rightly", "confirmed", "wrongly confirmed")


def printed(workbooks: list[Path], folder: Path, setup: str = "") -> list[bytes]:
    copies = [folder / f"{at}{each.suffix}" for at, each in enumerate(workbooks)]
    for copy, workbook in zip(copies, workbooks, strict=True):
        copy.write_bytes(workbook.read_bytes())
        if setup:
            set_up(copy, setup)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", str(folder)]
    subprocess.run([*command, *map(str, copies)], check=True, capture_output=True, timeout=600)
    return [copy.with_suffix(".pdf").read_bytes() for copy in copies]


def scanned(pdf: bytes, folder: Path) -> bytes:
    """The same pages as black and white pictures at 300 dpi."""
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        pages = (page.render(scale=300 / 72, grayscale=True).to_pil() for page in document)
        first, *rest = (page.point(lambda shade: 255 * (shade > 160), "1") for page in pages)
    first.save(path := folder / "scan.pdf", resolution=300, save_all=True, append_images=rest)
    return path.read_bytes()


def is_right(read: Figure, true: Value | None) -> bool:
    if true is None:
        return read.blank
    if isinstance(read.value, float) and isinstance(true, float):
        allowed = read.precision or (0.005 if read.value == 0 else 0.5)
        return abs(read.value - true) <= allowed * (1 + 1e-6)
    return read.value == true


def _premiums(rates: RateRows | None) -> set[tuple[object, ...]]:
    if not rates:
        return set()
    columns = rates.plan, rates.area, rates.effective, rates.age, rates.non_tobacco, rates.tobacco
    return set(zip(*columns, strict=True))


def score(workbook: Reading, packet: Reading) -> Counter[str]:
    """A figure is a cell that holds a value. Each row of a rates table counts as one."""
    true = {k for k, f in workbook.figures.items() if f.value is not None and not f.blank}
    tally = Counter(figures=len(true) + len(_premiums(workbook.rates)))
    bundle, development = Bundle([packet]), Bundle([workbook]).development

    def value(key: Key) -> Value | None:
        """A formula that was saved without its value has the one that its inputs give."""
        figure = workbook.figures.get(key)
        return figure and (development.value_of(key) if figure.problem else figure.value)

    for document in bundle.documents_of(workbook.kind):
        for key, figure in (document.figures | document.unconfirmed).items():
            right = is_right(figure, value(key))
            confirmed = key not in document.unconfirmed and not is_name(key)
            tally["read rightly"] += right and key in true
            tally["confirmed"] += right and confirmed and key in true
            tally["wrongly confirmed"] += confirmed and not right
        rates, true_rates = _premiums(document.rates), _premiums(workbook.rates)
        tally["read rightly"] += len(rates & true_rates)
        if rates and not bundle.figures.doubts.about(RATE_FIELDS[workbook.kind].key()):
            tally["confirmed"] += len(rates & true_rates)
            tally["wrongly confirmed"] += len(rates - true_rates)
    return tally


def bound(pdfs: Iterable[bytes]) -> bytes:
    """One after another, in one PDF."""
    whole, file = pypdfium2.PdfDocument.new(), io.BytesIO()
    for pdf in pdfs:
        whole.import_pages(pypdfium2.PdfDocument(pdf))
    whole.save(file)
    return file.getvalue()


def measure(path: Path, setup: str = "", as_scan: bool = False) -> Counter[str]:
    """A folder's templates are printed into one packet."""
    files = sorted(path.glob("*.xls*")) if path.is_dir() else [path]
    readings = {each: read_document(Upload(each.name, each.read_bytes())) for each in files}
    workbooks = {each: reading for each, reading in readings.items() if reading.kind in TEMPLATES}
    with tempfile.TemporaryDirectory() as name:
        pdf = bound(printed(list(workbooks), Path(name), setup))
        (packet,) = read_all([Upload("print.pdf", scanned(pdf, Path(name)) if as_scan else pdf)])
    return sum((score(workbook, packet) for workbook in workbooks.values()), Counter[str]())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, help="workbooks, or a filing's folder")
    parser.add_argument("--setup", choices=SETUPS, default="", help="print each sheet this way")
    parser.add_argument("--scans", action="store_true", help="read pictures of the pages")
    arguments = parser.parse_args()
    total = Counter[str]()
    for path in arguments.paths:
        total += (tally := measure(path, arguments.setup, arguments.scans))
        print(path, *(f"{tally[column]:,} {column}" for column in COLUMNS), sep=", ", flush=True)
    print("All", *(f"{total[column]:,} {column}" for column in COLUMNS), sep=", ")
    return int(total["wrongly confirmed"] > 0)


if __name__ == "__main__":
    raise SystemExit(main())
