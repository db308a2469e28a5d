"""Putting a backup into an empty database, of either kind."""

from datetime import datetime

from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor

from filings import storage
from ratedesk.backup import BackupError, rows, schema
from ratedesk.backup.archive import SECRET_KEY, Backup
from reviews.models.restorations import Restoration

_OUR_APPS = ("filings", "reviews")
_LIBRARY = "reviews.StandardQuestion"


def restore(backup: Backup) -> None:
    """All the rows or none. A backup of an earlier release is migrated afterwards."""
    migrations = schema.known(backup.migrations)
    _require_empty(migrations)
    backup.check()
    restore_documents(backup)
    executor = MigrationExecutor(connection)
    # One at a time: asked for one that is applied, the executor would undo those after it.
    for migration in migrations:
        if migration not in executor.loader.applied_migrations:
            executor.migrate([migration])
            executor.loader.build_graph()
    _load(backup)
    if backup.secret_key:
        with storage.whole_file(settings.DATA_DIR / SECRET_KEY) as file:
            file.write(backup.secret_key)
    call_command("migrate", verbosity=0)
    Restoration.objects.create(backup_made_at=datetime.fromisoformat(backup.manifest["made_at"]))


def restore_documents(backup: Backup) -> int:
    """Those that the store lacks or has damaged. Returns how many."""
    lost = [sha256 for sha256 in backup.manifest["documents"] if storage.fault_of(sha256)]
    for sha256 in lost:
        storage.store(backup.document(sha256))
    return len(lost)


def _require_empty(migrations: list[schema.Migration]) -> None:
    ours = (model for model in schema.tables().values() if model._meta.app_label in _OUR_APPS)
    # Migrating fills the library of questions. An edit to it leaves an event, which counts.
    if any(model._base_manager.exists() for model in ours if model._meta.label != _LIBRARY):
        raise BackupError("The database is in use. Restore into a new database or data folder.")
    if not set(schema.applied_migrations()) <= set(migrations):
        raise BackupError("The database is migrated beyond this backup. Restore into a new one.")


@transaction.atomic
def _load(backup: Backup) -> None:
    """Foreign keys are checked at the commit, so the tables' order does not matter."""
    tables = schema.tables()
    for table, model in tables.items():
        # Django fills some tables when it migrates, with ids that may not be the backup's.
        if model._base_manager.exists():
            rows.clear(model)
        try:
            rows.load(model, backup.lines(table))
        except DatabaseError as error:
            raise BackupError(f"No row was restored, as {table} was refused: {error}") from error
    rows.reset_sequences(list(tables.values()))
