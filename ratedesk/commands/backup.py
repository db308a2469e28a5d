"""Write the database and all documents to one file. The service may keep running."""

import argparse
from pathlib import Path

from ratedesk.console.operating import add_data_option, operate


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a new file, such as ratedesk-2027-05-14.zip")
    add_data_option(parser)


def run(arguments: argparse.Namespace) -> int:
    return operate(arguments, _back_up)


def _back_up(arguments: argparse.Namespace) -> list[str]:
    from ratedesk.backup import archive

    manifest = archive.write(arguments.file)
    print(f"Wrote {arguments.file}: {archive.summary(manifest)}.")
    return manifest["faults"]
