from typing import Self

from django.db import models
from django.utils import timezone

from filings.models.analyses import Analysis, Finding
from filings.models.filings import Filing, Status, Submission
from filings.models.people import User


class Outcome(models.TextChoices):
    APPROVED = Status.APPROVED.value
    DISAPPROVED = Status.DISAPPROVED.value


class DispositionQuerySet(models.QuerySet["Disposition"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(filing__in=Filing.objects.visible_to(user))


class Disposition(models.Model):
    """A supervisor's decision on one exact submission."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="dispositions")
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="dispositions")
    analysis = models.ForeignKey(
        Analysis, models.PROTECT, null=True, related_name="+", help_text="The one decided on."
    )
    outcome = models.CharField(max_length=20, choices=Outcome)
    reasons = models.TextField()
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(default=timezone.now)

    objects = DispositionQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.submission} {self.outcome}"


class Waiver(models.Model):
    """An error that an approval let stand."""

    disposition = models.ForeignKey(Disposition, models.PROTECT, related_name="waivers")
    finding = models.ForeignKey(Finding, models.PROTECT, related_name="+")
    reason = models.TextField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.reason
