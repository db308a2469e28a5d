"""One outage at a time. The drill brings them on for real."""

import errno
import os
import signal
import sqlite3
import threading
import time
from datetime import timedelta
from pathlib import Path

import pytest
from django.core.files.storage import default_storage
from django.db import DatabaseError, connection, transaction
from django.utils import timezone
from kombu import Connection
from kombu.simple import SimpleQueue

from filings import storage
from filings.comparisons import comparison_of
from filings.jobs import broker, runner
from filings.models.analyses import Analysis, JobStatus
from filings.models.filings import Filing
from filings.outages import Outage, StorageUnavailable, outage_behind
from filings.services.drafts import start_filing
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.sandbox import Sandbox
from ratedesk.celery import _send_what_the_task_published
from tests.support.application.app import (
    actuary_of,
    api_as,
    as_form_files,
    pages_as,
    run_jobs,
    sent,
)
from tests.support.processes.servers import Redis

pytestmark = pytest.mark.django_db

ISSUER = "62560"


def raising(error):
    def fail(*arguments, **options):
        raise error

    return fail


def new_file():
    return Upload("note.txt", os.urandom(20))


@pytest.fixture
def job():
    return start_filing(actuary_of(ISSUER), [new_file()]).analyses.get()


def test_a_full_disk_is_said_plainly_and_leaves_nothing(job, monkeypatch):
    page, api = pages_as(actuary_of(ISSUER)), api_as(actuary_of(ISSUER))
    page.raise_request_exception = api.raise_request_exception = False
    before = set(Path(default_storage.location).rglob("*/*"))
    monkeypatch.setattr(os, "fsync", raising(OSError(errno.ENOSPC, "No space left on device")))

    response = page.post("/filings/new/", as_form_files([new_file()]))
    assert response.status_code == 507
    assert "disk is full, so this was not saved" in response.text
    assert response["X-Request-ID"] in response.text
    route = f"/api/v1/filings/{job.submission.filing_id}/submissions/"
    response = api.post(route, as_form_files([new_file()]))
    assert (response.status_code, response.json()["detail"]) == (507, response["X-Outage"])

    assert (Filing.objects.count(), job.submission.documents.count()) == (1, 1)
    assert set(Path(default_storage.location).rglob("*/*")) == before


def test_a_full_sqlite_is_a_full_disk_and_a_bad_query_is_not():
    database = sqlite3.connect(":memory:")
    database.execute("PRAGMA max_page_count = 2")
    database.execute("CREATE TABLE t (x)")
    for query, outage in [
        ("INSERT INTO t VALUES (zeroblob(99999))", Outage.DISK_FULL),
        ("?", None),
    ]:
        with pytest.raises(sqlite3.OperationalError) as raised:
            database.execute(query)
        assert outage_behind(raised.value) is outage


@pytest.mark.postgres
@pytest.mark.parametrize(
    ("condition", "outage"),
    [
        ("disk_full", Outage.DISK_FULL),
        ("too_many_connections", Outage.DATABASE),
        ("deadlock_detected", None),
    ],
)
def test_postgres_errors_are_told_apart(condition, outage):
    with pytest.raises(DatabaseError) as raised, transaction.atomic():
        connection.cursor().execute(f"DO $$ BEGIN RAISE {condition}; END $$")
    assert outage_behind(raised.value) is outage


def test_an_outage_costs_a_job_no_try_until_it_has_lasted_an_hour(job, monkeypatch):
    monkeypatch.setattr(storage, "load", raising(StorageUnavailable()))
    for _ in range(5):
        runner.run_analysis(job.pk)
    job.refresh_from_db()
    assert (job.status, job.attempts) == (JobStatus.QUEUED, 0)
    Analysis.objects.update(queued_at=timezone.now() - timedelta(minutes=61))
    run_jobs()
    job.refresh_from_db()
    assert (job.status, job.failure) == ("failed", "The document store is not answering.")


def test_a_damaged_copy_is_never_served_and_uploading_it_again_mends_it():
    file = new_file()
    draft = start_filing(actuary_of(ISSUER), [file])
    sha256 = draft.documents.get().sha256
    Path(default_storage.path(storage.storage_name(sha256))).write_bytes(b"rot")
    pages, document = pages_as(actuary_of(ISSUER)), draft.documents.get()
    for url in (document.get_absolute_url(), draft.url("download", document.pk)):
        assert "missing or damaged" in pages.get(url, follow=True).text
    run_jobs()
    assert "missing or damaged" in draft.analyses.get().failure
    start_filing(actuary_of(ISSUER), [file])
    assert storage.load(sha256) == file.data


def test_a_request_does_not_wait_for_redis(
    settings, monkeypatch, django_capture_on_commit_callbacks
):
    settings.REDIS_URL = "set, and never connected to"
    thawed, published = threading.Event(), threading.Event()
    monkeypatch.setattr(broker, "publish", lambda *_, **__: thawed.wait(60) and published.set())
    with django_capture_on_commit_callbacks(execute=True):
        broker.publish_after_commit("any")
    thawed.set()
    assert published.wait(60)


def test_a_task_ends_only_once_what_it_published_is_sent(
    settings, monkeypatch, django_capture_on_commit_callbacks
):
    settings.REDIS_URL = "set, and never connected to"
    published = []
    monkeypatch.setattr(
        broker, "publish", lambda task, **_: time.sleep(0.1) or published.append(task)
    )
    with django_capture_on_commit_callbacks(execute=True):
        broker.publish_after_commit("next")
    _send_what_the_task_published()
    assert published == ["next"]


def test_a_worker_frees_its_slot_though_redis_is_gone(settings):
    if Redis.missing:
        pytest.skip(Redis.missing)
    with Redis() as redis:
        options = settings.REDIS_TRANSPORT_OPTIONS
        channel = Connection(redis.url, transport_options=options).channel()
        channel.basic_qos(prefetch_count=1)
        tasks = SimpleQueue(channel, "tasks")
        tasks.put("task")
        message = tasks.get(timeout=60)
        assert not channel.qos.can_consume()
    message.ack()
    assert channel.qos.can_consume()


def test_stopping_a_worker_does_not_pass_for_a_damaged_file():
    with Sandbox() as sandbox:
        assert sandbox.call(signal.raise_signal, signal.SIGTERM) is None


def test_a_comparison_made_during_an_outage_is_not_kept(monkeypatch):
    initial = sent("upmc-2019-initial")
    revised = sent("upmc-2019-revised", initial.filing)
    with monkeypatch.context() as outage:
        outage.setattr(storage, "load", raising(StorageUnavailable()))
        with pytest.raises(StorageUnavailable):
            _ = comparison_of(initial, revised).cells
    assert {each.not_compared for each in comparison_of(initial, revised).cells.values()} == {""}
