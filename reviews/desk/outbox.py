"""Mailing notifications. The row is the truth: what is not sent now is sent by a later sweep."""

import logging
import smtplib
import threading
from datetime import timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import connection
from django.db.models import F
from django.utils import timezone

from ratecalc.reading.intake.text import plain_text
from reviews.models.notifications import Notification

log = logging.getLogger(__name__)

TASK = "reviews.send_mail"
FIRST_WAIT, LONGEST_WAIT = timedelta(minutes=2), timedelta(hours=1)

_waiting, _sending = threading.Lock(), threading.Lock()


def send_in_background() -> None:
    """On a thread of its own, so that a hanging mail server keeps no analysis waiting."""
    if _waiting.acquire(blocking=False):
        threading.Thread(target=_take_turn, name="mail", daemon=True).start()


def _take_turn() -> None:
    with _sending:
        _waiting.release()
        try:
            send_due()
        finally:
            connection.close()


def send_due() -> None:
    due = Notification.objects.filter(mail_due_at__lte=timezone.now())
    for notification in due.select_related("user", "filing__carrier").order_by("mail_due_at", "id"):
        if _claim(notification):
            _send(notification)


def _claim(notification: Notification) -> bool:
    """Books the next try before this one, in case this one fails or its process dies."""
    tries = notification.mail_attempts
    wait = min(FIRST_WAIT * 2 ** min(tries, 10), LONGEST_WAIT)
    unclaimed = Notification.objects.filter(pk=notification.pk, mail_attempts=tries)
    return bool(unclaimed.update(mail_attempts=tries + 1, mail_due_at=timezone.now() + wait))


def _send(notification: Notification) -> None:
    user, row = notification.user, Notification.objects.filter(pk=notification.pk)
    if not (user.is_active and user.email and row.visible_to(user).exists()):
        row.update(mail_due_at=None)
        return
    try:
        _message(notification).send()
    except Exception as error:
        log.warning("Could not mail notification %s: %r", notification.pk, error)
        again = None if _is_final(error) else F("mail_due_at")
        row.update(mail_failure=repr(error), mail_due_at=again)
    else:
        # Without a server the message only went to a file, and must not be called sent.
        sent = timezone.now() if settings.HAS_MAIL_SERVER else None
        row.update(mailed_at=sent, mail_due_at=None, mail_failure="")


def _is_final(error: Exception) -> bool:
    """The server says that there is no such mailbox."""
    refused = error.recipients.values() if isinstance(error, smtplib.SMTPRecipientsRefused) else []
    return any(reply.startswith(b"5.1.1") for _, reply in refused)


def _message(notification: Notification) -> EmailMessage:
    about = f"{notification.filing}: " if notification.filing else ""
    line = " ".join(plain_text(f"{about}{notification.text}").split())
    return EmailMessage(
        subject=f"[Ratedesk] {line}",
        body=f"{line}\n\n{settings.SITE_URL}{notification.url}\n\n"
        "Replies to this message are not read, and are not part of the record.\n",
        to=[notification.user.email],
        headers={"Auto-Submitted": "auto-generated", "Message-ID": _message_id(notification)},
    )


def _message_id(notification: Notification) -> str:
    """The same at every try, so that a mailbox can drop a repeat. A restore uses ids again."""
    host = (urlsplit(settings.SITE_URL).hostname or "").encode("idna").decode().replace(":", "-")
    return f"<{notification.pk}.{notification.created_at:%Y%m%d%H%M%S%f}@{host}>"
