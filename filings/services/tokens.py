import secrets
from collections.abc import Iterable
from datetime import timedelta

from django.utils import timezone

from filings.models.people import User
from filings.models.tokens import Scope, Token, digest_of


def issue_token(user: User, name: str, scopes: Iterable[Scope], days: int = 365) -> str:
    """Returns the secret, which is not stored."""
    secret = f"rd_{secrets.token_urlsafe(32)}"
    Token.objects.create(
        user=user,
        name=name,
        digest=digest_of(secret),
        scopes=list(scopes),
        expires_at=timezone.now() + timedelta(days=days),
    )
    return secret
