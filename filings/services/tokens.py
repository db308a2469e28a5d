import secrets
from collections.abc import Iterable
from datetime import timedelta

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from filings.errors import Refused
from filings.models.people import Role, User
from filings.models.tokens import Scope, Token, hash_of
from filings.services.invitations import record_access
from ratecalc.core.wording import listing, quoted

LONGEST_DAYS = 365


def issue_token(user: User, name: str, scopes: Iterable[Scope], days: int = LONGEST_DAYS) -> str:
    """Returns the secret, which is not stored. `create_token` is this with its guards."""
    secret = f"rd_{secrets.token_urlsafe(32)}"
    Token.objects.create(
        user=user,
        name=name,
        digest=hash_of(secret),
        ending=secret[-4:],
        scopes=list(scopes),
        expires_at=timezone.now() + timedelta(days=days),
    )
    return secret


def grantable(actor: User, role: str) -> list[Scope]:
    """An API client sees every issuer's unpublished rates, so only a supervisor grants it that."""
    if role == Role.CONSULTANT:
        return [Scope.FILINGS]
    if role != Role.API_CLIENT:
        return list(Scope)
    return [Scope.UNPUBLISHED_RATES] if actor.is_supervisor else []


@transaction.atomic
def create_token(actor: User, user: User, name: str, scopes: list[Scope], days: int) -> str:
    """For oneself; or, by a supervisor, for an API client. No one can act as another person."""
    user = User.objects.select_for_update(no_key=True).get(pk=user.pk)
    for_a_client = actor.is_supervisor and user.role == Role.API_CLIENT
    may_grant = set(scopes) <= set(grantable(actor, user.role))
    if not (user.is_active and (user == actor or for_a_client) and may_grant):
        raise PermissionDenied
    if not 0 < days <= LONGEST_DAYS:
        raise Refused(f"A token lasts from 1 to {LONGEST_DAYS} days.")
    # This also keeps a reloaded page from making a second one.
    if user.tokens.usable().filter(name=name).exists():
        raise Refused(f"There is a token named {quoted(name)} already. Revoke it, or rename this.")
    granted = listing(scopes) or "no scope"
    record_access(actor, f"Created the token {quoted(name)} of {user.username}, with {granted}")
    return issue_token(user, name, scopes, days)


@transaction.atomic
def revoke_token(actor: User, token: Token) -> None:
    tokens = Token.objects.visible_to(actor).filter(pk=token.pk)
    if not tokens.exists():
        raise PermissionDenied
    if tokens.filter(revoked_at=None).update(revoked_at=timezone.now()):
        record_access(actor, f"Revoked the token {quoted(token.name)} of {token.user.username}")
