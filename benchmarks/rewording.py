"""Reword each label of the samples' exhibits and URRTs in turn; insert, remove and move lines.

    python -m benchmarks.rewording [--seed N] [--every N] [--only KIND...] [--samples NAME...]

A case is unsafe if it changes a recomputed figure, raises a new error or question, or drops a
check without a reason. Exits 1 if any is, or if under 90% of rewordings are read unaided.
"""

import argparse
import random
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple

from benchmarks.wordings import NEW_LINES, reworded
from ratecalc.analysis import AnalysisResult, analyse
from ratecalc.core.cells import Cell, address, position
from ratecalc.core.fields import Table
from ratecalc.core.keys import Key
from ratecalc.development.bundle import Bundle
from ratecalc.development.confirming import confirmed
from ratecalc.reading import kinds
from ratecalc.reading.documents import READERS, read_document
from ratecalc.reading.intake.containers import Content, open_content
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.grid import Grid
from ratecalc.reading.intake.uploads import from_paths
from ratecalc.reading.result import Reading
from ratecalc.report import report
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Severity
from ratecalc.templates import field_of

SAMPLES = Path(__file__).parents[1] / "samples"
NAMES = ("khpc-2020", "khpe-2024", "upmc-2019-initial")
KINDS = ("reword", "insert", "remove", "move")
TARGET = 0.9
_DATA = re.compile(r"Plan \d+|N/A|HMO|Standard|TRANSITIONAL|\d{5}[A-Z]{2}\d+|<-.*", re.DOTALL)
_MEMBER = re.compile(
    r"Rating Area \d+|to|Admits|Days|Visits|Services|Prescriptions|Benefit Period", re.IGNORECASE
)
_TITLE = re.compile(r"Table \d|Section [IV]")

Rows = list[list[Cell]]
Places = list[tuple[int, int]]
Labels = dict[tuple[int, int], str]
Read = dict[tuple[int, int], type[Table]]
"""The cells that figures are read from, each with its table."""


class Case(NamedTuple):
    sample: "Sample"
    file: str
    sheet: int
    kind: str
    name: str
    edit: Callable[[Rows], None]


class Result(NamedTuple):
    case: Case
    outcome: str
    """same: read as before; inferred: likewise, by inference; doubt: left to the Department;
    refused: the file cannot do without the line that was removed, and the message says so."""
    faults: list[str]


class Sample:
    def __init__(self, name: str) -> None:
        self.name = name
        uploads = from_paths([SAMPLES / name])
        self.readings = {each.name: read_document(each) for each in uploads}
        self.contents = {
            each.name: open_content(*each)
            for each in uploads
            if self.readings[each.name].kind in (kinds.PA_EXHIBITS, kinds.URRT)
        }

    @cached_property
    def analysis(self) -> AnalysisResult:
        return analyse(self.readings.values())

    @cached_property
    def checks(self) -> set[tuple[str, Key]]:
        return _checks(self.analysis)

    @cached_property
    def failures(self) -> set[tuple[str, str]]:
        review = Review(self.analysis.bundle, self.analysis.parameters)
        return {(check.relation.rule, str(check.key)) for check in review.relations.failures}

    def cases(self, seed: int) -> Iterator[Case]:
        for file, content in self.contents.items():
            for at, grid in enumerate(content.grids):
                figures = self.readings[file].figures.values()
                read = {
                    position(f.source.cell): field_of(f.key).table
                    for f in figures
                    if f.source.sheet == grid.sheet
                }
                chance = random.Random(f"{seed} {self.name} {file} {at}")
                for kind, name, edit in _edits(grid, read, chance):
                    yield Case(self, file, at, kind, f"{self.name} {grid.sheet} {name}", edit)


