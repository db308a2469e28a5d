"""Many filings, uploaded at once by the Department."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from filings.models.filings import Submission
from filings.models.jobs import Job
from filings.models.people import User
from ratecalc.templates.vocabulary import MARKET_NAMES


class Batch(Job):
    """The job sorts its files into filings, which a reviewer then confirms."""

    task = "filings.sort_batch"

    received_on = models.DateField()
    unplaced = models.JSONField(default=list, help_text="The `path` and `why` of each such file.")
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name_plural = "batches"

    def __str__(self) -> str:
        return f"Upload {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("batch", args=[self.pk])


class BatchFiling(models.Model):
    """One filing that the files were sorted into."""

    batch = models.ForeignKey(Batch, models.PROTECT, related_name="filings")
    issuer_id = models.CharField(max_length=5)
    carrier_name = models.CharField(max_length=200, blank=True, help_text="As the files give it.")
    market = models.CharField(max_length=20, choices=list(MARKET_NAMES.items()))
    effective_date = models.DateField()
    serff_number = models.CharField(max_length=40, blank=True)
    submission = models.OneToOneField(Submission, models.PROTECT, null=True, related_name="+")
    confirmed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    waiting = models.BooleanField(default=False, help_text="To be entered once it is analysed.")
    refusal = models.TextField(blank=True, help_text="Why it was not entered.")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        market = self.get_market_display().lower()
        return f"{self.carrier_name or self.issuer_id}, {market} {self.effective_date.year}"


class BatchFile(models.Model):
    """A file as it was uploaded or, with `filing`, as it was unpacked and sorted."""

    batch = models.ForeignKey(Batch, models.PROTECT, related_name="files")
    filing = models.ForeignKey(BatchFiling, models.PROTECT, null=True, related_name="files")
    name = models.TextField()
    sha256 = models.CharField(max_length=64)
    size = models.PositiveBigIntegerField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name
