from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("filings", "0007_batches"),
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
