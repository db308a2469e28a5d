import re
import time

import pytest
from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value
from django.core import mail
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse

from filings.models.people import Carrier, User
from filings.models.sign_in import Invitation, TwoFactorRole
from filings.web.sessions import LAST_ACTIVE
from tests.support.application import app

pytestmark = pytest.mark.django_db
PASSWORD = "correct horse battery"
HOME, LOGIN = reverse("home"), reverse("account_login")


def link_in(text):
    return re.search(r"http://127.0.0.1:8000(/\S+)", text)[1]


def accept(link, password=PASSWORD, **more):
    return Client().post(link, {"chosen": password, "again": password, **more})


def sign_in(username, password=PASSWORD, **request):
    client = Client()
    response = client.post(LOGIN, {"login": username, "password": password}, **request)
    return client, response


def is_in(client):
    return client.get(reverse("rules")).status_code == 200


def with_password(person):
    person.set_password(PASSWORD)
    person.save()
    return person


def test_the_first_supervisor_needs_the_link_and_it_works_once(capsys):
    call_command("first_supervisor")
    link = link_in(capsys.readouterr().out)
    assert accept(reverse("invitation"), email="a@test.example").status_code == 404
    assert accept(link, email="Head@test.example").status_code == 302
    assert User.objects.get().is_supervisor
    assert is_in(sign_in("head@test.example")[0])
    assert accept(link, email="b@test.example").status_code == 404
    with pytest.raises(CommandError, match="already"):
        call_command("first_supervisor")


def test_a_supervisor_adds_a_carrier_and_invites_its_actuary(supervisor):
    pages = app.pages_as(supervisor)
    pages.post(reverse("carriers"), {"name": "Fictional Health", "issuer_id": "90001"})
    form = {"email": "Rates@test.example", "role": "actuary"}
    assert "at least one carrier" in pages.post(reverse("people"), form).text
    form["carriers"] = Carrier.objects.get().pk
    pages.post(reverse("people"), form)
    assert "has an account already" in pages.post(reverse("people"), form).text

    (message,) = mail.outbox
    link = link_in(message.body)
    assert link.split("=")[1] not in str(list(Invitation.objects.values()))
    assert "too short" in accept(link, "short").text
    accept(link, email="other@test.example", role="supervisor")
    person = User.objects.get(username="rates@test.example")
    assert (person.role, person.email) == ("actuary", "rates@test.example")
    assert is_in(sign_in(person.username)[0])


def test_an_expired_invitation_opens_nothing(supervisor):
    app.pages_as(supervisor).post(
        reverse("people"), {"email": "a@test.example", "role": "reviewer"}
    )
    Invitation.objects.update(expires_at=supervisor.date_joined)
    assert accept(link_in(mail.outbox[0].body)).status_code == 404


def test_removal_ends_sessions_and_tokens_for_good(supervisor, reviewer):
    theirs, api = app.pages_as(with_password(reviewer)), app.api_as(reviewer)
    unused_since = app.pages_as(reviewer)
    page, pages = reverse("person", args=[reviewer.pk]), app.pages_as(supervisor)
    pages.post(page, {"action": "remove"})
    assert not is_in(theirs)
    assert api.get("/api/v1/filings/").status_code == 401
    Client().post(reverse("account_reset_password"), {"email": reviewer.email})
    assert mail.outbox == []

    pages.post(page, {"action": "invite"})
    assert not is_in(unused_since)
    assert not is_in(sign_in("reviewer")[0])
    assert api.get("/api/v1/filings/").status_code == 401


def test_a_supervisor_cannot_lock_the_department_out(supervisor):
    pages, page = app.pages_as(supervisor), reverse("person", args=[supervisor.pk])
    pages.post(page, {"action": "remove"})
    pages.post(page, {"role": "reviewer"})
    supervisor.refresh_from_db()
    assert (supervisor.is_active, supervisor.role) == (True, "supervisor")


def test_a_reset_link_points_at_the_site_whatever_the_host_header(reviewer):
    client, reset = Client(), reverse("account_reset_password")
    unknown = client.post(reset, {"email": "nobody@test.example"})
    known = client.post(reset, {"email": reviewer.email}, headers={"Host": "localhost:9"})
    assert unknown.url == known.url
    (message,) = mail.outbox
    form = client.get(link_in(message.body)).url
    client.post(form, {"password1": PASSWORD, "password2": PASSWORD})
    assert is_in(sign_in("reviewer")[0])


def test_guessing_is_throttled_across_addresses_and_host_headers(reviewer):
    with_password(reviewer)
    for n in range(5):
        sign_in("Reviewer", "wrong", REMOTE_ADDR=f"192.0.2.{n}", headers={"Host": f"localhost:{n}"})
    client, response = sign_in("reviewer")
    assert "Too many failed login attempts" in response.text
    assert not is_in(client)


def code(secret, steps_ahead=0):
    return format_hotp_value(hotp_value(secret, int(time.time()) // 30 + steps_ahead))


def test_a_role_can_be_held_to_an_authenticator(supervisor, reviewer):
    app.pages_as(supervisor).post(reverse("require-two-factor"), {"roles": ["reviewer"]})
    client, _ = sign_in(with_password(reviewer).username)
    activate = client.get(reverse("rules")).url
    client.post(client.get(activate).url, {"password": PASSWORD})
    secret = re.search(r'id="secret">(\w+)', client.get(activate).text)[1]
    client.post(activate, {"code": code(secret)})
    assert is_in(client)
    assert "cannot deactivate" in client.post(reverse("mfa_deactivate_totp")).text

    client, response = sign_in("reviewer")
    assert not is_in(client)
    client.post(response.url, {"code": code(secret, 1)})
    assert is_in(client)


def test_someone_without_a_password_can_set_up_an_authenticator(reviewer):
    TwoFactorRole.objects.create(role="reviewer")
    reviewer.set_unusable_password()
    reviewer.save()
    assert 'id="secret"' in app.pages_as(reviewer).get(reverse("rules"), follow=True).text


def idle_for(client, minutes):
    session = client.session
    session[LAST_ACTIVE] = session.get(LAST_ACTIVE, int(time.time())) - minutes * 60
    session.save()


def test_an_idle_session_ends_and_polling_does_not_keep_it(reviewer):
    client, htmx = app.pages_as(reviewer), {"headers": {"HX-Request": "true"}}
    for _ in range(2):
        idle_for(client, 20)
        assert is_in(client)
    idle_for(client, 20)
    assert client.get(HOME, **htmx).status_code == 200
    idle_for(client, 20)
    assert client.get(HOME, **htmx).status_code == 401
    assert not is_in(client)


def test_pages_are_not_kept_by_the_browser(reviewer):
    assert "no-store" in app.pages_as(reviewer).get(HOME)["Cache-Control"]


def test_the_operator_can_recover_the_only_supervisor(supervisor, capsys):
    call_command("recover_account", "supervisor")
    accept(link_in(capsys.readouterr().out))
    assert is_in(sign_in("supervisor")[0])
