"""The database itself refuses to change or delete an event.

SQLite drops a table's triggers when a migration rebuilds it: such a migration must add them again.
"""

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

_REFUSAL = "'The record is append-only.'"
_CHANGES = ("update", "delete")


def add_triggers(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    action = f"BEGIN SELECT RAISE(ABORT, {_REFUSAL}); END"
    if editor.connection.vendor == "postgresql":
        action = "EXECUTE FUNCTION refuse_change()"
        editor.execute(
            "CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS "
            f"$$ BEGIN RAISE {_REFUSAL} USING ERRCODE = 'restrict_violation'; END $$"
        )
    for change in _CHANGES:
        editor.execute(
            f"CREATE TRIGGER event_no_{change} BEFORE {change} ON filings_event "
            f"FOR EACH ROW {action}"
        )


def drop_triggers(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    table = " ON filings_event" if editor.connection.vendor == "postgresql" else ""
    for change in _CHANGES:
        editor.execute(f"DROP TRIGGER IF EXISTS event_no_{change}{table}")


class Migration(migrations.Migration):
    dependencies = [("filings", "0001_initial")]
    operations = [migrations.RunPython(add_triggers, drop_triggers)]
