import socket
import sqlite3

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import RequestFactory
from django.urls import reverse

from filings.web.clients import client_address
from ratecalc.reading.intake import limits
from ratedesk.startup import configure
from tests.support.application.app import actuary_of, api_as, pages_as
from tests.support.files.folders import ROOT
from tests.support.processes.site import Site


@pytest.mark.slow
def test_an_upload_past_the_limit_is_refused_before_any_of_it_is_sent(tmp_path):
    with Site(tmp_path) as site:
        site.serve()
        with socket.create_connection(("127.0.0.1", site.port), timeout=60) as client:
            client.sendall(
                b"POST /api/v1/filings/1/submissions/ HTTP/1.1\r\nHost: 127.0.0.1\r\n"
                b"Content-Length: %d\r\n\r\n" % (540 * limits.MB)
            )
            answer = client.makefile("rb").read()
    assert answer.startswith(b"HTTP/1.1 413")
    assert b'"detail": "Nothing was uploaded. One upload can hold at most 500 MB."' in answer


def test_the_page_knows_the_same_limit():
    script = (ROOT / "static" / "js" / "ratedesk.js").read_text()
    assert f"MOST_UPLOADED_MB = {limits.UNPACKED_BYTES // limits.MB};" in script


@pytest.mark.django_db
def test_a_thousand_files_get_a_message_that_names_the_limit():
    def files():
        return {"files": [SimpleUploadedFile(f"{n}.txt", b"x") for n in range(1000)]}

    actuary = actuary_of("53789")
    details = {"issuer_id": "53789", "market": "individual", "effective_date": "2020-01-01"}
    filing = api_as(actuary).post("/api/v1/filings/", details, format="json").json()["id"]
    for answer in (
        api_as(actuary).post(f"/api/v1/filings/{filing}/submissions/", files()),
        pages_as(actuary).post(reverse("new-filing"), files()),
    ):
        assert (answer.status_code, "at most 300 files" in answer.text) == (400, True)


@pytest.mark.django_db
@pytest.mark.parametrize("route", ["rates", "plans", "filings"])
def test_a_page_size_past_the_limit_is_served_and_told_the_limit(route):
    api = api_as(actuary_of("53789"))
    assert "at most 1,000" in api.get(f"/api/v1/{route}/?page_size=5000").json()["notice"]
    assert "notice" not in api.get(f"/api/v1/{route}/?page_size=1000").json()


@pytest.mark.parametrize(
    ("written", "address"),
    [
        ("192.0.2.1:5001", "192.0.2.1"),
        ("[2001:db8::1]:5001", "2001:db8::1"),
        ("2001:db8::1", "2001:db8::1"),
    ],
)
def test_a_proxys_port_is_no_part_of_the_client(settings, written, address):
    settings.TRUSTED_PROXIES = 1
    request = RequestFactory().get("/", headers={"X-Forwarded-For": written})
    assert client_address(request) == address


def test_start_up_says_that_sqlite_is_too_old(monkeypatch):
    monkeypatch.setenv("DATABASE_URL", "")
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(SystemExit, match=r"3\.35 or later"):
        configure()
