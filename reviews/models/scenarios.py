from django.db import models
from django.utils import timezone

from filings.models.filings import Submission
from filings.models.people import User
from reviews.models.department import DepartmentQuerySet


class Scenario(models.Model):
    """A saved what-if. The issuer never sees it, and no result of the filing rests on it."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="scenarios")
    name = models.CharField(max_length=100)
    overrides = models.JSONField(help_text="The value of each input, by its id.")
    average_rate_change = models.FloatField(null=True, help_text="What it gave when it was saved.")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    saved_at = models.DateTimeField(default=timezone.now)

    objects = DepartmentQuerySet.as_manager()

    class Meta:
        ordering = ["-saved_at"]
        constraints = [
            models.UniqueConstraint(fields=["submission", "author", "name"], name="scenario_name")
        ]

    def __str__(self) -> str:
        return self.name
