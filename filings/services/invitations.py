"""The one way into an account: a link that works once."""

import logging
import secrets
from datetime import datetime, timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac

from filings.errors import Refused
from filings.models.events import Audience, EventKind
from filings.models.people import Role, User
from filings.models.sign_in import Invitation
from filings.models.tokens import hash_of
from filings.services.events import record

log = logging.getLogger(__name__)

DAYS = 7


def record_access(actor: User | None, text: str) -> None:
    record(None, actor, EventKind.ACCESS_CHANGED, text, audience=Audience.DEPARTMENT)


def has_supervisor() -> bool:
    return User.objects.filter(role=Role.SUPERVISOR, is_active=True).exists()


@transaction.atomic
def new_link(user: User | None) -> str:
    """Any earlier link of the same person stops working."""
    Invitation.objects.filter(user=user).delete()
    expires_at = timezone.now() + timedelta(days=DAYS)
    secret = _secret(user, expires_at) if user else secrets.token_urlsafe(32)
    Invitation.objects.create(user=user, digest=hash_of(secret), expires_at=expires_at)
    return _link(secret)


def pending_link(user: User) -> str:
    """The link that the person has yet to use; else empty."""
    invitation = Invitation.objects.usable().filter(user=user).first()
    secret = _secret(user, invitation.expires_at) if invitation else ""
    return _link(secret) if invitation and invitation.digest == hash_of(secret) else ""


def _secret(user: User, expires_at: datetime) -> str:
    """Made with the site's secret key, as a password reset's is, so the database cannot give it."""
    state = f"{user.pk} {user.email} {user.password} {expires_at.timestamp()}"
    return salted_hmac(__name__, state, algorithm="sha256").hexdigest()


def _link(secret: str) -> str:
    # In the query, which request logs leave out.
    return f"{settings.SITE_URL}{reverse('invitation', query={'key': secret})}"


def first_supervisor_link() -> str:
    if has_supervisor():
        raise Refused("There is a supervisor already, who can invite others.")
    return new_link(None)


def mail_link(user: User, link: str) -> bool:
    """Sent at once and never stored, since the link is as good as a password."""
    text = render_to_string("people/invitation.txt", {"person": user, "link": link, "days": DAYS})
    try:
        send_mail("Ratedesk: your invitation", text, None, [user.email])
    except OSError:
        log.exception("Could not mail an invitation")
        return False
    return True


def invitation_for(secret: str) -> Invitation | None:
    invitation = Invitation.objects.usable().filter(digest=hash_of(secret)).first()
    spent = invitation and invitation.user is None and has_supervisor()
    return None if spent else invitation


@transaction.atomic
def accept(invitation: Invitation, user: User, password: str) -> User:
    """`user` carries the details that were typed. The first supervisor's is not saved yet."""
    deleted, _ = Invitation.objects.filter(pk=invitation.pk).delete()
    if not deleted:
        raise Refused("This link has been used.")
    user.set_password(password)
    if invitation.user_id is None:
        user.role = Role.SUPERVISOR
        user.save()
    else:
        user.save(update_fields=["first_name", "last_name", "password"])
    record_access(user, f"{user.username} accepted their invitation")
    return user
