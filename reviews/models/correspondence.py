"""What passes between the Department and an issuer through SERFF."""

from django.db import models
from django.utils import timezone

from filings.models.people import User
from reviews.models.rounds import ObjectionRound


class UsualWording(models.Model):
    """The Department's own opening and closing. The newest row holds."""

    opening = models.TextField()
    closing = models.TextField()
    set_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    set_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Wording {self.pk}"


class ResponseFile(models.Model):
    """A response letter or its exhibit, held by the Department until it records the answers."""

    round = models.ForeignKey(ObjectionRound, models.PROTECT, related_name="response_files")
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    size = models.PositiveBigIntegerField()
    answers = models.JSONField(default=dict, help_text="As read, by the objection's number.")
    fault = models.TextField(blank=True, help_text="Why no text could be taken from it.")
    set_aside = models.BooleanField(default=False, help_text="A later upload replaced it.")
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name
