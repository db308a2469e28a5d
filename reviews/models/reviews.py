"""Who reviews a filing, and by when."""

from typing import Self

from django.db import models
from django.utils import timezone

from filings.models.filings import Filing
from filings.models.people import User
from reviews.models.decisions import Recommendation
from reviews.models.rounds import ObjectionRound


class Review(models.Model):
    """Begun by the first submission. A filing loaded as history has none until it is reopened."""

    filing = models.OneToOneField(Filing, models.PROTECT, primary_key=True, related_name="review")
    reviewer = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    recommendation = models.ForeignKey(
        Recommendation, models.PROTECT, null=True, related_name="+", help_text="While it stands."
    )
    received_on = models.DateField()
    reopened_on = models.DateField(null=True)
    extended_to = models.DateField(null=True, help_text="The last extension of this review period.")
    keeps_receipt = models.BooleanField(
        default=False, help_text="It was received while all comment periods ran from receipt."
    )
    # These follow from other rows and the parameters. They are kept so that the queue can sort.
    published_at = models.DateTimeField(null=True, help_text="Its first release, past or ordered.")
    comment_starts = models.DateField(null=True, help_text="Null where comment runs from receipt.")
    comment_ends = models.DateField(help_text="The last day of public comment.")
    deemer_date = models.DateField(help_text="The last day on which to decide.")
    dismissed_errors = models.PositiveIntegerField(default=0, help_text="Of the latest submission.")

    def __str__(self) -> str:
        return f"Review of filing {self.pk}"

    @property
    def is_estimate(self) -> bool:
        """Whether the deemer date waits on a publication that has yet to happen."""
        return self.awaits_publication and self.reopened_on is None

    @property
    def awaits_publication(self) -> bool:
        is_public = self.published_at is not None and self.published_at <= timezone.now()
        return self.comment_starts is not None and not is_public


class ExtensionQuerySet(models.QuerySet["Extension"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(filing__in=Filing.objects.visible_to(user))


class Extension(models.Model):
    """Of the answers to a letter or, without one, of the deemer date."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="extensions")
    round = models.ForeignKey(ObjectionRound, models.PROTECT, null=True, related_name="+")
    previous = models.DateField()
    until = models.DateField()
    reason = models.TextField()
    granted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    granted_at = models.DateTimeField(default=timezone.now)

    objects = ExtensionQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Answers to letter {self.round.number}" if self.round else "Deemer date"


class TimeRequestQuerySet(models.QuerySet["TimeRequest"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(round__filing__in=Filing.objects.visible_to(user))

    def pending(self) -> Self:
        return self.filter(granted=None, round__in=ObjectionRound.objects.open())


class TimeRequest(models.Model):
    """An issuer's request to answer a letter later. It lapses when the letter is answered."""

    round = models.ForeignKey(ObjectionRound, models.PROTECT, related_name="time_requests")
    until = models.DateField()
    reason = models.TextField()
    asked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    asked_at = models.DateTimeField(default=timezone.now)
    granted = models.BooleanField(null=True, help_text="Null until the Department replies.")
    reply = models.TextField(blank=True)

    objects = TimeRequestQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Request for time until {self.until}"

    @property
    def state(self) -> str:
        if self.granted is None:
            return "pending" if self.round.is_open else "lapsed"
        return "granted" if self.granted else "declined"
