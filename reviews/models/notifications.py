from typing import Self

from django.db import models
from django.db.models import Q
from django.utils import timezone

from filings.models.filings import Filing
from filings.models.people import User


class NotificationQuerySet(models.QuerySet["Notification"]):
    def visible_to(self, user: User) -> Self:
        """One who no longer acts for a carrier no longer sees its news."""
        about = Q(filing=None) | Q(filing__in=Filing.objects.visible_to(user))
        return self.filter(about, user=user)

    def unread(self) -> Self:
        return self.filter(read_at=None)


class Notification(models.Model):
    """News for one person. The row is also the outbox of its e-mail."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    filing = models.ForeignKey(Filing, models.PROTECT, null=True, related_name="+")
    text = models.TextField()
    url = models.CharField(max_length=300, help_text="A path on this site.")
    created_at = models.DateTimeField(default=timezone.now)
    read_at = models.DateTimeField(null=True)

    mail_due_at = models.DateTimeField(
        null=True, db_index=True, help_text="When to try next. Null once there is nothing to send."
    )
    mail_attempts = models.PositiveIntegerField(default=0)
    mail_failure = models.TextField(blank=True)
    mailed_at = models.DateTimeField(null=True)

    objects = NotificationQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.text


class Reminder(models.Model):
    """That a reminder has gone out. The constraint is what makes it go once."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="+")
    about = models.CharField(max_length=40)
    deadline = models.DateField()
    sent_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["filing", "about", "deadline"], name="remind_once")
        ]

    def __str__(self) -> str:
        return f"{self.about}, {self.deadline}"
