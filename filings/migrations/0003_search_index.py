"""On PostgreSQL, index the text of letters and memoranda for search by any part of a word."""

import logging

from django.apps.registry import Apps
from django.db import DatabaseError, migrations, transaction
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def add_index(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    if editor.connection.vendor != "postgresql":
        return
    try:
        with transaction.atomic(editor.connection.alias):
            editor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
            # The expression that Django writes for `icontains`.
            editor.execute(
                "CREATE INDEX document_text ON filings_document "
                "USING gin (UPPER(pages::text) gin_trgm_ops) WITH (fastupdate = off)"
            )
    except DatabaseError as error:
        logging.getLogger(__name__).warning("Search will work, but without its index: %s", error)


def drop_index(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    editor.execute("DROP INDEX IF EXISTS document_text")


class Migration(migrations.Migration):
    dependencies = [("filings", "0002_append_only_events")]
    operations = [migrations.RunPython(add_index, drop_index)]
