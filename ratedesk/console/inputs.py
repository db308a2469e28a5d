"""What the commands do with input that cannot be read."""

import sys

from ratecalc.interface.inputs import CannotRead, read_paths, read_prior
from ratecalc.interface.inputs import reading_problems as complaints
from ratedesk.console.terminal import printable

# Those that are imported here were released under these names.
__all__ = ["UNREADABLE", "CannotRead", "complaints", "read_paths", "read_prior", "refuse"]

UNREADABLE = 2


def refuse(*problems: str) -> int:
    for problem in problems:
        print(f"ratedesk: {problem}", file=sys.stderr)
    return UNREADABLE


def show_progress(progress: str) -> None:
    """Only to a person: a scan can take minutes."""
    if sys.stderr.isatty():
        print(f"ratedesk: {printable(progress)}", file=sys.stderr)
