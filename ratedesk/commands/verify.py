"""Check every stored document against its hash, or check a backup."""

import argparse
from pathlib import Path

from ratedesk.backup import BackupError
from ratedesk.console.operating import add_data_option, operate


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, nargs="?", help="a backup to check instead")
    add_data_option(parser)


def run(arguments: argparse.Namespace) -> int:
    return operate(arguments, _verify_backup if arguments.file else _verify_store)


def _verify_store(arguments: argparse.Namespace) -> list[str]:
    from ratedesk.backup import documents, schema

    tables = schema.tables()
    if not tables:
        raise BackupError("The database is empty. Check --data and DATABASE_URL.")
    users = documents.referenced(tables.values())
    faults = documents.faults(users)
    print(f"{len(users) - len(faults):,} of {len(users):,} documents match their hashes.")
    return faults


def _verify_backup(arguments: argparse.Namespace) -> list[str]:
    from ratedesk.backup import archive

    with archive.opened(arguments.file) as backup:
        backup.check()
    print(f"{arguments.file} is sound: {archive.summary(backup.manifest)}.")
    return backup.manifest["faults"]
