import io
import zipfile
from datetime import timedelta
from importlib import import_module
from unittest.mock import Mock

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from filings.jobs import queue
from filings.models.filings import Filing
from filings.outages import StorageUnavailable
from ratecalc.reading.documents import read_document
from reviews.history import job
from reviews.models.approved_rates import ApprovedRate
from reviews.models.history import HistoryLoad
from tests.support.application import app
from tests.support.engine.filings import uploads_of
from tests.support.files.folders import SAMPLES

PUF_HEADER = (
    "BusinessYear,StateCode,IssuerId,RateEffectiveDate,RateExpirationDate,PlanId,"
    "RatingAreaId,Tobacco,Age,IndividualRate,IndividualTobaccoRate\n"
)
AGES = ["0-14", *map(str, range(15, 64)), "64 and over"]


def puf(*plans, year=2019):
    rows = (
        f"{year},{plan[5:7]},{plan[:5]},{year}-01-01,{year}-12-31,{plan},Rating Area 6,"
        f"No Preference,{age},400.00,\n"
        for plan in plans
        for age in AGES
    )
    return (PUF_HEADER + "".join(rows)).encode()


def zipped(*samples):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for sample in samples:
            for name, content in uploads_of(sample):
                archive.writestr(f"approved/{sample}/{name}", content)
    return data.getvalue()


@pytest.fixture(autouse=True)
def _in_process(monkeypatch):
    monkeypatch.setattr("reviews.history.loading.read_all", lambda files: map(read_document, files))


@pytest.fixture
def pages(supervisor):
    return app.pages_as(supervisor)


def checked(pages, **files):
    form = {field: SimpleUploadedFile(f"{field}.bin", data) for field, data in files.items()}
    pages.post(reverse("history"), form)
    job.run(HistoryLoad.objects.latest("id").pk)
    return HistoryLoad.objects.latest("id")


def loaded(pages, load):
    pages.post(reverse("history-load", args=[load.pk]), {"load": ""})
    job.run(load.pk)
    return pages.get(reverse("history-load", args=[load.pk])).text


def test_folders_are_tried_first_and_loaded_on_the_supervisors_word(pages):
    app.actuary_of("upmc"), app.actuary_of("khpe")
    load = checked(pages, folders=zipped("upmc-2019-revised", "khpe-2024", "khpc-2020"))
    assert [(result["loads"], result["text"]) for result in load.results] == [
        (False, "No carrier has issuer id 53789. Add it under Carriers."),
        (True, "Keystone Health Plan East, individual 2024: no rates table."),
        (True, "UPMC Health Coverage, individual 2019: rates of 1 plan."),
    ]
    assert not Filing.objects.exists()

    assert "Loaded 2 filings" in loaded(pages, load)
    assert [filing.status for filing in Filing.objects.all()] == ["approved"] * 2
    rate = ApprovedRate.objects.first()
    assert rate.non_tobacco[rate.ages.index("21")] == 23073
    assert pages.get(Filing.objects.first().get_absolute_url(), follow=True).status_code == 200


def test_a_puf_gives_an_open_filing_its_prior_year(pages):
    submission = app.sent("khpc-2020")

    def prior_year_findings():
        return app.fresh(submission).analysis.findings.filter(rule="tie.prior-year")

    assert not prior_year_findings()
    load = checked(pages, rates=puf("53789PA0100008", "53789PA0100004", "53789GA0100008"))
    assert "taken from the dates" in load.results[0]["text"]
    assert "Loaded 1 filing." in loaded(pages, load)
    app.run_jobs()
    assert "$400.00" in prior_year_findings()[0].message


def test_history_displaces_no_filing_and_skips_no_review(pages):
    app.sent("khpc-2020")
    coming = timezone.localdate().year + 1
    (same,) = checked(pages, rates=puf("53789PA0100008", year=2020)).results
    (future,) = checked(pages, rates=puf("53789PA0100008", year=coming)).results
    assert "already a filing" in same["text"]
    assert "must be filed and reviewed" in future["text"]


@pytest.mark.parametrize(
    ("files", "says"),
    [
        ({"folders": b"not a zip"}, "zip"),
        ({"rates": b"a,b\n1,2\n"}, "not a CSV file with the columns"),
        ({"rates": puf("53789GA0100008")}, "no rates for Pennsylvania"),
    ],
)
def test_a_wrong_file_says_why(pages, files, says):
    assert says in checked(pages, **files).failure


