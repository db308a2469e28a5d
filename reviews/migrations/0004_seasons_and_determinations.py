import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("reviews", "0003_revocations_and_holds"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Season",
            fields=[
                ("plan_year", models.PositiveSmallIntegerField(primary_key=True, serialize=False)),
                ("filings_due", models.DateField(blank=True, null=True)),
                (
                    "publication_on",
                    models.DateField(
                        blank=True,
                        help_text="Of proposed rates. Estimated dates count from it.",
                        null=True,
                    ),
                ),
                ("final_on", models.DateField(blank=True, help_text="Of final rates.", null=True)),
                (
                    "notice_wording",
                    models.JSONField(
                        default=dict,
                        help_text="The Bulletin notice's, by part. Empty until it is edited.",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="review",
            name="comment_starts",
            field=models.DateField(help_text="Null where comment runs from receipt.", null=True),
        ),
        # True for the reviews that exist, whose dates must stay as they are.
        migrations.AddField(
            model_name="review",
            name="keeps_receipt",
            field=models.BooleanField(default=True),
        ),
        migrations.AlterField(
            model_name="review",
            name="keeps_receipt",
            field=models.BooleanField(
                default=False,
                help_text="It was received while all comment periods ran from receipt.",
            ),
        ),
        migrations.AddField(
            model_name="review",
            name="published_at",
            field=models.DateTimeField(help_text="Its first release, past or ordered.", null=True),
        ),
        migrations.CreateModel(
            name="Determination",
            fields=[
                (
                    "disposition",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="determination",
                        serialize=False,
                        to="reviews.disposition",
                    ),
                ),
                (
                    "unreasonable",
                    models.BooleanField(help_text="Null until it is stated.", null=True),
                ),
                ("explanation", models.TextField(blank=True)),
                ("due_on", models.DateField(help_text="To CMS.")),
                ("sent_on", models.DateField(null=True)),
                (
                    "sent_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["due_on", "pk"],
            },
        ),
        migrations.CreateModel(
            name="RuleWaiver",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("rule", models.CharField(max_length=60)),
                ("title", models.TextField()),
                ("gap", models.TextField(help_text="Why it was not run.")),
                ("reason", models.TextField()),
                (
                    "disposition",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="rule_waivers",
                        to="reviews.disposition",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
    ]
