"""A comparison of two plan years of the large filing, a what-if, and the exports."""

import random
import textwrap
from collections.abc import Iterator
from dataclasses import replace

from benchmarks.measuring import Row, Task, shown, side_by_side
from benchmarks.workload import YEAR, Workload
from ratecalc.analysis import analyse
from ratecalc.comparison.redline import redline
from ratecalc.comparison.report import comparison_json
from ratecalc.comparison.side import Side
from ratecalc.comparison.whole import Comparison
from ratecalc.exports.development import development_workbook
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload
from ratecalc.report import report
from ratecalc.what_if.scenario import WhatIf


def memoranda(pages: int) -> list[list[str]]:
    """Two texts of 500 words a page, set to different widths, with one word in 200 changed."""
    dice = random.Random(1)
    old = [f"word{int(dice.paretovariate(0.5)) % 3000}" for _ in range(500 * pages)]
    new = ["changed" if dice.random() < 0.005 else word for word in old]
    return [
        [textwrap.fill(" ".join(words[at : at + size]), width) for at in range(0, len(words), size)]
        for words, size, width in ((old, 500, 90), (new, 480, 80))
    ]


def measure(workload: Workload) -> Iterator[Row]:
    old, new = (_side(workload.files(year=year)) for year in (YEAR - 1, YEAR))
    texts = memoranda(workload.plans)

    def compared() -> Comparison:
        # Fresh sides, so that no run gains from what another worked out.
        return Comparison(replace(old), replace(new))

    tasks: dict[str, Task] = {
        "Whole comparison with last year": lambda: comparison_json(compared()),
        "  changed figures": lambda: compared().figures,
        "  attribution": lambda: compared().attribution,
        "  rates, at every age": lambda: [cell.span for cell in compared().rates.cells],
        "What-if": lambda: WhatIf(new.figures).run({"trend": 0.065, "profit": 0.01}),
        "Solving for a target": lambda: WhatIf(new.figures).solve("trend", 0.0),
        "Development workbook": lambda: development_workbook(replace(new).development),
        f"Redline of {workload.plans} pages": lambda: redline(*texts),
    }
    times = side_by_side(*tasks.values(), runs=workload.few_runs)
    return map(Row, tasks, map(shown, times))


def _side(files: list[Upload]) -> Side:
    analysis = analyse(map(read_document, files))
    return Side.of(analysis.bundle, files, report(analysis))
