import io
import zipfile
from datetime import date, timedelta
from importlib import import_module
from unittest.mock import Mock

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from filings.jobs import queue
from filings.models.filings import Filing
from filings.outages import StorageUnavailable
from ratecalc.reading.documents import read_document
from reviews.history import job
from reviews.models.approved_rates import ApprovedRate
from reviews.models.digests import Digest
from reviews.models.history import HistoryLoad
from reviews.models.publication import Release
from tests.support.application import app
from tests.support.application.publication import decided, filed, puf
from tests.support.engine.filings import uploads_of
from tests.support.files.folders import SAMPLES


def zipped(*samples):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for sample in samples:
            for name, content in uploads_of(sample):
                archive.writestr(f"approved/{sample}/{name}", content)
    return data.getvalue()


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
    (same,) = checked(pages, rates=puf("53789PA0100008", start=date(2020, 1, 1))).results
    (future,) = checked(pages, rates=puf("53789PA0100008", start=date(coming, 1, 1))).results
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
    earlier = puf("53789PA0100008", start=date(2018, 1, 1)).partition(b"\n")[2]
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
    def read_too_slowly(files, say):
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


def test_two_versions_of_one_filing_are_loaded_only_as_the_supervisor_says(pages, supervisor):
    app.actuary_of("upmc")
    versions = "upmc-2019-initial", "upmc-2019-revised"
    load = checked(pages, folders=zipped(*versions))
    url = reverse("history-load", args=[load.pk])
    assert "Which version of UPMC Health Coverage, individual 2019" in pages.get(url).text
    assert "Which one was approved?" in pages.post(url, {"load": ""}, follow=True).text
    pages.post(url, {"load": "", "approved-1": "approved/upmc-2019-revised"})
    job.run(load.pk)
    assert "Loaded 1 filing." in pages.get(url).text
    rate = ApprovedRate.objects.first()
    assert rate.non_tobacco[rate.ages.index("21")] == 23073


def test_the_command_stops_at_two_versions_of_one_filing(supervisor, tmp_path):
    app.actuary_of("khpc")
    with zipfile.ZipFile(tmp_path / "both.zip", "w") as archive:
        for folder in ("first", "second"):
            archive.writestr(f"{folder}/rates.xls", dict(uploads_of("khpc-2020"))["rates.xls"])
            archive.writestr(f"{folder}/urrt.xlsx", dict(uploads_of("khpc-2020"))["urrt.xlsx"])
    with pytest.raises(CommandError, match="first and second are versions of"):
        call_command("load_history", tmp_path / "both.zip", "--supervisor=supervisor")
    assert not Filing.objects.exists()


def test_a_load_is_undone_and_the_right_one_takes_its_place(pages):
    submission = app.sent("khpc-2020")
    load = checked(pages, rates=puf("53789PA0100008"))
    url = reverse("history-load", args=[load.pk])
    assert "Undo this load" in loaded(pages, load)
    assert pages.post(url, {"undo": ""}).context["undoing"].errors
    page = pages.post(url, {"undo": "", "reason": "Wrong year."}, follow=True)
    assert "This load has been undone" in page.text
    assert not ApprovedRate.objects.in_force()
    app.run_jobs()
    assert not app.fresh(submission).analysis.findings.filter(rule="tie.prior-year")
    assert "Nothing of this load" in pages.post(url, {"undo": "", "reason": "Twice."}).text

    loaded(pages, checked(pages, rates=puf("53789PA0100004")))
    assert [rate.plan_id for rate in ApprovedRate.objects.in_force()] == ["53789PA0100004"]


def test_the_public_is_told_only_what_is_known_of_an_earlier_year(pages, client):
    app.actuary_of("khpc")
    loaded(pages, checked(pages, rates=puf("53789PA0100008")))
    filing = f"/public/filings/{Filing.objects.get().pk}/"
    assert "Proposed rates:" not in pages.get("/publication/2019/individual/").text
    pages.post("/publication/2019/individual/", {"stage": "final", "when": "now"})
    market, page = client.get("/public/2019/individual/").text, client.get(filing).text
    assert "The Department approved these rates." in page
    for unknown in ("Proposed", "requested", "asks for", "Comment on", "new to a market"):
        assert unknown not in market + page
    Release.objects.update(stage="proposed")
    assert client.get(filing).status_code == 404


@pytest.mark.parametrize("metal_from", ["plans file", "this year", "nowhere"])
def test_rates_from_a_puf_count_in_last_years_benchmark(pages, metal_from):
    """Last year's silver premiums are $400, $410 and $500, and this year's second is $430."""
    silver = {"metal": "Silver", "on_exchange": True}
    latest = {}
    for issuer, year, cents in (
        ("00001", 2019, [41000, 50000]),
        ("00001", 2020, [43000, 52000]),
        ("00002", 2020, [42000]),
    ):
        filing = filed(issuer, 0.1, effective=date(year, 1, 1))
        decided(filing)
        Digest.objects.filter(pk=filing.latest_id).update(counties={"42077": cents})
        latest[issuer, year] = filing.latest
    if metal_from == "this year":
        latest["00002", 2020].plans.create(hios_id="00002PA0010001", **silver)
    files = {"rates": puf("00002PA0010001")}
    if metal_from == "plans file":
        files["attributes"] = (
            b"BusinessYear,StateCode,IssuerId,StandardComponentId,PlanId,PlanMarketingName,"
            b"MarketCoverage,DentalOnlyPlan,MetalLevel,QHPNonQHPTypeId,ServiceAreaId\n"
            b"2019,PA,00002,00002PA0010001,00002PA0010001-01,One,Individual,No,Silver,Both,PAS001\n"
        )
    assert "Loaded 1 filing" in loaded(pages, checked(pages, **files))
    page = pages.get("/market/2020/individual/counties/")
    (lehigh,) = (row for row in page.context["rows"] if row.county.name == "Lehigh")
    if metal_from == "nowhere":
        assert lehigh.change is None
        assert "no metal level is known" in page.text
    else:
        assert lehigh.change == pytest.approx(430 / 410 - 1)
