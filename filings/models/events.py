from typing import Any, NoReturn, Self

from django.db import models
from django.utils import timezone

from filings.models.filings import Filing
from filings.models.people import User

_APPEND_ONLY = "The record is append-only."


class Audience(models.TextChoices):
    BOTH = "both"
    DEPARTMENT = "department"
    ISSUER = "issuer"

    @classmethod
    def side_of(cls, user: User) -> "Audience":
        return cls.DEPARTMENT if user.in_department else cls.ISSUER


class EventQuerySet(models.QuerySet["Event"]):
    def visible_to(self, user: User) -> Self:
        side = Audience.side_of(user)
        visible = self.filter(audience__in=(Audience.BOTH, side))
        if user.in_department:
            return visible.filter(
                models.Q(filing=None) | models.Q(filing__in=Filing.objects.visible_to(user))
            )
        return visible.filter(filing__in=Filing.objects.visible_to(user))

    def update(self, **values: Any) -> NoReturn:
        raise TypeError(_APPEND_ONLY)

    def delete(self) -> NoReturn:
        raise TypeError(_APPEND_ONLY)


class Event(models.Model):
    """Something that happened to a filing or, without one, to the Department's own affairs."""

    filing = models.ForeignKey(Filing, models.PROTECT, null=True, related_name="events")
    kind = models.CharField(max_length=40)
    text = models.TextField()
    data = models.JSONField(default=dict)
    audience = models.CharField(max_length=10, choices=Audience)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    objects = EventQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError(_APPEND_ONLY)
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError(_APPEND_ONLY)
