"""Review a filing's files, without a database.

Exits 0 with no error findings, 1 with some, and 2 where the input cannot be read.
"""

import argparse
from pathlib import Path

import ratecalc
from ratecalc.core.collector import collector_paused
from ratedesk.console.inputs import refuse, show_progress


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="+", type=Path, metavar="PATH", help="files, folders or zips"
    )
    parser.add_argument(
        "--prior", type=Path, metavar="PATH", help="last year's approved filing, or its rates"
    )
    parser.add_argument(
        "--submission",
        type=int,
        metavar="N",
        help="which of a packet's submissions to review, in place of the latest",
    )
    parser.add_argument(
        "--labels", type=Path, metavar="FILE", help="what new labels mean, as exported"
    )
    parser.add_argument("--json", action="store_true", help="print JSON in place of the report")


@collector_paused()
def run(arguments: argparse.Namespace) -> int:
    try:
        result = ratecalc.check(
            arguments.paths,
            prior=arguments.prior,
            partial=True,
            submission=arguments.submission,
            labels=arguments.labels,
            progress=show_progress,
        )
    except ratecalc.CannotRead as error:
        return refuse(*error.args)

    from ratedesk.console.check_report import render

    report = result.to_dict()
    if arguments.json:
        print(result.to_json())
    elif not all(document["error"] for document in report["documents"]):
        # With no file read, it would only call missing what those files may well hold.
        print(render(report))
    return refuse(*result.problems) if result.problems else int(result.has_errors)
