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


class RuleWaiver(models.Model):
    """A rule of law that was not run, or not in full, on an approved submission."""

    disposition = models.ForeignKey(Disposition, models.PROTECT, related_name="rule_waivers")
    rule = models.CharField(max_length=60)
    title = models.TextField()
    gap = models.TextField(help_text="Why it was not run.")
    reason = models.TextField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.reason


class DeterminationQuerySet(models.QuerySet["Determination"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(disposition__filing__in=Filing.objects.visible_to(user))

    def owed(self) -> Self:
        """Not yet sent to CMS, nor replaced by a later one of the same filing."""
        later = Determination.objects.filter(
            disposition__filing=models.OuterRef("disposition__filing"), pk__gt=models.OuterRef("pk")
        )
        return self.filter(~models.Exists(later), sent_on=None)


class Determination(models.Model):
    """Whether an increase at the review threshold is unreasonable: 45 CFR 154.210."""

    disposition = models.OneToOneField(
        Disposition, models.PROTECT, primary_key=True, related_name="determination"
    )
    unreasonable = models.BooleanField(null=True, help_text="Null until it is stated.")
    explanation = models.TextField(blank=True)
    due_on = models.DateField(help_text="To CMS.")
    sent_on = models.DateField(null=True)
    sent_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    objects = DeterminationQuerySet.as_manager()

    class Meta:
        ordering = ["due_on", "pk"]

    def __str__(self) -> str:
        words = {None: "not yet determined", True: "unreasonable", False: "not unreasonable"}
        return words[self.unreasonable]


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
