import hashlib
from typing import Self

from django.db import models
from django.utils import timezone

from filings.models.people import User
from filings.models.rows import columns, from_row, one_row


class Scope(models.TextChoices):
    FILINGS = "filings", "Work on filings, as far as the account's role allows"
    UNPUBLISHED_RATES = "rates:unpublished", "Read approved rates before they are published"


def hash_of(secret: str) -> str:
    # The secret is long and random, so a slow hash would add nothing.
    return hashlib.sha256(secret.encode()).hexdigest()


class TokenQuerySet(models.QuerySet["Token"]):
    def usable(self) -> Self:
        return self.filter(revoked_at=None, expires_at__gt=timezone.now(), user__is_active=True)

    def visible_to(self, user: User) -> Self:
        return self if user.is_supervisor else self.filter(user=user)


class Token(models.Model):
    user = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    ending = models.CharField(max_length=4, blank=True, help_text="Tells secrets apart.")
    scopes = models.JSONField(default=list)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)

    objects = TokenQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name

    @property
    def client(self) -> str:
        """Its name among the request counts."""
        return f"token {self.pk}"

    @property
    def state(self) -> str:
        if self.revoked_at:
            return "revoked"
        return "active" if self.expires_at > timezone.now() else "expired"


def usable_token(secret: str) -> Token | None:
    """With its user. In SQL, as building the query took two fifths of a quote's time."""
    row = one_row(
        f"SELECT {columns(Token)}, {columns(User)} FROM filings_token "
        "JOIN filings_user ON filings_user.id = user_id WHERE digest = %s",
        [hash_of(secret)],
    )
    if row is None:
        return None
    own = len(Token._meta.concrete_fields)
    token, user = from_row(Token, row[:own]), from_row(User, row[own:])
    token.user = user
    return token if token.state == "active" and user.is_active else None
