from django.db import models
from django.utils import timezone

from filings.models.filings import Submission
from filings.models.people import User
from reviews.models.department import DepartmentQuerySet


class Stance(models.TextChoices):
    ADOPTED = "adopted"
    REJECTED = "rejected"
    NONE = "", "Undecided"


class Ruling(models.Model):
    """On one line of the indication. Rows are only added: the latest for a line counts."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    line = models.TextField(help_text="Its id, which is the same in every revision.")
    figures = models.JSONField(help_text="The filed and supportable values that were ruled on.")
    stance = models.CharField(max_length=10, choices=Stance, blank=True)
    value = models.FloatField(null=True, help_text="As adopted.")
    text = models.TextField(
        blank=True, help_text="The basis, which a letter gives; or the reason for rejecting it."
    )
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    objects = DepartmentQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.get_stance_display()}: {self.line}"
