"""The `ratedesk` command."""

import argparse
import io
import sys
from collections.abc import Sequence

from ratecalc.core.discovery import import_all


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace", line_buffering=True)
    parser = argparse.ArgumentParser(prog="ratedesk", description="Review ACA rate filings.")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in import_all("ratedesk.commands"):
        name = module.__name__.rpartition(".")[2]
        summary = (module.__doc__ or "").splitlines()[0]
        subparser = subparsers.add_parser(name, help=summary, description=module.__doc__)
        module.configure(subparser)
        subparser.set_defaults(command=module)
    arguments, rest = parser.parse_known_args(argv)
    if rest and not getattr(arguments.command, "PASSES_ARGUMENTS_ON", False):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    arguments.passed_on = rest
    status: int = arguments.command.run(arguments)
    return status
