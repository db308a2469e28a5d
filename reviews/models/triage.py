from typing import Self

from django.db import models
from django.utils import timezone

from filings.models.filings import Submission
from filings.models.people import User
from reviews.models.department import DepartmentQuerySet


class Remark(models.Model):
    """Said of a finding. It outlives the Finding row, which each analysis makes anew.

    Rows are only added: the latest for a rule and subject counts.
    """

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    rule = models.CharField(max_length=60)
    subject = models.TextField()
    figures = models.JSONField(help_text="What the finding said at the time.")
    text = models.TextField(blank=True)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"On {self.rule}: {self.text}"


class Verdict(models.TextChoices):
    ACCEPTED = "accepted"
    DISMISSED = "dismissed"
    NONE = "", "Undecided"


class Assessment(Remark):
    """A reviewer's verdict, with the reason in `text`. The issuer never sees it."""

    verdict = models.CharField(max_length=10, choices=Verdict, blank=True)

    objects = DepartmentQuerySet.as_manager()


class ExplanationQuerySet(models.QuerySet["Explanation"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(submission__in=Submission.objects.visible_to(user))


class Explanation(Remark):
    """What the issuer says of a finding when it files."""

    objects = ExplanationQuerySet.as_manager()
