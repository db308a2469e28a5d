"""The tables as the applied migrations left them, which may be behind the code."""

from collections.abc import Iterable

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

from ratedesk.backup import BackupError

Migration = tuple[str, str]


def applied_migrations() -> list[Migration]:
    return sorted(MigrationLoader(connection).applied_migrations)


def known(migrations: Iterable[Migration]) -> list[Migration]:
    wanted = sorted(migrations)
    if unknown := set(wanted) - set(MigrationLoader(None).graph.nodes):
        names = ", ".join(map(".".join, sorted(unknown)))
        raise BackupError(f"This release does not know the migrations {names}. Use a later one.")
    return wanted


def tables() -> dict[str, type[Model]]:
    """Every model's table by name, with those of many-to-many fields. The cache is not one."""
    applied = known(applied_migrations())
    if not applied:
        return {}
    state = MigrationLoader(None).project_state(applied)
    models = state.apps.get_models(include_auto_created=True)
    return {m._meta.db_table: m for m in models if m._meta.managed and not m._meta.proxy}
