from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("filings", "0006_finding_dollars"),
    ]

    operations = [
        migrations.AddField(
            model_name="parameterchange",
            name="onward",
            field=models.BooleanField(
                default=False, help_text="Also for later years, until changed."
            ),
        ),
    ]
