"""Writing a backup, and reading one."""

import hashlib
import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypedDict
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from django.conf import settings
from django.db import connection
from django.utils import timezone

from filings import storage
from ratedesk.backup import BackupError, documents, rows, schema
from ratedesk.backup.encryption import decrypting, encrypting
from ratedesk.folders import stored_secret_key

FORMAT = 1
SECRET_KEY = "secret-key"
_MANIFEST = "manifest.json"
_UNREADABLE = (BadZipFile, KeyError, zlib.error, EOFError)


class Manifest(TypedDict):
    format: int
    made_at: str
    database: str
    migrations: list[schema.Migration]
    rows: dict[str, int]
    documents: list[str]
    faults: list[str]
    """Documents that were missing or damaged already."""


def write(path: Path) -> Manifest:
    if path.exists():
        raise BackupError(f"{path} exists. A backup never replaces another.")
    with (
        storage.whole_file(path) as file,
        encrypting(file, settings.BACKUP_KEY) as output,
        ZipFile(output, "w", ZIP_DEFLATED) as zipped,
    ):
        with rows.snapshot():
            made_at, migrations = timezone.now(), schema.applied_migrations()
            tables = schema.tables()
            if not tables:
                raise BackupError("The database is empty. Check --data and DATABASE_URL.")
            counts = dict.fromkeys(tables, 0)
            for table, model in tables.items():
                with zipped.open(f"tables/{table}.jsonl", "w", force_zip64=True) as member:
                    for line in rows.dump(model):
                        member.write(line)
                        counts[table] += 1
            users = documents.referenced(tables.values())
        # A file is stored before its row and never deleted, so all of the snapshot's are there.
        copied = [h for h in sorted({*users, *storage.stored_hashes()}) if _copy(h, zipped)]
        if key := stored_secret_key():
            zipped.writestr(SECRET_KEY, key)
        manifest = Manifest(
            format=FORMAT,
            made_at=made_at.isoformat(timespec="seconds"),
            database=connection.vendor,
            migrations=migrations,
            rows=counts,
            documents=copied,
            faults=documents.faults({h: users[h] for h in sorted(users.keys() - copied)}),
        )
        zipped.writestr(_MANIFEST, json.dumps(manifest, indent=1))
    return manifest


def _copy(sha256: str, zipped: ZipFile) -> bool:
    try:
        data = storage.load(sha256)
    except (FileNotFoundError, storage.DamagedDocument):
        return False
    zipped.writestr(f"documents/{sha256}", data, ZIP_STORED)
    return True


class Backup:
    def __init__(self, zipped: ZipFile) -> None:
        self._zipped = zipped
        self.manifest: Manifest = json.loads(zipped.read(_MANIFEST))
        if self.manifest["format"] != FORMAT:
            raise BackupError("A later release made this backup. Restore it with that one.")

    @property
    def migrations(self) -> list[schema.Migration]:
        return [(app, name) for app, name in self.manifest["migrations"]]

    @property
    def secret_key(self) -> bytes:
        return self._zipped.read(SECRET_KEY) if SECRET_KEY in self._zipped.namelist() else b""

    def lines(self, table: str) -> Iterator[bytes]:
        with self._zipped.open(f"tables/{table}.jsonl") as member:
            yield from member

    def document(self, sha256: str) -> bytes:
        data = self._zipped.read(f"documents/{sha256}")
        if hashlib.sha256(data).hexdigest() != sha256:
            raise BackupError(f"The backup's copy of {sha256} does not match its hash.")
        return data

    def check(self) -> None:
        """Read all of it. The zip checks each member against its checksum."""
        for table, count in self.manifest["rows"].items():
            if sum(1 for _ in self.lines(table)) != count:
                raise BackupError(f"The backup does not hold the {count} rows of {table}.")
        for sha256 in self.manifest["documents"]:
            self.document(sha256)


@contextmanager
def opened(path: Path) -> Iterator[Backup]:
    try:
        with path.open("rb") as file, ZipFile(decrypting(file, settings.BACKUP_KEY)) as zipped:
            yield Backup(zipped)
    except _UNREADABLE as error:
        raise BackupError(f"{path} is damaged, or is not a backup: {error}") from error


def summary(manifest: Manifest) -> str:
    return (
        f"{sum(manifest['rows'].values()):,} rows and {len(manifest['documents']):,} documents, "
        f"as at {manifest['made_at']}"
    )
