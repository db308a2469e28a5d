import django.contrib.auth.models
import django.contrib.auth.validators
import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import filings.tracing


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        migrations.CreateModel(
            name="Analysis",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "status",
                    models.CharField(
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
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("queued_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "touched_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now,
                        help_text="When it was last published, or its worker last alive.",
                    ),
                ),
                ("finished_at", models.DateTimeField(null=True)),
                ("progress", models.CharField(blank=True, max_length=300)),
                ("failure", models.TextField(blank=True)),
                (
                    "request_id",
                    models.CharField(
                        blank=True, default=filings.tracing.current_request_id, max_length=64
                    ),
                ),
                (
                    "worker",
                    models.CharField(blank=True, help_text="Host and process id.", max_length=100),
                ),
                ("engine_version", models.CharField(blank=True, max_length=20)),
                ("parameters", models.JSONField(default=dict)),
                (
                    "report",
                    models.JSONField(
                        default=dict, help_text="As `ratedesk check`, less the findings."
                    ),
                ),
                ("average_rate_change", models.FloatField(help_text="As filed.", null=True)),
                ("lives", models.PositiveBigIntegerField(null=True)),
                ("errors", models.PositiveIntegerField(default=0)),
                ("questions", models.PositiveIntegerField(default=0)),
            ],
            options={
                "verbose_name_plural": "analyses",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Carrier",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "issuer_id",
                    models.CharField(
                        max_length=5,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[0-9]{5}\\Z", "An issuer id has five digits."
                            )
                        ],
                        verbose_name="HIOS issuer id",
                    ),
                ),
                ("name", models.CharField(max_length=200)),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="RequestCount",
            fields=[
                ("client", models.CharField(max_length=100, primary_key=True, serialize=False)),
                ("since", models.DateTimeField()),
                ("requests", models.PositiveIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="TwoFactorRole",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("actuary", "Actuary"),
                            ("reviewer", "Reviewer"),
                            ("supervisor", "Supervisor"),
                            ("api_client", "API client"),
                        ],
                        max_length=20,
                        unique=True,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="StoredFigures",
            fields=[
                (
                    "analysis",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="figures",
                        serialize=False,
                        to="filings.analysis",
                    ),
                ),
                (
                    "data",
                    models.JSONField(help_text="See ratecalc.storage, which versions the format."),
                ),
            ],
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                (
                    "first_name",
                    models.CharField(blank=True, max_length=150, verbose_name="first name"),
                ),
                (
                    "last_name",
                    models.CharField(blank=True, max_length=150, verbose_name="last name"),
                ),
                (
                    "email",
                    models.EmailField(blank=True, max_length=254, verbose_name="email address"),
                ),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                (
                    "date_joined",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="date joined"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("actuary", "Actuary"),
                            ("reviewer", "Reviewer"),
                            ("supervisor", "Supervisor"),
                            ("api_client", "API client"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
                (
                    "carriers",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Those that an actuary acts for.",
                        related_name="actuaries",
                        to="filings.carrier",
                    ),
                ),
            ],
            managers=[
                ("objects", django.contrib.auth.models.UserManager()),
            ],
        ),
        migrations.CreateModel(
            name="Filing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "market",
                    models.CharField(
                        blank=True,
                        choices=[("individual", "Individual"), ("small_group", "Small group")],
                        max_length=20,
                    ),
                ),
                ("effective_date", models.DateField(null=True)),
                (
                    "serff_number",
                    models.CharField(
                        blank=True, max_length=40, verbose_name="SERFF tracking number"
                    ),
                ),
                (
                    "follows_files",
                    models.BooleanField(
                        default=True,
                        help_text="A draft takes the details above from its files until edited.",
                    ),
                ),
                (
                    "notice",
                    models.CharField(
                        blank=True,
                        help_text="Shown wherever the filing is, as for a sample.",
                        max_length=200,
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("submitted", "Submitted"),
                            ("under_review", "Under review"),
                            ("awaiting_issuer", "Awaiting issuer"),
                            ("approved", "Approved"),
                            ("disapproved", "Disapproved"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="draft",
                        max_length=20,
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "carrier",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="filings",
                        to="filings.carrier",
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=40)),
                ("text", models.TextField()),
                ("data", models.JSONField(default=dict)),
                (
                    "audience",
                    models.CharField(
                        choices=[
                            ("both", "Both"),
                            ("department", "Department"),
                            ("issuer", "Issuer"),
                        ],
                        max_length=10,
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "actor",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="filings.filing",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Finding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("rule", models.CharField(max_length=60)),
                (
                    "severity",
                    models.CharField(
                        choices=[("error", "Error"), ("question", "Question"), ("note", "Note")],
                        max_length=10,
                    ),
                ),
                (
                    "subject",
                    models.TextField(
                        help_text="With the rule, what identifies it across revisions."
                    ),
                ),
                ("cause", models.TextField()),
                ("title", models.TextField()),
                ("message", models.TextField()),
                ("request", models.TextField()),
                (
                    "figure",
                    models.TextField(blank=True, help_text="The key of the disputed figure."),
                ),
                ("filed", models.JSONField(null=True)),
                ("expected", models.JSONField(null=True)),
                ("unit", models.CharField(max_length=30)),
                ("effect", models.FloatField(null=True)),
                ("cells", models.JSONField(default=list)),
                (
                    "analysis",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="findings",
                        to="filings.analysis",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("expires_at", models.DateTimeField()),
                (
                    "user",
                    models.OneToOneField(
                        help_text="Empty for the first supervisor.",
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ParameterChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("year", models.PositiveSmallIntegerField()),
                ("name", models.CharField(max_length=80)),
                ("issuer", models.CharField(blank=True, max_length=5)),
                (
                    "value",
                    models.FloatField(help_text="Null goes back to the shipped value.", null=True),
                ),
                ("source", models.CharField(blank=True, max_length=300)),
                ("confirmed", models.BooleanField(default=True)),
                ("changed_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "changed_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveSmallIntegerField()),
                ("submitted_at", models.DateTimeField(null=True)),
                (
                    "analysis",
                    models.ForeignKey(
                        help_text="The finished analysis whose results are shown.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="filings.analysis",
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="submissions",
                        to="filings.filing",
                    ),
                ),
                (
                    "submitted_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="Plan",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("hios_id", models.TextField()),
                ("name", models.TextField(blank=True)),
                ("metal", models.CharField(blank=True, max_length=20)),
                ("plan_type", models.TextField(blank=True)),
                ("on_exchange", models.BooleanField(null=True)),
                ("metal_av", models.FloatField(null=True)),
                ("lives", models.FloatField(null=True)),
                ("calibrated_rate", models.FloatField(help_text="Recomputed.", null=True)),
                ("filed_calibrated_rate", models.FloatField(null=True)),
                ("rate_change", models.FloatField(help_text="Recomputed.", null=True)),
                ("filed_rate_change", models.FloatField(null=True)),
                (
                    "submission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="plans",
                        to="filings.submission",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.AddField(
            model_name="filing",
            name="approved",
            field=models.ForeignKey(
                help_text="The last one approved. It stands even when the filing is reopened.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="filings.submission",
            ),
        ),
        migrations.AddField(
            model_name="filing",
            name="latest",
            field=models.ForeignKey(
                help_text="The last one sent.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="filings.submission",
            ),
        ),
        migrations.CreateModel(
            name="FiledRate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("plan_id", models.TextField()),
                ("rating_area", models.PositiveSmallIntegerField()),
                ("effective_date", models.DateField()),
                ("expiration_date", models.DateField()),
                ("ages", models.JSONField()),
                ("non_tobacco", models.JSONField()),
                ("tobacco", models.JSONField(null=True)),
                (
                    "submission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rates",
                        to="filings.submission",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Document",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255)),
                ("sha256", models.CharField(db_index=True, max_length=64)),
                ("size", models.PositiveBigIntegerField()),
                ("uploaded_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "carried_from",
                    models.PositiveSmallIntegerField(
                        help_text="The number of the earlier submission that it came with.",
                        null=True,
                    ),
                ),
                (
                    "set_aside",
                    models.CharField(
                        blank=True,
                        help_text="Why it is no longer part of the submission.",
                        max_length=300,
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        blank=True, help_text="Empty until it has been read.", max_length=40
                    ),
                ),
                (
                    "chosen_kind",
                    models.CharField(
                        blank=True,
                        help_text="The actuary's correction of the kind recognized.",
                        max_length=40,
                    ),
                ),
                (
                    "typed",
                    models.JSONField(
                        default=dict,
                        help_text="The figures of a cover letter that the actuary typed in, by name.",
                    ),
                ),
                (
                    "reading",
                    models.JSONField(default=dict, help_text="What was and was not found in it."),
                ),
                (
                    "pages",
                    models.JSONField(default=list, help_text="The text of a letter or memorandum."),
                ),
                (
                    "uploaded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "submission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="documents",
                        to="filings.submission",
                    ),
                ),
            ],
            options={
                "ordering": ["name", "id"],
            },
        ),
        migrations.AddField(
            model_name="analysis",
            name="submission",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="analyses",
                to="filings.submission",
            ),
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                ("digest", models.CharField(max_length=64, unique=True)),
                (
                    "ending",
                    models.CharField(blank=True, help_text="Tells secrets apart.", max_length=4),
                ),
                ("scopes", models.JSONField(default=list)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("expires_at", models.DateTimeField()),
                ("revoked_at", models.DateTimeField(null=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="tokens",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="user",
            constraint=models.UniqueConstraint(
                django.db.models.functions.text.Lower("email"),
                condition=models.Q(("email", ""), _negated=True),
                name="one_email",
            ),
        ),
        migrations.AddConstraint(
            model_name="submission",
            constraint=models.UniqueConstraint(
                fields=("filing", "number"), name="submission_number"
            ),
        ),
        migrations.AddConstraint(
            model_name="submission",
            constraint=models.UniqueConstraint(
                condition=models.Q(("submitted_at", None)), fields=("filing",), name="one_draft"
            ),
        ),
        migrations.AddConstraint(
            model_name="filing",
            constraint=models.UniqueConstraint(
                condition=models.Q(
                    ("status__in", ("submitted", "under_review", "awaiting_issuer", "approved"))
                ),
                fields=("carrier", "market", "effective_date"),
                name="one_standing_filing",
            ),
        ),
        migrations.AddConstraint(
            model_name="filing",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("status", "draft"),
                    models.Q(
                        ("effective_date__isnull", False), models.Q(("market", ""), _negated=True)
                    ),
                    _connector="OR",
                ),
                name="sent_filing_is_identified",
            ),
        ),
        migrations.AddConstraint(
            model_name="document",
            constraint=models.UniqueConstraint(
                condition=models.Q(("set_aside", "")),
                fields=("submission", "name"),
                name="document_name",
            ),
        ),
    ]
