"""Reading, recomputing and running every rule, against merely opening the same workbooks."""

from collections.abc import Callable, Iterator
from io import BytesIO
from random import Random
from statistics import median

import pandas as pd
from python_calamine import CalamineWorkbook

from benchmarks.measuring import MOST_GROWTH, Row, as_long, in_turns, run_check, shown, side_by_side
from benchmarks.workload import Workload
from ratecalc.analysis import analyse
from ratecalc.core.collector import collector_paused
from ratecalc.core.labels import fold
from ratecalc.reading import kinds
from ratecalc.reading.documents import read_document, read_together
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.result import Reading
from ratecalc.reading.sandbox import read_all

MOST_MEGABYTES = 1000
_TYPOS = 20


def measure(workload: Workload) -> Iterator[Row]:
    whole, whole_ten = (
        run_check(workload.filing(), workload.few_runs),
        run_check(workload.filing(10)),
    )
    files, ten = workload.files(), workload.files(10)
    workbooks = [file.data for file in files if file.name.endswith(".xlsx")]
    rates = _review(files)
    times = in_turns(
        lambda: _review(files),
        lambda: [pd.read_excel(BytesIO(each), None, engine="openpyxl") for each in workbooks],
        lambda: [_bare_read(each) for each in workbooks],
        lambda: _review(files, _singly),
        lambda: _review(files, _with_typos),
        lambda: analyse(read_all(files)).findings,
        runs=workload.many_runs,
    )
    ours, pandas, calamine, singly, faulty, sandboxed = map(median, times)
    yield Row.faster(f"Review of {rates:,} rates, against pandas", ours, pandas, 6)
    yield Row.within("The same, against calamine's bare read", ours, calamine, 2.5)
    # A busy host slows Python far more than it slows calamine. This shows whether it did.
    best, _, floor, *_ = map(min, times)
    yield Row("The same, by the quickest run of each", as_long(best, floor))
    yield Row("The same, on one thread", shown(singly))
    yield Row(f"The same, with {_TYPOS} wrong figures to trace", shown(faulty))
    yield Row("The same, starting a child process to read", shown(sandboxed))
    yield Row("The same, as `ratedesk check`", str(whole))
    # Ten reviews in a row take as long as the one, so a busy moment is as likely in either.
    ten_runs, tenfold = side_by_side(
        lambda: [_review(files) for _ in range(10)], lambda: _review(ten), runs=workload.runs
    )
    yield Row.within("Ten times the rates", tenfold, ten_runs / 10, MOST_GROWTH)
    is_small = whole_ten.megabytes < MOST_MEGABYTES
    yield Row("Ten times, as `ratedesk check`", str(whole_ten), "under 1 GB", is_small)


def _together(files: list[Upload]) -> list[Reading]:
    return read_together([(file, "") for file in files])


def _singly(files: list[Upload]) -> list[Reading]:
    return list(map(read_document, files))


def _with_typos(files: list[Upload]) -> list[Reading]:
    readings = _together(files)
    figures = next(each.figures for each in readings if each.kind == kinds.PA_EXHIBITS)
    numbers = [(each, each.value) for each in figures.values() if isinstance(each.value, float)]
    for figure, value in Random(1).sample(numbers, _TYPOS):
        figures[figure.key] = figure._replace(value=value * 1.1)
    return readings


@collector_paused()
def _review(files: list[Upload], read: Callable[[list[Upload]], list[Reading]] = _together) -> int:
    fold.cache_clear()  # or the labels of the last run would be known already
    analysis = analyse(read(files))
    assert analysis.has_errors == (read is _with_typos)
    assert not any(document.error for document in analysis.bundle.documents)
    return len(analysis.bundle.rates)


def _bare_read(workbook: bytes) -> object:
    book = CalamineWorkbook.from_filelike(BytesIO(workbook))
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]