def _edits(
    grid: Grid, read: Read, chance: random.Random
) -> Iterator[tuple[str, str, Callable[[Rows], None]]]:
    labels = {
        (row, column): text
        for row in range(len(grid.rows))
        for column, text in grid.texts(row)
        if (row, column) not in read
        and re.search("[A-Za-z]{2}", text)
        and not _DATA.fullmatch(text)
        and not _is_value(grid, row, column)
    }
    for (row, column), text in labels.items():
        at, wording = f"{address(row, column)} {text[:50]!r}", reworded(text, chance)
        yield "reword", f"{at} as {wording[:70]!r}", partial(_put, {(row, column): wording})
        if _MEMBER.fullmatch(text) or _TITLE.match(text):
            continue
        new = chance.choice(NEW_LINES)
        if cells := _row_of(grid, row, column, labels, read):
            yield "insert", f"{new!r} below {at}", partial(_insert_row, cells, new)
            after = (row + 1, column) in labels and _row_of(grid, row + 1, column, labels, read)
            moved = after and {(r, c): (2 * row + 1 - r, c) for r, c in (*cells, *after)}
        elif cells := _column_of(grid, row, column, labels, read):
            yield "insert", f"{new!r} right of {at}", partial(_insert_column, cells, new)
            after = (row, column + 1) in labels and _column_of(grid, row, column + 1, labels, read)
            moved = after and {(r, c): (r, 2 * column + 1 - c) for r, c in (*cells, *after)}
        else:
            continue
        yield "remove", at, partial(_put, dict.fromkeys(cells, ""))
        if moved:
            swapped = dict.fromkeys(moved, "") | {to: grid.cell(*at) for at, to in moved.items()}
            yield "move", f"{at} past the next", partial(_put, swapped)


def _is_value(grid: Grid, row: int, column: int) -> bool:
    """Text that a sheet repeats and no reader takes, such as the carrier's name on each."""
    left = [cell for cell in grid.rows[row][:column] if cell != ""]
    is_plan = any(isinstance(cell, str) and _DATA.fullmatch(cell) for cell in left)
    return is_plan or (bool(left) and str(left[-1]).endswith(":"))


def _row_of(grid: Grid, row: int, column: int, labels: Labels, read: Read) -> Places:
    """A label's cell and its figures to the right, up to the next table."""
    end = min((c for r, c in labels if r == row and c > column + 2), default=len(grid.rows[row]))
    if (row, column + 1) in labels or not any((row, at) in read for at in range(column, end)):
        return []
    filled = [at for at in range(column, end) if grid.cell(row, at) != ""]
    return [(row, at) for at in range(column, max(*filled, column + 2) + 1)]


def _column_of(grid: Grid, row: int, column: int, labels: Labels, read: Read) -> Places:
    """A header's cell and those below it, down to the last figure of its table."""
    ends = (r for (r, c), t in labels.items() if r > row and c <= column and _TITLE.match(t))
    below = [r for r in range(row + 1, min(ends, default=len(grid.rows))) if (r, column) in read]
    if (
        not below
        or below[0] > row + 6
        or any((r, column) in labels for r in range(row + 1, below[0]))
    ):
        return []
    last = max(r for r in below if read[r, column] is read[below[0], column])
    return [(at, column) for at in range(row, last + 1)]


def _put(cells: dict[tuple[int, int], Cell], rows: Rows) -> None:
    for (row, column), cell in cells.items():
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = cell


def _another(cell: Cell) -> Cell:
    return round(cell * 1.013 + 0.004, 4) if isinstance(cell, float) else ""


def _insert_row(cells: Places, label: str, rows: Rows) -> None:
    row, column = cells[0]
    rows.insert(row + 1, [])
    _put(
        {(row + 1, c): _another(dict(enumerate(rows[row])).get(c, "")) for _, c in cells}
        | {(row + 1, column): label},
        rows,
    )


def _insert_column(cells: Places, label: str, rows: Rows) -> None:
    row, column = cells[0]
    for each in rows:
        each += [""] * (column + 1 - len(each))
        each.insert(column + 1, "")
    _put(
        {(r, column + 1): _another(rows[r][column]) for r, _ in cells} | {(row, column + 1): label},
        rows,
    )


def _read(case: Case) -> Reading:
    content, kind = case.sample.contents[case.file], case.sample.readings[case.file].kind
    grids = list(content.grids)
    rows = [list(row) for row in grids[case.sheet].rows]
    case.edit(rows)
    grids[case.sheet] = replace(grids[case.sheet], rows=rows, merged=[])
    changed, reading = (
        Content(content.file, content.container, b"", grids),
        Reading(case.file, kind),
    )
    try:
        if not READERS[kind].recognizes(changed):
            return Reading(case.file)
        READERS[kind].read(changed, reading)
    except UnreadableFile as error:
        return Reading(case.file, kind, error=str(error))
    return reading


