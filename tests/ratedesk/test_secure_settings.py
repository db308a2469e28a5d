import os
import subprocess
import sys

import pytest
from django.core.management import call_command
from django.core.management.base import SystemCheckError
from django.test import Client, RequestFactory

from filings.web.clients import client_address
from ratedesk.demo import accounts
from ratedesk.folders import demo_folder
from ratedesk.settings import access
from tests.support.files.folders import ROOT


def test_an_https_address_is_all_that_a_clean_deploy_check_needs(tmp_path):
    environment = os.environ | {
        "DJANGO_SETTINGS_MODULE": "ratedesk.settings",
        "RATEDESK_DATA": str(tmp_path),
        "DATABASE_URL": "",
        "SITE_URL": "https://rates.example",
    }
    command = [sys.executable, "-m", "ratedesk", "manage", "check", "--deploy"]
    done = subprocess.run(command, env=environment, cwd=ROOT, capture_output=True, text=True)
    assert "no issues (0 silenced)" in done.stdout, done.stderr
    assert (tmp_path / "secret-key").stat().st_mode & 0o077 == 0


def test_passwords_are_hashed_with_argon2():
    assert access.PASSWORD_HASHERS == ["django.contrib.auth.hashers.Argon2PasswordHasher"]


def test_the_policy_allows_nothing_inline_or_from_elsewhere(db):
    policy = Client().get("/accounts/login/")["Content-Security-Policy"]
    sources = {word for directive in policy.split(";") for word in directive.split()[1:]}
    assert "default-src" in policy
    assert sources == {"'self'", "'none'"}


@pytest.mark.parametrize(("proxies", "address"), [(0, "127.0.0.1"), (1, "192.0.2.2")])
def test_a_client_cannot_choose_its_own_address(settings, proxies, address):
    settings.TRUSTED_PROXIES = proxies
    request = RequestFactory().get("/", headers={"X-Forwarded-For": "192.0.2.1, 192.0.2.2"})
    assert client_address(request) == address


def test_the_demo_stays_out_of_real_data(supervisor, monkeypatch, tmp_path):
    with pytest.raises(SystemExit, match="real accounts"):
        accounts.create()
    monkeypatch.delenv("RATEDESK_DATA")
    assert demo_folder().name == "demo"


def test_the_deploy_check_finds_demo_accounts(db):
    accounts.create()
    with pytest.raises(SystemCheckError, match="demo's accounts"):
        call_command("check", deploy=True, databases=["default"], tags=["database"])
