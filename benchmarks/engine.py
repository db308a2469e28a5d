"""Reading, recomputing and running every rule, against merely opening the same workbooks."""

from collections.abc import Iterator
from io import BytesIO

import pandas as pd
from python_calamine import CalamineWorkbook

from benchmarks.measuring import MOST_GROWTH, Row, run_check, shown, side_by_side
from benchmarks.workload import Workload
from ratecalc.analysis import analyse
from ratecalc.collector import collector_paused
from ratecalc.intake.labels import fold
from ratecalc.intake.uploads import Upload
from ratecalc.readers import read_together
from ratecalc.sandbox import read_all

MOST_MEGABYTES = 1000


def measure(workload: Workload) -> Iterator[Row]:
    whole, whole_ten = (
        run_check(workload.filing(), workload.few_runs),
        run_check(workload.filing(10)),
    )
    files, ten = workload.files(), workload.files(10)
    workbooks = [file.data for file in files if file.name.endswith(".xlsx")]
    rates = _review(files)
    ours, pandas, calamine, sandboxed = side_by_side(
        lambda: _review(files),
        lambda: [pd.read_excel(BytesIO(each), None, engine="openpyxl") for each in workbooks],
        lambda: [_bare_read(each) for each in workbooks],
        lambda: analyse(read_all(files)).findings,
        runs=workload.runs,
    )
    yield Row.faster(f"Review of {rates:,} rates, against pandas", ours, pandas, 5)
    yield Row.within("The same, against calamine's bare read", ours, calamine, 2.5)
    yield Row("The same, starting a child process to read", shown(sandboxed))
    yield Row("The same, as `ratedesk check`", str(whole))
    one, tenfold = side_by_side(
        lambda: _review(files), lambda: _review(ten), runs=workload.few_runs
    )
    yield Row.within("Ten times the rates", tenfold, one, MOST_GROWTH)
    is_small = whole_ten.megabytes < MOST_MEGABYTES
    yield Row("Ten times, as `ratedesk check`", str(whole_ten), "under 1 GB", is_small)


def _review(files: list[Upload]) -> int:
    fold.cache_clear()  # or the labels of the last run would be known already
    with collector_paused():
        analysis = analyse(read_together([(file, "") for file in files]))
    assert not analysis.has_errors
    assert not any(document.error for document in analysis.bundle.documents)
    return len(analysis.bundle.rates)


def _bare_read(workbook: bytes) -> object:
    book = CalamineWorkbook.from_filelike(BytesIO(workbook))
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]
