"""On SQLite, index the text of letters and memoranda for search by any part of a word.

SQLite drops a table's triggers when a migration rebuilds it. Search then does without the index,
until such a migration drops it and adds it again.
"""

import logging

from django.apps.registry import Apps
from django.db import DatabaseError, migrations, transaction
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

_ADD = "INSERT INTO document_text (rowid, pages) VALUES (new.id, new.pages);"
_REMOVE = (
    "INSERT INTO document_text (document_text, rowid, pages) VALUES ('delete', old.id, old.pages);"
)
_TRIGGERS = {
    "insert": f"INSERT ON filings_document BEGIN {_ADD}",
    "delete": f"DELETE ON filings_document BEGIN {_REMOVE}",
    "update": f"UPDATE ON filings_document WHEN old.pages != new.pages BEGIN {_REMOVE} {_ADD}",
}


def add_index(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    if editor.connection.vendor != "sqlite":
        return
    try:
        with transaction.atomic(editor.connection.alias):
            editor.execute(
                "CREATE VIRTUAL TABLE document_text USING "
                "fts5(pages, content = '', detail = none, tokenize = trigram)"
            )
            editor.execute(
                "INSERT INTO document_text (rowid, pages) SELECT id, pages FROM filings_document"
            )
            for name, trigger in _TRIGGERS.items():
                editor.execute(f"CREATE TRIGGER document_text_{name} AFTER {trigger} END")
    except DatabaseError as error:
        logging.getLogger(__name__).warning("Search will work, but without its index: %s", error)


def drop_index(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    if editor.connection.vendor == "sqlite":
        for name in _TRIGGERS:
            editor.execute(f"DROP TRIGGER IF EXISTS document_text_{name}")
        editor.execute("DROP TABLE IF EXISTS document_text")


class Migration(migrations.Migration):
    dependencies = [("filings", "0003_search_index")]
    operations = [migrations.RunPython(add_index, drop_index)]