def try_case(case: Case) -> Result:
    sample, reading = case.sample, _read(case)
    readings = confirmed(list((sample.readings | {case.file: reading}).values()))
    (settled,) = (each for each in readings if each.file == case.file)
    if not settled.doubts and _values(settled) == _values(sample.readings[case.file]):
        return Result(case, "inferred" if settled.inferred else "same", [])
    if settled.error and case.kind == "remove":
        return Result(case, "refused", [])
    outcome = "doubt" if settled.doubts else "other figures"
    return Result(case, outcome, list(_faults(case, analyse(readings), settled)))


def _values(reading: Reading) -> dict[Key, object]:
    return {key: figure.value for key, figure in reading.figures.items()}


def _checks(analysis: AnalysisResult) -> set[tuple[str, Key]]:
    review = Review(Bundle(analysis.bundle.documents), analysis.parameters)
    return {(check.relation.rule, check.key) for check in review.checks}


def _raised(analysis: AnalysisResult) -> set[tuple[str, str]]:
    return {(f.rule, f.subject) for f in analysis.findings if f.severity is not Severity.NOTE}


def _faults(case: Case, analysis: AnalysisResult, reading: Reading) -> Iterator[str]:
    clean = case.sample.analysis
    was, now = report(clean), report(analysis)
    for name, value in now["summary"].items():
        if value != was["summary"][name] and name not in now["not_recomputed"]:
            yield f"{name} went from {was['summary'][name]} to {value}"
    rates = {p["id"]: (p["calibrated_rate"], p["filed_calibrated_rate"]) for p in was["plans"]}
    for plan in now["plans"] if not now["not_recomputed"] else ():
        if plan["calibrated_rate"] not in (*rates.get(plan["id"], ()), None):
            yield f"the rate of {plan['id']} went to {plan['calibrated_rate']}"
    # With less to go on, a failure that the sample has anyway may be traced to another cell.
    known = _raised(clean) | case.sample.failures
    yield from (f"raised {rule} on {subject}" for rule, subject in _raised(analysis) - known)
    reasons = {doubt.reason for doubt in reading.doubts}
    waiting = {o.rule for o in analysis.outcomes if reasons.intersection(o.not_run)}
    # A result that is no longer stated has nothing left to check.
    gone = case.sample.readings[case.file].figures.keys() - reading.figures.keys()
    gone = gone if case.kind in ("remove", "move") else set()
    dropped = {rule for rule, key in case.sample.checks - _checks(analysis) if key not in gone}
    if not gone:
        dropped |= {rule for rule, _ in _raised(clean) - _raised(analysis)}
    yield from (f"dropped {rule}" for rule in (dropped - waiting) & now["rules"].keys())


def run(
    seed: int = 1, every: int = 1, only: Sequence[str] = KINDS, samples: Sequence[str] = NAMES
) -> Iterator[Result]:
    cases = [case for name in samples for case in Sample(name).cases(seed) if case.kind in only]
    return map(try_case, random.Random(seed).sample(cases, len(cases) // every))


def read_unaided(results: Sequence[Result]) -> float:
    """Among the rewordings that the known spellings do not already cover."""
    outcomes = [r.outcome for r in results if r.case.kind == "reword" and r.outcome != "same"]
    return outcomes.count("inferred") / (len(outcomes) or 1)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1, help="for the choice of wordings")
    parser.add_argument("--every", type=int, default=1, help="take one case in N")
    parser.add_argument("--only", nargs="+", default=KINDS, choices=KINDS)
    parser.add_argument("--samples", nargs="+", default=NAMES)
    results = sorted(run(**vars(parser.parse_args())), key=lambda each: each.case.name)
    for case, outcome, faults in results:
        if faults or (case.kind == "reword" and outcome not in ("same", "inferred")):
            print(
                f"{'UNSAFE' if faults else outcome}: {case.kind} {case.name}", *faults[:3], sep="; "
            )
    for kind in KINDS:
        counts = Counter(each.outcome for each in results if each.case.kind == kind)
        print(f"{kind}: {counts.total()} cases;", ", ".join(f"{n} {o}" for o, n in counts.items()))
    unsafe, share = sum(bool(each.faults) for each in results), read_unaided(results)
    print(f"{unsafe} unsafe. {round(100 * share)} in 100 unknown wordings were read unaided.")
    return int(bool(unsafe) or share < TARGET)


if __name__ == "__main__":
    sys.exit(main())
