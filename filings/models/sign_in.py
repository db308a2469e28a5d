from typing import Self

from django.db import models
from django.utils import timezone

from filings.models.people import Role, User


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def usable(self) -> Self:
        return self.filter(expires_at__gt=timezone.now())


class Invitation(models.Model):
    """A link that sets a password, once. Only its hash is stored."""

    user = models.OneToOneField(
        User, models.CASCADE, null=True, help_text="Empty for the first supervisor."
    )
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    objects = InvitationQuerySet.as_manager()

    def __str__(self) -> str:
        return f"Invitation of {self.user or 'the first supervisor'}"


class TwoFactorRole(models.Model):
    """A role whose members must use an authenticator app."""

    role = models.CharField(max_length=20, choices=Role, unique=True)

    def __str__(self) -> str:
        return self.get_role_display()
