"""What the commands that work on a data folder share."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from ratedesk.backup import BackupError
from ratedesk.startup import start_django


def add_data_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--data", type=Path, metavar="DIR", help="default: your data folder")


def operate(arguments: argparse.Namespace, work: Callable[[argparse.Namespace], list[str]]) -> int:
    """`work` returns the faults in documents. Exits 1 if there are any, and 2 if it failed."""
    from django.db import DatabaseError

    try:
        start_django(arguments.data)
        faults = work(arguments)
    except (BackupError, DatabaseError, OSError) as error:
        print(f"ratedesk: {error}", file=sys.stderr)
        return 2
    for fault in faults:
        print(f"ratedesk: document {fault}", file=sys.stderr)
    return 1 if faults else 0
