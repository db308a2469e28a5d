import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from filings.jobs import queue
from filings.models.analyses import Analysis, JobStatus
from filings.services.drafts import start_filing
from ratecalc.reading.intake.uploads import Upload
from tests.support.application.app import actuary_of, pages_as, run_jobs, sent

ISSUER = "62560"


def draft_job():
    return start_filing(actuary_of(ISSUER), [Upload("secret-plan.txt", b"x")]).analyses.get()


def failed_job():
    job = draft_job()
    for _ in range(queue.MOST_ATTEMPTS):
        queue.give_up(queue.held(queue.claim(job.pk)), "The worker stopped.")
    return job


def test_it_lists_what_is_unfinished_and_keeps_drafts_private(supervisor):
    submission = sent("khpc-2020")
    failed_job()
    queue.held(queue.claim(draft_job().pk)).update(progress="Reading secret-plan.txt")
    submission.analyses.create()
    response = pages_as(supervisor).get("/jobs/")
    assert response.context["counts"] == {"failed": 1, "queued": 1, "running": 1}
    assert "The worker stopped." in response.text
    assert "Keystone Health Plan Central" in response.text
    assert "secret-plan" not in response.text
    assert "UPMC" not in response.text


def test_a_failed_job_is_retried_once(supervisor):
    job, client = failed_job(), pages_as(supervisor)
    client.post(f"/jobs/{job.pk}/retry/")
    run_jobs()
    client.post(f"/jobs/{job.pk}/retry/")
    assert list(Analysis.objects.values_list("status", flat=True)) == ["failed", "done"]
    assert "Every upload has been analysed" in client.get("/jobs/").text


@pytest.mark.usefixtures("db")
def test_only_a_supervisor_may_look_or_retry(reviewer):
    job = failed_job()
    for client in map(pages_as, (reviewer, actuary_of(ISSUER))):
        assert client.get("/jobs/").status_code == 403
        assert client.post(f"/jobs/{job.pk}/retry/").status_code == 403
    assert Analysis.objects.get().status == JobStatus.FAILED


def test_more_jobs_take_no_more_queries(supervisor):
    submission, client, counts = sent("khpc-2020"), pages_as(supervisor), []
    client.get("/jobs/")
    for more in (1, 20):
        Analysis.objects.bulk_create(Analysis(submission=submission) for _ in range(more))
        with CaptureQueriesContext(connection) as queries:
            client.get("/jobs/")
        counts.append(len(queries))
    assert counts[0] == counts[1]
