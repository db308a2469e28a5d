"""Mail, against a real SMTP server on loopback."""

from contextlib import suppress
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from django.utils import timezone

from reviews.desk import outbox
from reviews.models.notifications import Notification
from reviews.services.notifications import notify
from tests.support.application.app import pages_as
from tests.support.processes.servers import free_port

INVITATION = {"email": "new@test.example", "role": "reviewer"}


class Mailbox:
    def __init__(self):
        self.messages, self.to_recipient, self.to_message = [], "250 OK", "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.to_recipient

    async def handle_DATA(self, server, session, envelope):
        if self.to_message.startswith("250"):
            message = message_from_bytes(envelope.content, policy=policy.default)
            self.messages.append((envelope.rcpt_tos, message))
        return self.to_message


@pytest.fixture
def server(settings):
    controller = Controller(Mailbox(), hostname="127.0.0.1", port=free_port())
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = controller.hostname, controller.port
    controller.start()
    yield controller
    with suppress(AssertionError):  # The test has stopped it.
        controller.stop()


def send_news(person):
    notify([person], None, "Łódź has filed.\n.\nMore", "/filings/1/")
    outbox.send_due()


def shown(person):
    return " ".join(pages_as(person).get("/notifications/").text.split())


def test_a_notification_and_an_invitation_are_delivered(server, supervisor):
    send_news(supervisor)
    outbox.send_due()
    page = pages_as(supervisor).post("/people/", INVITATION)
    (news_to, news), (invitation_to, invitation) = server.handler.messages
    assert (news_to, news["Subject"]) == ([supervisor.email], "[Ratedesk] Łódź has filed. . More")
    assert "http://127.0.0.1:8000/filings/1/" in news.get_content()
    assert "<td> Sent </td>" in shown(supervisor)
    assert invitation_to == [INVITATION["email"]]
    assert page.context["link"] in invitation.get_content()
    assert "is on its way" in page.text


@pytest.mark.parametrize(
    ("step", "reply", "is_tried_again"),
    [
        ("to_recipient", "450 4.2.0 Greylisted", True),
        ("to_message", "452 4.3.1 The disk is full", True),
        ("to_recipient", "550 5.1.1 No such user", False),
    ],
)
def test_a_refusal_is_shown_and_only_a_passing_one_tried_again(
    server, supervisor, step, reply, is_tried_again
):
    setattr(server.handler, step, reply)
    send_news(supervisor)
    assert reply[4:] in Notification.objects.get().mail_failure
    assert ("will be tried again" if is_tried_again else "Not sent") in shown(supervisor)
    assert "No e-mail went" in pages_as(supervisor).post("/people/", INVITATION).text
    setattr(server.handler, step, "250 OK")
    Notification.objects.exclude(mail_due_at=None).update(mail_due_at=timezone.now())
    outbox.send_due()
    assert len(server.handler.messages) == is_tried_again


def test_mail_waits_for_a_server_that_is_down(server, supervisor):
    server.stop()
    send_news(supervisor)
    assert "will be tried again" in shown(supervisor)
    assert "No e-mail went" in pages_as(supervisor).post("/people/", INVITATION).text


def test_with_no_server_nothing_is_called_sent(settings, supervisor, client):
    settings.HAS_MAIL_SERVER = False
    send_news(supervisor)
    assert "<td> Not sent </td>" in shown(supervisor)
    page = pages_as(supervisor).post("/people/", INVITATION)
    assert "No e-mail went" in page.text
    assert page.context["link"] in page.text
    reset = client.post("/accounts/password/reset/", {"email": supervisor.email}, follow=True)
    assert "No e-mail was sent" in reset.text
