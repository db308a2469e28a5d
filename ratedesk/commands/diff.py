"""Compare two submissions: what changed, and what each change did to the rate.

Exits 0 whether or not anything changed, and 2 where either side cannot be read.
"""

import argparse
import sys
import warnings
from pathlib import Path

import ratecalc
from ratedesk.console.inputs import refuse


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", type=Path, metavar="OLD", help="a folder, a zip or one file")
    parser.add_argument(
        "new",
        nargs="?",
        type=Path,
        metavar="NEW",
        help="the same, as revised; without it, the last two submissions in the packet OLD",
    )
    parser.add_argument("--json", action="store_true", help="print JSON in place of the report")
    parser.add_argument("--xlsx", type=Path, metavar="FILE", help="also write it as a workbook")


def run(arguments: argparse.Namespace) -> int:
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            result = ratecalc.diff(arguments.old, arguments.new)
    except ratecalc.CannotRead as error:
        return refuse(*error.args)

    from ratedesk.console.diff_report import render
    from ratedesk.console.terminal import printable

    if arguments.xlsx:
        try:
            result.to_excel(arguments.xlsx)
        except OSError as error:
            return refuse(f"{error.filename}: {error.strerror}")
    print(result.to_json() if arguments.json else render(result.comparison))
    for warning in result.warnings:
        print(f"ratedesk: warning: {printable(warning)}", file=sys.stderr)
    return 0
