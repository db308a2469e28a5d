import smtplib
import socket
import threading
from contextlib import suppress

import pytest
from django.core.mail import EmailMessage
from django.db import transaction
from django.utils import timezone

from filings.models.filings import Filing
from filings.models.people import Carrier
from filings.services.events import record
from reviews.desk import outbox
from reviews.models.decisions import Outcome
from reviews.models.notifications import Notification
from reviews.models.reviews import Review
from reviews.services.decisions import decide
from reviews.services.extensions import ask_for_time, extend_answers
from reviews.services.notifications import notify
from reviews.services.queue import assign
from reviews.services.reopening import reopen, withdraw
from reviews.services.working_papers import add_note, recommend
from reviews.tasks.mail import send_mail
from tests.support.application.app import actuary_of, api_as, pages_as
from tests.support.application.decisions import drafted, filed, in_days, objected

pytestmark = pytest.mark.django_db


def test_who_hears_of_what_and_in_no_users_words(reviewer, supervisor, mailoutbox):
    filing, actuary, typed = filed(), actuary_of("53789"), "Secret $534.20"
    actuary_of("62560")
    assign(supervisor, filing, reviewer)
    add_note(reviewer, filing, typed)
    drafted(filing, typed)
    objected(filing, typed)
    ask_for_time(actuary, filing, in_days(20), typed)
    extend_answers(reviewer, filing, in_days(20), typed)
    recommend(reviewer, filing.latest, Outcome.DISAPPROVED, typed)
    decide(supervisor, filing.latest, Outcome.DISAPPROVED, typed)
    reopen(supervisor, filing, typed)
    withdraw(actuary, filing, typed)
    assert mailoutbox == []
    outbox.send_due()
    outbox.send_due()

    def last_words(person):
        return [mail.subject.split()[-1] for mail in mailoutbox if mail.to == [person.email]]

    assert last_words(actuary) == ["letter.", "extended.", "disapproved.", "reopened."]
    assert last_words(reviewer) == ["you.", "answer.", "disapproved.", "reopened.", "withdrawn."]
    assert last_words(supervisor) == ["arrived.", "decision.", "withdrawn."]
    assert len(mailoutbox) == 12
    assert not any("Secret" in mail.message().as_string() for mail in mailoutbox)


def test_history_tells_nobody_and_starts_no_clock(supervisor):
    carrier = actuary_of("53789").carriers.get()
    filing = Filing.objects.create(carrier=carrier, created_by=supervisor)
    record(filing, supervisor, "history_loaded", "Loaded")
    assert not Notification.objects.exists()
    assert not Review.objects.exists()


def test_what_is_rolled_back_is_not_told(supervisor, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks() as published:
        with suppress(KeyError), transaction.atomic():
            filed()
            raise KeyError
        assert not Notification.objects.exists()
        filed()
    assert [callback.args for callback in published] == [(outbox.TASK,)]


@pytest.mark.parametrize(
    ("error", "tried_again"),
    [
        (ConnectionRefusedError(), True),
        (smtplib.SMTPRecipientsRefused({"a": (450, b"4.2.0 Greylisted")}), True),
        (smtplib.SMTPRecipientsRefused({"a": (550, b"5.1.1 No such user")}), False),
    ],
)
def test_a_failed_mail_is_kept(error, tried_again, supervisor, mailoutbox, monkeypatch):
    def fail(message):
        raise error

    filed()
    with monkeypatch.context() as patched:
        patched.setattr(EmailMessage, "send", fail)
        outbox.send_due()
    outbox.send_due()
    assert mailoutbox == []
    later = timezone.now() + outbox.LONGEST_WAIT
    monkeypatch.setattr(timezone, "now", lambda: later)
    outbox.send_due()
    assert len(mailoutbox) == tried_again
    assert "A submission has arrived" in pages_as(supervisor).get("/notifications/").text


@pytest.mark.django_db(transaction=True)
def test_a_hanging_mail_server_does_not_hold_the_worker(supervisor, settings):
    filed()
    with socket.create_server(("127.0.0.1", 0)) as server:
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.getsockname()
        settings.EMAIL_TIMEOUT = None
        server.settimeout(60)
        send_mail()
        with server.accept()[0]:
            for _ in range(5):
                send_mail()
            senders = [thread for thread in threading.enumerate() if thread.name == "mail"]
            assert len(senders) == 2
    for sender in senders:
        sender.join()
    kept = Notification.objects.get()
    assert (kept.mailed_at, kept.mail_attempts) == (None, 1)
    assert kept.mail_due_at > timezone.now()


def test_a_mail_that_is_sent_again_can_be_told_for_a_repeat(supervisor, mailoutbox):
    notify([supervisor], None, "One.", "/")
    notify([supervisor], None, "Another.", "/")
    outbox.send_due()
    Notification.objects.update(mail_due_at=timezone.now())  # as if its worker had died
    outbox.send_due()
    ids = [mail.message()["Message-ID"] for mail in mailoutbox]
    assert ids[0] == ids[2] != ids[1] == ids[3]


def test_a_name_cannot_add_a_header(supervisor, mailoutbox):
    filed()
    Carrier.objects.update(name="Fictional\r\nBcc: other@test.example")
    outbox.send_due()
    assert mailoutbox[0].message()["Bcc"] is None


def test_news_is_for_its_own_reader(reviewer, mailoutbox):
    filing, actuary = filed(), actuary_of("53789")
    notify([actuary, actuary], filing, "One.", "/one/")
    notify([actuary], filing, "Two.", "/two/")
    two, one = Notification.objects.all()
    assert pages_as(reviewer).post(f"/notifications/{one.pk}/").status_code == 404
    api_as(reviewer).post("/api/v1/notifications/read/", {"ids": [one.pk]}, format="json")
    assert pages_as(actuary).post(f"/notifications/{two.pk}/").url == "/two/"
    assert list(Notification.objects.unread()) == [one]
    api_as(actuary).post("/api/v1/notifications/read/", {}, format="json")
    assert not Notification.objects.unread().exists()

    actuary.carriers.clear()
    assert api_as(actuary).get("/api/v1/notifications/").json()["results"] == []
    outbox.send_due()
    assert mailoutbox == []