class Killed(BaseException):
    """Ends an attempt with no chance to tidy up."""


@pytest.fixture
def loading(pages):
    """A load of two filings, ordered and not yet begun."""
    app.actuary_of("khpc")
    earlier = puf("53789PA0100008", year=2018).partition(b"\n")[2]
    load = checked(pages, rates=puf("53789PA0100008") + earlier)
    pages.post(reverse("history-load", args=[load.pk]), {"load": ""})
    return load


def swept(monkeypatch):
    """What the sweeper publishes once the workers have been silent for too long."""
    sent = []
    monkeypatch.setattr(queue, "publish", lambda *message: sent.append(message) or True)
    HistoryLoad.objects.update(touched_at=timezone.now() - queue.STALE - timedelta(seconds=1))
    queue.sweep()
    return sent


def test_a_load_whose_worker_keeps_dying_fails(loading, monkeypatch):
    for _ in range(3):
        assert queue.claim_job(HistoryLoad, loading.pk)
        swept(monkeypatch)
    loading.refresh_from_db()
    assert "3 times" in loading.failure
    assert not loading.is_working


def test_a_load_resumes_where_its_worker_died(loading, monkeypatch):
    keep = queue.keep

    def die_at_the_second(load, **values):
        if len(values.get("results", [])) == 2:
            raise Killed
        keep(load, **values)

    with monkeypatch.context() as patch:
        patch.setattr(queue, "keep", die_at_the_second)
        with pytest.raises(Killed):
            job.run(loading.pk)
    loading.refresh_from_db()
    assert (loading.progress, Filing.objects.count()) == ("Filing 2 of 2", 1)

    assert swept(monkeypatch) == [("reviews.load_history", loading.pk)]
    job.run(loading.pk)
    loading.refresh_from_db()
    assert (loading.stage, loading.loadable, Filing.objects.count()) == ("loaded", 2, 2)


def test_a_worker_that_lost_its_load_stores_no_filing(loading, monkeypatch):
    def read_too_slowly(files):
        swept(monkeypatch)
        return map(read_document, files)

    monkeypatch.setattr("reviews.history.loading.read_all", read_too_slowly)
    job.run(loading.pk)
    assert HistoryLoad.objects.waiting().get().results == []
    assert not Filing.objects.exists()


def test_a_worker_from_an_earlier_run_cannot_write_to_the_next(loading):
    earlier = queue.claim_job(HistoryLoad, loading.pk)
    queue.enqueue(loading)
    assert queue.claim_job(HistoryLoad, loading.pk).attempts == earlier.attempts
    with pytest.raises(queue.JobLost):
        queue.finish(earlier)


def test_an_outage_delays_a_load_and_does_not_fail_it(loading, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("filings.storage.load", Mock(side_effect=StorageUnavailable))
        job.run(loading.pk)
    assert HistoryLoad.objects.waiting().get().attempts == 0
    job.run(loading.pk)
    assert Filing.objects.count() == 2


def test_a_load_of_the_first_release_takes_its_status_from_its_stage(supervisor):
    expected = {
        ("checking", ""): "queued",
        ("loading", ""): "queued",
        ("checked", ""): "done",
        ("loaded", ""): "done",
        ("loading", "It stopped."): "failed",
    }
    for stage, failure in expected:
        HistoryLoad.objects.create(created_by=supervisor, stage=stage, failure=failure)
    import_module("reviews.migrations.0002_history_load_as_job").set_status(apps, None)
    assert {(row.stage, row.failure): row.status for row in HistoryLoad.objects.all()} == expected


def test_the_command_takes_folders_and_pufs(supervisor, tmp_path, capsys):
    app.actuary_of("upmc"), app.actuary_of("khpc")
    (tmp_path / "puf.csv").write_bytes(puf("53789PA0100008"))
    arguments = [SAMPLES / "upmc-2019-revised", tmp_path / "puf.csv", "--supervisor=supervisor"]
    call_command("load_history", *arguments, "--dry-run")
    assert not Filing.objects.exists()
    call_command("load_history", *arguments)
    call_command("load_history", *arguments)
    verdicts = [line[:9].strip() for line in capsys.readouterr().out.splitlines()]
    assert verdicts == ["ready"] * 2 + ["loaded"] * 2 + ["left out"] * 2
