from django.db import models
from django.utils import timezone

from filings.models.people import User


class ParameterChange(models.Model):
    """A supervisor's value for a plan year. Rows are only added: the latest counts."""

    year = models.PositiveSmallIntegerField()
    name = models.CharField(max_length=80)
    issuer = models.CharField(max_length=5, blank=True)
    value = models.FloatField(null=True, help_text="Null goes back to the shipped value.")
    source = models.CharField(max_length=300, blank=True)
    confirmed = models.BooleanField(default=True)
    onward = models.BooleanField(default=False, help_text="Also for later years, until changed.")
    changed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    changed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.name} for {self.year}"
