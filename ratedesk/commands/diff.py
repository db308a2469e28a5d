"""Compare two submissions: what changed, and what each change did to the rate.

Exits 0 whether or not anything changed, and 2 where either side cannot be read.
"""

import argparse
import json
import sys
from pathlib import Path

from ratecalc.reading.intake.uploads import from_paths
from ratedesk.console.inputs import UNREADABLE, CannotRead, complaints, read_paths


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", type=Path, metavar="OLD", help="a folder, a zip or one file")
    parser.add_argument("new", type=Path, metavar="NEW", help="the same, as revised")
    parser.add_argument("--json", action="store_true", help="print JSON in place of the report")
    parser.add_argument("--xlsx", type=Path, metavar="FILE", help="also write it as a workbook")


def run(arguments: argparse.Namespace) -> int:
    paths = arguments.old, arguments.new
    try:
        readings = [read_paths([path]) for path in paths]
    except CannotRead as error:
        return _refuse(str(error))

    from ratecalc.analysis import analyse
    from ratecalc.comparison.report import comparison_json
    from ratecalc.comparison.side import Side
    from ratecalc.comparison.whole import Comparison
    from ratecalc.exports.comparison import comparison_workbook
    from ratecalc.report import report
    from ratedesk.console.diff_report import render

    sides = []
    for path, analysis in zip(paths, map(analyse, readings), strict=True):
        # Figures that could not be read would look like figures that were taken out.
        if problems := complaints(analysis.bundle.documents):
            return _refuse(*(f"{path}: {problem}" for problem in problems))
        sides.append(Side.of(analysis.bundle, from_paths([path]), report(analysis)))
    comparison = Comparison(*sides)
    if arguments.xlsx:
        try:
            arguments.xlsx.write_bytes(comparison_workbook(comparison))
        except OSError as error:
            return _refuse(f"{error.filename}: {error.strerror}")
    print(
        json.dumps(comparison_json(comparison), indent=2) if arguments.json else render(comparison)
    )
    return 0


def _refuse(*problems: str) -> int:
    for problem in problems:
        print(f"ratedesk: {problem}", file=sys.stderr)
    return UNREADABLE
