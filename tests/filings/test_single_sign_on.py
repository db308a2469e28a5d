"""OpenID Connect, against a provider of our own on loopback."""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest
from django.test import Client
from django.urls import reverse

from filings.models.people import User


class Provider(BaseHTTPRequestHandler):
    def do_GET(self):
        home = f"http://127.0.0.1:{self.server.server_port}"
        places = {
            f"{name}_endpoint": f"{home}/{name}" for name in ("authorization", "token", "userinfo")
        }
        answers = {"/userinfo": self.server.claims, "/token": {"access_token": "granted"}}
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(answers.get(self.path, places)).encode())

    do_POST = do_GET

    def log_message(self, *message):
        pass


@pytest.fixture
def sign_on(settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    server = HTTPServer(("127.0.0.1", 0), Provider)
    server.claims = {}
    threading.Thread(target=server.serve_forever, args=[0.01]).start()
    place = {"server_url": f"http://127.0.0.1:{server.server_port}", "oauth_pkce_enabled": True}
    provider = {"provider_id": "sso", "name": "SSO", "client_id": "c", "secret": "s"}
    settings.SOCIALACCOUNT_PROVIDERS = {
        "openid_connect": {"APPS": [provider | {"settings": place}]}
    }

    def as_holder_of(**claims):
        server.claims, client = {"sub": "1", **claims}, Client()
        start = reverse("openid_connect_login", args=["sso"])
        assert start in client.get(reverse("account_login")).text
        asked = parse_qs(urlsplit(client.get(start).url).query)
        back = reverse("openid_connect_callback", args=["sso"])
        client.get(back, {"code": "x", "state": asked["state"][0]})
        return client.get(reverse("rules")).status_code == 200

    yield as_holder_of
    server.shutdown()
    server.server_close()


def test_an_invited_address_that_the_provider_verified_signs_in(sign_on, reviewer):
    assert sign_on(email=reviewer.email.upper(), email_verified=True)
    assert sign_on(email="renamed@test.example")
    User.objects.update(is_active=False)
    assert not sign_on(email=reviewer.email, email_verified=True)


def test_no_one_else_does(sign_on, reviewer):
    assert not sign_on(email=reviewer.email, email_verified=False)
    assert not sign_on(email="stranger@test.example", email_verified=True)
    assert User.objects.count() == 1
