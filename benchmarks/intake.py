"""The largest files that are taken, and the worst that are refused."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import Row, apart, run_check, shown, timed
from benchmarks.workload import Workload
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.intake.window import open_book, window_on
from ratecalc.reading.sandbox import Sandbox
from tests.support.files.hostile_files import HOSTILE, WORST
from tests.support.files.resaving import as_csv, as_xls, sheets_of

_RATES_OF_A_PLAN = 9 * 51


def measure(workload: Workload) -> Iterator[Row]:
    path = workload.folder / "file"
    for name in WORST:
        apart(_write_hostile, path, name)
        yield Row(f"Refusing: {name}", str(run_check(path, readable=False)))
    for form, plans in (("xls", workload.plans), ("csv", workload.most_rates // _RATES_OF_A_PLAN)):
        apart(_write_rates, path, plans, form)
        name = f"{plans * _RATES_OF_A_PLAN:,} rates as {form}"
        yield Row(f"`ratedesk check` on {name}", str(run_check(path)))
        yield Row(f"Showing {name} as a grid", apart(_show, path))


def _write_hostile(path: Path, name: str) -> None:
    path.write_bytes(HOSTILE[name][0]())


def _write_rates(path: Path, plans: int, form: str) -> None:
    """The sample's first plan and area, repeated for nine areas and this many plans."""
    sheet = sheets_of("khpc-2020/rates.xls")[0]
    ages = sheet.rows[13:64]
    sheet.rows[13:] = (
        [f"53789PA{plan:07}", f"Rating Area {area}", row[2], row[3], *premiums]
        for plan in range(plans)
        for area in range(1, 10)
        for row in ages
        if (premiums := [f"{float(rate) * (1 + plan / 5000 + area / 50):.2f}" for rate in row[4:6]])
    )
    path.write_bytes(as_xls([sheet]) if form == "xls" else as_csv(sheet.rows))


def _show(path: Path) -> str:
    books, upload = [], Upload(path.name, path.read_bytes())
    with Sandbox() as sandbox:
        opening = timed(lambda: books.append(sandbox.call(open_book, upload)))
    window = timed(lambda: window_on(books[0], cell="E400"))
    return f"{shown(opening)} to open, then {shown(window)} a window"
