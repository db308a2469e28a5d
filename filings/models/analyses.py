from datetime import datetime
from typing import Self

from django.db import models

from filings.models.filings import Submission
from filings.models.jobs import PENDING as PENDING
from filings.models.jobs import Job
from filings.models.jobs import JobStatus as JobStatus
from filings.models.people import User
from ratecalc.core.keys import Key
from ratecalc.core.units import UNITS
from ratecalc.rules.findings import Severity


class Analysis(Job):
    """One run of the engine over a submission."""

    task = "filings.analyse"

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="analyses")

    engine_version = models.CharField(max_length=20, blank=True)
    parameters = models.JSONField(default=dict)
    report = models.JSONField(default=dict, help_text="As `ratedesk check`, less the findings.")
    indication = models.JSONField(
        null=True, help_text="Apart from the report, which the issuer may read."
    )
    # What lists sort by.
    average_rate_change = models.FloatField(null=True, help_text="As filed.")
    lives = models.PositiveBigIntegerField(null=True)
    errors = models.PositiveIntegerField(default=0)
    questions = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "analyses"

    def __str__(self) -> str:
        return f"Analysis {self.pk}"

    @property
    def identity(self) -> tuple[int, datetime | None]:
        """For holding what follows from it. The time tells two databases apart, as on a restore."""
        return self.pk, self.finished_at


class StoredFigures(models.Model):
    """Apart from its Analysis, since it is large and most pages do without it."""

    analysis = models.OneToOneField(
        Analysis, models.CASCADE, primary_key=True, related_name="figures"
    )
    data = models.JSONField(help_text="See ratecalc.storage, which versions the format.")

    def __str__(self) -> str:
        return f"Figures of analysis {self.pk}"


Identity = tuple[str, str]
"""A finding's rule and subject, by which it is known again in another analysis."""


class FindingQuerySet(models.QuerySet["Finding"]):
    def visible_to(self, user: User) -> Self:
        visible = self.filter(analysis__submission__in=Submission.objects.visible_to(user))
        # Analyses of a draft's earlier files are the affair of the side that prepared it.
        own = models.Q(analysis__submission__in=Submission.objects.prepared_by_side_of(user))
        current = models.Q(analysis=models.F("analysis__submission__analysis"))
        since_sent = models.Q(
            analysis__queued_at__gte=models.F("analysis__submission__submitted_at")
        )
        return visible.filter(own | current | since_sent)


class Finding(models.Model):
    """The fields are those of a finding in `ratedesk check --json`, in the same order of rank."""

    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="findings")
    rule = models.CharField(max_length=60)
    severity = models.CharField(max_length=10, choices=[(s.value, s.title()) for s in Severity])
    subject = models.TextField(help_text="With the rule, what identifies it across revisions.")
    cause = models.TextField()
    title = models.TextField()
    message = models.TextField()
    request = models.TextField()
    figure = models.TextField(blank=True, help_text="The key of the disputed figure.")
    filed = models.JSONField(null=True)
    expected = models.JSONField(null=True)
    unit = models.CharField(max_length=30)
    effect = models.FloatField(null=True)
    dollars = models.PositiveBigIntegerField(null=True, help_text="Yearly premium in question.")
    impact = models.TextField(blank=True, help_text="The effect and the dollars, as a sentence.")
    clerical = models.BooleanField(default=False, help_text="For a letter's closing paragraph.")
    cells = models.JSONField(default=list)
    passage = models.JSONField(null=True, help_text="The memorandum's `text` on it, and `source`.")

    objects = FindingQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.title

    @property
    def identity(self) -> Identity:
        return self.rule, self.subject

    @property
    def key(self) -> Key | None:
        return Key.parse(self.figure) if self.figure else None

    @property
    def shown(self) -> tuple[str, str]:
        """The filed and expected values, written so that they can be told apart."""
        return UNITS[self.unit].show_apart(self.filed, self.expected)
