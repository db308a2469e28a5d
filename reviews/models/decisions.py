from typing import Self

from django.db import models
from django.utils import timezone

from filings.models.analyses import Analysis, Finding
from filings.models.filings import Filing, Status, Submission
from filings.models.people import User
from reviews.models.department import DepartmentQuerySet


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


class Reopening(models.Model):
    """The decision stays on record, and its rates in force until superseded or revoked."""

    disposition = models.OneToOneField(Disposition, models.PROTECT, related_name="reopening")
    reason = models.TextField()
    reopened_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    reopened_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.reason


class Revocation(models.Model):
    """An approval whose rates were taken out of force. It stays on record."""

    approval = models.OneToOneField(Disposition, models.PROTECT, related_name="revocation")
    reason = models.TextField()
    revoked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    revoked_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.reason


class WorkingPaper(models.Model):
    """The Department's own, never the issuer's. Rows are only added: the latest counts."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    objects = DepartmentQuerySet.as_manager()

    class Meta:
        abstract = True
        ordering = ["id"]


class Recommendation(WorkingPaper):
    outcome = models.CharField(max_length=20, choices=Outcome)
    reasons = models.TextField()

    def __str__(self) -> str:
        return "approval" if self.outcome == Outcome.APPROVED else "disapproval"


class Conclusion(models.TextChoices):
    NONE = "", "Not examined"
    SUPPORTED = "supported"
    CONCERN = "concern"
    NOT_APPLICABLE = "not_applicable", "Not applicable"


class FactorCheck(WorkingPaper):
    """What a reviewer concluded on one of the fifteen factors."""

    factor = models.CharField(max_length=30)
    conclusion = models.CharField(max_length=20, choices=Conclusion, blank=True)
    note = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.factor}: {self.conclusion}"
