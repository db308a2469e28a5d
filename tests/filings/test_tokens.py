from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.test import Client
from django.utils import timezone

from filings.models.events import Event
from filings.models.tokens import Scope, Token
from filings.services.tokens import create_token, issue_token
from tests.support.application.app import pages_as, user

pytestmark = pytest.mark.django_db

ASKED = {"name": "<b>Sync</b>", "scopes": [Scope.FILINGS], "days": 30}


def status(secret, route="filings"):
    headers = {"Authorization": f"Bearer {secret}"}
    return Client().get(f"/api/v1/{route}/", headers=headers).status_code


def test_a_secret_is_shown_once_and_works_until_it_is_revoked(reviewer):
    pages = pages_as(reviewer)
    shown = pages.post("/tokens/", ASKED)
    secret, token = shown.context["secret"], Token.objects.get()
    assert secret in shown.text
    assert "no-store" in shown["Cache-Control"]
    assert secret not in str([*Token.objects.values(), *Event.objects.values()])
    assert "Never" in shown.text
    assert status(secret) == 200

    reloaded = pages.post("/tokens/", ASKED).text
    assert "already" in reloaded
    assert not any(text in reloaded for text in (secret, "Never", "<b>Sync"))
    assert pages.get(f"/tokens/{token.pk}/revoke/").status_code == 405
    pages.post(f"/tokens/{token.pk}/revoke/")
    assert (status(secret), status(secret, "rates")) == (401, 401)
    assert [event.text.split()[0] for event in Event.objects.all()] == ["Created", "Revoked"]


def test_a_token_needs_its_scope_and_expires(reviewer):
    secret = issue_token(reviewer, "Rates", [Scope.UNPUBLISHED_RATES])
    assert (status(secret), status(secret, "rates")) == (403, 200)
    Token.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert status(secret, "rates") == 401
    assert "Expired" in pages_as(reviewer).get("/tokens/").text


def test_only_a_supervisor_sees_and_revokes_anothers_tokens(reviewer, supervisor):
    secret = issue_token(user("actuary", "actuary"), "Pipeline", Scope)
    revoke, pages = f"/tokens/{Token.objects.get().pk}/revoke/", pages_as(reviewer)
    assert "Pipeline" not in pages.get("/tokens/").text
    assert (pages.get("/tokens/all/").status_code, pages.post(revoke).status_code) == (403, 404)
    assert "Pipeline" in pages_as(supervisor).get("/tokens/all/").text
    pages_as(supervisor).post(revoke)
    assert status(secret) == 401


def test_only_a_supervisor_lets_an_api_client_see_unpublished_rates(reviewer, supervisor):
    exchange, early = user("exchange", "api_client"), [Scope.UNPUBLISHED_RATES]
    for actor, owner in ((exchange, exchange), (reviewer, exchange), (supervisor, reviewer)):
        with pytest.raises(PermissionDenied):
            create_token(actor, owner, "Early", early, 30)
    pages_as(exchange).post("/tokens/", {"name": "Own", "scopes": early, "days": 30})
    asked = {"user": exchange.pk, "name": "Granted", "scopes": early, "days": 30}
    pages_as(supervisor).post("/tokens/all/", asked)
    assert dict(exchange.tokens.values_list("name", "scopes")) == {"Own": [], "Granted": early}
