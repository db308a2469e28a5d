"""How much of a workbook is read back from its print.

Each workbook is printed to PDF by LibreOffice with its own page set-up, and read alone. The
figures read from the workbook itself are the truth.
"""

import argparse
import subprocess
import tempfile
from collections import Counter
from contextlib import closing
from pathlib import Path

import pypdfium2

from ratecalc.core.figures import Figure
from ratecalc.development.bundle import Bundle
from ratecalc.development.confirmation import is_name
from ratecalc.rating.rate_rows import RateRows
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.result import Reading
from ratecalc.reading.sandbox import read_all

COLUMNS = ("figures", "read rightly", "confirmed", "wrongly confirmed")


def printed(workbooks: list[Path], folder: Path) -> list[bytes]:
    copies = [folder / f"{at}{each.suffix}" for at, each in enumerate(workbooks)]
    for copy, workbook in zip(copies, workbooks, strict=True):
        copy.write_bytes(workbook.read_bytes())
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


def is_right(read: Figure, true: Figure | None) -> bool:
    if true is None:
        return read.blank
    if isinstance(read.value, float) and isinstance(true.value, float):
        allowed = read.precision or (0.005 if read.value == 0 else 0.5)
        return abs(read.value - true.value) <= allowed * (1 + 1e-6)
    return read.value == true.value


def _premiums(rates: RateRows | None) -> set[tuple[object, ...]]:
    if not rates:
        return set()
    columns = rates.plan, rates.area, rates.effective, rates.age, rates.non_tobacco, rates.tobacco
    return set(zip(*columns, strict=True))


def score(workbook: Reading, packet: Reading) -> Counter[str]:
    """A figure is a cell that holds a value. Each row of a rates table counts as one."""
    true = {k: f for k, f in workbook.figures.items() if f.value is not None and not f.blank}
    tally = Counter(figures=len(true) + len(_premiums(workbook.rates)))
    bundle = Bundle([packet])
    for document in bundle.documents_of(workbook.kind):
        for key, figure in (document.figures | document.unconfirmed).items():
            right = is_right(figure, workbook.figures.get(key))
            confirmed = key not in document.unconfirmed and not is_name(key)
            tally["read rightly"] += right and key in true
            tally["confirmed"] += right and confirmed and key in true
            tally["wrongly confirmed"] += confirmed and not right
        rates, true_rates = _premiums(document.rates), _premiums(workbook.rates)
        tally["read rightly"] += len(rates & true_rates)
        if not any(
            key.field.endswith(".rate") and not key.members
            for d in document.doubts
            for key in d.figures
        ):
            tally["confirmed"] += len(rates & true_rates)
            tally["wrongly confirmed"] += len(rates - true_rates)
    return tally


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workbooks", nargs="+", type=Path)
    parser.add_argument("--scans", action="store_true", help="read pictures of the pages")
    arguments = parser.parse_args()
    total = Counter[str]()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for path, pdf in zip(
            arguments.workbooks, printed(arguments.workbooks, folder), strict=True
        ):
            (packet,) = read_all(
                [Upload("print.pdf", scanned(pdf, folder) if arguments.scans else pdf)]
            )
            tally = score(read_document(Upload(path.name, path.read_bytes())), packet)
            total += tally
            print(
                path, *(f"{tally[column]:,} {column}" for column in COLUMNS), sep=", ", flush=True
            )
    print("All", *(f"{total[column]:,} {column}" for column in COLUMNS), sep=", ")
    return int(total["wrongly confirmed"] > 0)


if __name__ == "__main__":
    raise SystemExit(main())
