import django.utils.timezone
from django.db import migrations, models
from django.db.migrations.state import StateApps

import filings.tracing


def set_status(apps: StateApps, schema_editor: object) -> None:
    """A load that was under way is queued, so the sweeper resumes it."""
    apps.get_model("reviews", "HistoryLoad").objects.update(
        queued_at=models.F("created_at"),
        status=models.Case(
            models.When(~models.Q(failure=""), then=models.Value("failed")),
            models.When(stage__in=("checked", "loaded"), then=models.Value("done")),
            default=models.Value("queued"),
        ),
    )


class Migration(migrations.Migration):
    dependencies = [
        ("reviews", "0001_initial"),
    ]

    operations = [
        migrations.RemoveField(
            model_name="historyload",
            name="held_until",
        ),
        migrations.AddField(
            model_name="historyload",
            name="finished_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="historyload",
            name="progress",
            field=models.CharField(blank=True, max_length=300),
        ),
        migrations.AddField(
            model_name="historyload",
            name="queued_at",
            field=models.DateTimeField(default=django.utils.timezone.now),
        ),
        migrations.AddField(
            model_name="historyload",
            name="request_id",
            field=models.CharField(
                blank=True, default=filings.tracing.current_request_id, max_length=64
            ),
        ),
        migrations.AddField(
            model_name="historyload",
            name="status",
            field=models.CharField(
                choices=[
                    ("queued", "Queued"),
                    ("running", "Running"),
                    ("done", "Done"),
                    ("failed", "Failed"),
                ],
                db_index=True,
                default="queued",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="historyload",
            name="touched_at",
            field=models.DateTimeField(
                default=django.utils.timezone.now,
                help_text="When it was last published, or its worker last alive.",
            ),
        ),
        migrations.AddField(
            model_name="historyload",
            name="worker",
            field=models.CharField(blank=True, help_text="Host and process id.", max_length=100),
        ),
        migrations.RunPython(set_status, migrations.RunPython.noop),
    ]
