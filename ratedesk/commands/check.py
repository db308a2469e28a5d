"""Review a filing's files, without a database.

Exits 0 with no error findings, 1 with some, and 2 where the input cannot be read.
"""

import argparse
import json
import sys
from pathlib import Path

from ratecalc.core.collector import collector_paused
from ratedesk.console.inputs import UNREADABLE, CannotRead, complaints, read_paths, read_prior


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="+", type=Path, metavar="PATH", help="files, folders or zips"
    )
    parser.add_argument(
        "--prior", type=Path, metavar="PATH", help="last year's approved filing, or its rates"
    )
    parser.add_argument("--json", action="store_true", help="print JSON in place of the report")


@collector_paused()
def run(arguments: argparse.Namespace) -> int:
    try:
        readings = read_paths(arguments.paths)
        prior = read_prior(arguments.prior) if arguments.prior else None
    except CannotRead as error:
        print(f"ratedesk: {error}", file=sys.stderr)
        return UNREADABLE

    from ratecalc.analysis import analyse
    from ratecalc.report import report
    from ratedesk.console.check_report import render

    analysis = analyse(readings, prior=prior)
    result = report(analysis)
    print(json.dumps(result, indent=2) if arguments.json else render(result))
    problems = complaints(analysis.bundle.documents)
    for problem in problems:
        print(f"ratedesk: {problem}", file=sys.stderr)
    return UNREADABLE if problems else int(analysis.has_errors)
