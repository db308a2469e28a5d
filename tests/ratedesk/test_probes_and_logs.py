import json
import logging
from datetime import timedelta

import pytest
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.test import RequestFactory
from django.utils import timezone

from filings.jobs import broker
from filings.models.analyses import Analysis
from filings.services.drafts import start_filing
from filings.services.invitations import first_supervisor_link
from ratedesk import pulse
from ratedesk.logs import JsonFormatter
from tests.support.application.app import actuary_of, as_form_files, pages_as, run_jobs
from tests.support.engine.filings import uploads_of

pytestmark = pytest.mark.django_db

SAMPLE = "upmc-2019-initial"


@pytest.fixture
def logged(caplog):
    for package in ("filings", "ratedesk"):
        caplog.set_level(logging.INFO, package)
    caplog.handler.setFormatter(JsonFormatter())
    return lambda: [json.loads(line) for line in caplog.text.splitlines()]


@pytest.mark.parametrize("path", ["/healthz", "/readyz"])
def test_a_probe_needs_no_sign_in_host_name_or_https(client, settings, path):
    settings.SECURE_SSL_REDIRECT = True
    response = client.get(path, headers={"Host": "web:8000"})
    assert (response.status_code, response.json()["status"]) == (200, "ok")


def test_a_host_is_not_ready_until_the_database_is_migrated(client):
    MigrationRecorder(connection).migration_qs.filter(app="reviews").delete()
    response = client.get("/readyz")
    assert response.status_code == 503
    assert "migrate" in response.json()["checks"]["database"]
    assert client.get("/healthz").status_code == 200


def test_a_host_without_redis_or_workers_still_takes_uploads(client, monkeypatch):
    monkeypatch.setattr(broker, "is_reachable", lambda: False)
    start_filing(actuary_of(SAMPLE), uploads_of(SAMPLE))
    assert client.get("/readyz").json()["checks"]["workers"] == "ok"
    Analysis.objects.update(queued_at=timezone.now() - timedelta(minutes=5))
    response = client.get("/readyz")
    faulty = [name for name, state in response.json()["checks"].items() if state != "ok"]
    assert (response.status_code, response.json()["status"]) == (200, "degraded")
    assert faulty == ["broker", "workers"]


def test_a_pulse_fades(monkeypatch):
    assert not pulse.is_beating("beat")
    pulse.touch("beat")
    assert pulse.is_beating("beat")
    monkeypatch.setattr(pulse, "SILENCE_SECONDS", -1)
    assert not pulse.is_beating("beat")


def test_a_job_logs_the_id_of_the_request_that_asked_for_it(logged):
    actuary = actuary_of(SAMPLE)
    response = pages_as(actuary).post("/filings/new/", as_form_files(uploads_of(SAMPLE)))
    run_jobs()
    ours = [line for line in logged() if line["request_id"] == response["X-Request-ID"]]
    messages = [line["message"] for line in ours]
    assert messages == [
        "Request",
        "Analysis started",
        "Analysis finished",
    ]
    assert (ours[0]["path"], ours[0]["user"]) == ("/filings/new/", actuary.pk)


@pytest.mark.parametrize(("given", "kept"), [("from-the-proxy-1", True), ('a "b" c d e', False)])
def test_a_proxys_id_is_kept_if_it_is_plain(client, given, kept):
    response = client.get("/accounts/login/", headers={"X-Request-ID": given})
    assert (response["X-Request-ID"] == given) is kept


def test_no_link_that_signs_someone_in_is_logged(client, logged):
    link = first_supervisor_link()
    client.get(link)
    client.get("/accounts/password/reset/key/1-reset-secret/")
    client.get("/mistyped/reset-secret/")
    assert len(logged()) >= 3
    assert link.partition("key=")[2] not in str(logged())
    assert "reset-secret" not in str(logged())


def test_secrets_are_taken_out_of_any_message(logged):
    request = RequestFactory().get("/mistyped/hidden/")
    secrets = f"redis://:hidden@redis/0 rd_hidden{'x' * 30} /invitation/?key=hidden"
    try:
        raise OSError(secrets)
    except OSError:
        logging.getLogger("any").exception("At\n%s", request.path, extra={"request": request})
    (line,) = logged()
    assert "OSError: redis://*@redis/0" in line["exception"]
    assert "hidden" not in str(line)
