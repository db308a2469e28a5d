from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

import pytest
from celery import current_app
from django.db import connection, transaction
from django.utils import timezone

from filings.jobs import queue, runner
from filings.jobs.checking import check
from filings.jobs.rate_rows import add_rates
from filings.jobs.reading import read_documents
from filings.jobs.results import keep_results
from filings.models.analyses import Analysis, JobStatus
from filings.models.jobs import job_kinds
from filings.services.drafts import add_files, start_filing
from filings.stored import rate_sets
from ratecalc.rating.rates import RateSet
from tests.support.application.app import actuary_of, fresh, pages_as, run_jobs
from tests.support.engine.filings import uploads_of

pytestmark = pytest.mark.django_db

SAMPLE = "upmc-2019-initial"


@pytest.fixture
def job():
    return start_filing(actuary_of(SAMPLE), uploads_of(SAMPLE)).analyses.get()


@pytest.fixture
def published(monkeypatch):
    sent = []
    monkeypatch.setattr(queue, "publish", lambda task, pk: sent.append(pk) or True)
    return sent


def fall_silent():
    Analysis.objects.update(touched_at=timezone.now() - timedelta(minutes=5))


def finish(claimed):
    read = read_documents(claimed.submission, lambda progress: None)
    keep_results(claimed, read, check(claimed.submission, read.readings))


def test_every_kind_of_job_has_its_task_and_released_tasks_keep_their_names():
    tasks = [kind.task for kind in job_kinds()]
    assert len(set(tasks)) == len(tasks)
    assert {"filings.analyse", "reviews.load_history"} <= set(tasks)
    assert {*tasks, "filings.sweep", "reviews.sweep_history"} <= set(current_app.tasks)


def test_a_task_delivered_twice_runs_once(job):
    runner.run_analysis(job.pk)
    findings = job.findings.count()
    runner.run_analysis(job.pk)
    job.refresh_from_db()
    assert (job.status, job.attempts, job.findings.count()) == (JobStatus.DONE, 1, findings)


def test_the_sweeper_publishes_only_what_has_waited_too_long(job, published):
    queue.sweep()
    assert published == []
    fall_silent()
    queue.sweep()
    assert published == [job.pk]


def test_a_job_that_kills_its_worker_fails_after_three_tries(job, published):
    for _ in range(3):
        assert queue.claim(job.pk)
        fall_silent()
        queue.sweep()
    job.refresh_from_db()
    assert (job.status, len(published)) == (JobStatus.FAILED, 2)
    assert queue.claim(job.pk) is None


def test_a_worker_that_lost_its_job_stores_nothing(job, published):
    slow = queue.claim(job.pk)
    fall_silent()
    queue.sweep()
    queue.claim(job.pk)
    finish(slow)
    assert not job.findings.exists()
    assert fresh(job.submission).analysis is None


def test_results_for_files_since_replaced_are_not_shown(job):
    running = queue.claim(job.pk)
    add_files(actuary_of(SAMPLE), job.submission.filing, uploads_of("upmc-2019-revised"))
    finish(running)
    assert fresh(job.submission).analysis is None
    run_jobs()
    assert fresh(job.submission).analysis.average_rate_change == 0.1212


def test_a_failed_job_says_why_and_can_be_tried_again(job, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(runner, "check", lambda *arguments: 1 / 0)
        run_jobs()
    actuary = pages_as(actuary_of(SAMPLE))
    assert "ZeroDivisionError" in actuary.get(job.submission.url("draft")).text
    actuary.post(job.submission.url("retry"))
    run_jobs()
    assert fresh(job.submission).analysis.average_rate_change == 0.1173


@pytest.mark.parametrize("database", ["default", pytest.param("pg", marks=pytest.mark.postgres)])
def test_rates_are_stored_as_they_are_whatever_a_plan_is_called(database, job):
    job.submission.rates.all().delete()
    year = date(2024, 1, 1), date(2024, 12, 31)
    rates = [
        RateSet("\\N", 1, *year, ["0-14", "64 and over"], [100, -5], None),
        RateSet("a\tb\n\\.\n'é\"", 12, *year, ["21"], [99_999_999], [0]),
    ]
    add_rates(job.submission, rates)
    assert rate_sets(job.submission.rates.all()) == rates
    assert job.submission.rates.filter(tobacco__isnull=True).count() == 1


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_the_sweeper_passes_a_job_that_a_frozen_worker_has_locked(job, published):
    other = Analysis.objects.create(submission=job.submission)
    for each in (job, other):
        queue.claim(each.pk)
    fall_silent()

    def sweep():
        try:
            connection.cursor().execute("SET lock_timeout = '2s'")
            queue.sweep()
        finally:
            connection.close()

    with transaction.atomic(), ThreadPoolExecutor(1) as elsewhere:
        Analysis.objects.select_for_update().get(pk=job.pk)
        elsewhere.submit(sweep).result()
    assert published == [other.pk]
