"""Put a backup into an empty database, SQLite or PostgreSQL, whichever it came from."""

import argparse
from pathlib import Path

from ratedesk.console.operating import add_data_option, operate


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="from `ratedesk backup`")
    parser.add_argument(
        "--documents-only",
        action="store_true",
        help="put back missing and damaged documents, and leave the database as it is",
    )
    add_data_option(parser)


def run(arguments: argparse.Namespace) -> int:
    return operate(arguments, _restore)


def _restore(arguments: argparse.Namespace) -> list[str]:
    from ratedesk.backup import archive, documents, restoring, schema

    with archive.opened(arguments.file) as backup:
        if arguments.documents_only:
            print(f"Documents put back: {restoring.restore_documents(backup):,}.")
        else:
            restoring.restore(backup)
            print(f"Restored {archive.summary(backup.manifest)}.")
    return documents.faults(documents.referenced(schema.tables().values()))
